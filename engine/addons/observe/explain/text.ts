import { plural } from '../../../values/describe.js';
import type { JobPlan, PlanStage, PlanStep } from '../job-plan.js';
import { compilerRemarks, headingOf, placeOf, remarksOn, stepsOf, titleOf } from './wording.js';

/** A longer title pushes only its own place to the right. */
const WIDEST_TITLE = 40;

/** The stages in the order in which they run, each with its steps from the top down. */
export function planAsText(plan: JobPlan, action?: string): string {
  const steps = stepsOf(plan);
  const titles = numberedTitles(plan);
  const width = titles.reduce((widest, { length }) => (length > WIDEST_TITLE ? widest : Math.max(widest, length)), 0);
  const linesOf = (step: PlanStep, stage: PlanStage): string[] => [
    `  ${titles[step.id].padEnd(width)}  ${step.kind === 'shuffleRead' ? '' : placeOf(step.site)}`.trimEnd(),
    ...remarksOn(
      step,
      step.inputs.map((id) => steps[id]),
      stage,
    ).map((remark) => `${indentOf(plan)}${remark}`),
  ];
  const blocks = plan.stages.map((stage) =>
    [
      headingOf(stage),
      ...stage.steps.flatMap((step) => linesOf(step, stage)),
      ...compilerRemarks(stage).map((remark) => `  ${remark}`),
    ].join('\n'),
  );
  return [summaryOf(plan, action), ...blocks].join('\n\n');
}

/** Such as "4. join of 2 and 3", by the step's id. A step names its inputs unless it reads just the one above it. */
export function numberedTitles(plan: JobPlan): string[] {
  const stageOf = plan.stages.flatMap(({ id, steps }) => steps.map(() => id));
  return stepsOf(plan).map((step) => {
    const { id, kind, inputs } = step;
    const numbers = inputs.map((input) => input + 1);
    let from = '';
    if (kind === 'shuffleRead') from = ` of stage ${stageOf[inputs[0]]}`;
    else if (inputs.some((input) => input !== id - 1) || inputs.length > 1) from = `, from ${listed(numbers)}`;
    return `${String(id + 1).padStart(String(stageOf.length).length)}. ${titleOf(step)}${from}`;
  });
}

/** Remarks stand a little to the right of the titles. */
export function indentOf({ stages }: JobPlan): string {
  const last = stages[stages.length - 1].steps;
  return ' '.repeat(String(last[last.length - 1].id + 1).length + 6);
}

function listed(numbers: number[]): string {
  return numbers.length > 1 ? `${numbers.slice(0, -1).join(', ')} and ${numbers.at(-1)}` : String(numbers[0]);
}

function summaryOf({ stages }: JobPlan, action: string | undefined): string {
  const skipped = stages.filter((stage) => stage.skipped).length;
  const shuffles = stages.length === 1 ? 'no shuffle' : plural(stages.length - 1, 'shuffle');
  const counts = `${plural(stages.length, 'stage')}${skipped > 0 ? ` (${skipped} skipped)` : ''}, ${shuffles}`;
  return `Plan${action ? ` of ${action}` : ''}: ${counts}`;
}
