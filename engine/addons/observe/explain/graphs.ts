/** A plan as the source of a diagram: a box for each step, a frame for each stage, a heavy arrow for each shuffle. */

import type { JobPlan, PlanStage, PlanStep } from '../job-plan.js';
import { crossingOf, headingOf, placeOf, remarksOn, stepsOf, titleOf } from './wording.js';

const BOX_WIDTH = 44;

export function planAsMermaid(plan: JobPlan): string {
  const steps = stepsOf(plan);
  const quoted = (lines: string[]): string => `"${lines.map(mermaidText).join('<br/>')}"`;
  const lines = ['flowchart TD'];
  for (const stage of plan.stages) {
    lines.push(`  subgraph stage${stage.id}[${quoted([headingOf(stage)])}]`);
    for (const step of stage.steps) {
      const style = step.skipped ? ':::skipped' : step.cache ? ':::cached' : '';
      lines.push(`    step${step.id}[${quoted(boxOf(step, steps, stage))}]${style}`);
    }
    lines.push('  end');
  }
  for (const step of steps) {
    const arrow = step.kind === 'shuffleRead' ? `==>|${quoted([crossingOf(step)])}|` : '-->';
    for (const input of step.inputs) lines.push(`  step${input} ${arrow} step${step.id}`);
  }
  lines.push(
    '  classDef skipped stroke-dasharray:4 4,opacity:0.6',
    '  classDef cached stroke:#2e8b57,stroke-width:3px',
  );
  return lines.join('\n');
}

export function planAsDot(plan: JobPlan): string {
  const steps = stepsOf(plan);
  const quoted = (lines: string[]): string => `"${lines.map(dotText).join('\\n')}"`;
  const lines = ['digraph plan {', '  graph [fontname="Helvetica"];', '  edge [fontname="Helvetica"];'];
  lines.push('  node [fontname="Helvetica", shape=box, style=rounded];');
  for (const stage of plan.stages) {
    lines.push(`  subgraph cluster_${stage.id} {`, `    label=${quoted([headingOf(stage)])};`);
    for (const step of stage.steps) {
      const style = step.skipped
        ? ', style="rounded,dashed", fontcolor=gray40'
        : step.cache
          ? ', color=seagreen, penwidth=3'
          : '';
      lines.push(`    step${step.id} [label=${quoted(boxOf(step, steps, stage))}${style}];`);
    }
    lines.push('  }');
  }
  for (const step of steps) {
    const style = step.kind === 'shuffleRead' ? ` [label=${quoted([` ${crossingOf(step)}`])}, penwidth=3]` : '';
    for (const input of step.inputs) lines.push(`  step${input} -> step${step.id}${style};`);
  }
  return [...lines, '}'].join('\n');
}

function boxOf(step: PlanStep, steps: PlanStep[], stage: PlanStage): string[] {
  const remarks = remarksOn(
    step,
    step.inputs.map((id) => steps[id]),
    stage,
  );
  // Fused steps share a reason, which the first of them shows.
  const { compiler } = step;
  if (compiler && !step.skipped) {
    const isFirst = steps[step.inputs[0]].compiler?.reason !== compiler.reason;
    remarks.push(
      `${compiler.offered ? 'to be specialised' : 'not specialised'}${isFirst ? `: ${compiler.reason}` : ''}`,
    );
  }
  const place = step.site && step.kind !== 'shuffleRead' ? [placeOf(step.site)] : [];
  return [titleOf(step), ...place, ...remarks.flatMap(wrapped)];
}

function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < BOX_WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Mermaid reads HTML, Markdown, maths, icons and directives inside a label, so only harmless signs stay as they are. */
function mermaidText(text: string): string {
  return text.replace(
    /[^\p{L}\p{N} .,:/()'-]|(?<=\bfa[a-z]?):|:(?=\S*[^\w\s.,:/()'-])/gu,
    (sign) => `#${sign.codePointAt(0)};`,
  );
}

/** Graphviz reads backslash codes and HTML entities inside a label. */
function dotText(text: string): string {
  return text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
}
