import type { EngineEvent } from '../../../../core/scheduler/events.js';
import { shortPath } from '../../explain/wording.js';
import type { JobPlan, PlanStep } from '../../job-plan.js';
import type { JobDetail, JobSummary } from '../state.js';
import { clip, emptyList, keep, MOST } from './bounds.js';
import { portable } from './sites.js';
import { newStage, updateStage } from './stage.js';
import { Timeline } from './timeline.js';
import { addTo, noTotals } from './totals.js';

/** All that is kept of one job. */
export class JobHistory {
  readonly summary: JobSummary;
  private readonly kept: Omit<JobDetail, 'summary' | 'lanes'>;
  private readonly timeline = new Timeline();

  constructor({ job, label, description, site, time, plan }: EngineEvent & { type: 'jobStart' }) {
    this.summary = {
      id: job,
      version: 0,
      label,
      description: clip(description, MOST.nameLength),
      site: portable(site),
      status: 'running',
      start: time,
      tasksDone: 0,
      tasksExpected: plan.stages.reduce((sum, stage) => sum + (stage.skipped ? 0 : stage.partitions), 0),
      traced: false,
    };
    const lists = { stages: emptyList<never>(), mishaps: emptyList<never>(), hints: emptyList<never>() };
    this.kept = { ...endOf(plan), ...lists, totals: noTotals(), skipped: [] };
  }

  get detail(): JobDetail {
    return { ...this.kept, summary: this.summary, lanes: this.timeline.lanes };
  }

  update(event: EngineEvent): void {
    const { summary, kept } = this;
    summary.version++;
    addTo(kept.totals, event);
    // On a cluster, a round's tasks are counted while they run, and are reported only at its end.
    const unreported = event.type === 'stageProgress' ? event.tasksDone : 0;
    summary.tasksDone = Math.max(summary.tasksDone, kept.totals.tasks + unreported);
    summary.tasksExpected = Math.max(summary.tasksExpected, summary.tasksDone);
    if ('stage' in event) this.updateStageOf(event);
    switch (event.type) {
      case 'taskStart':
        this.timeline.start(event);
        break;
      case 'taskEnd':
      case 'taskCancel':
        this.timeline.end(event);
        break;
      case 'taskRetry':
      case 'taskFailure': {
        const { stage, partition, attempt, executor, type } = event;
        const reason = clip(event.reason, MOST.messageLength);
        keep(
          kept.mishaps,
          { stage, partition, attempt, executor, reason, retried: type === 'taskRetry' },
          MOST.mishaps,
        );
        this.timeline.end(event);
        break;
      }
      case 'stageSkipped':
        if (kept.plan.stages.some(({ id }) => id === event.stage) && !kept.skipped.includes(event.stage))
          kept.skipped.push(event.stage);
        break;
      case 'hint':
        keep(kept.hints, { ...event, site: portable(event.site) }, MOST.hints);
        break;
      case 'trace': {
        const drawn = new Set(kept.plan.stages.flatMap(({ steps }) => steps.map(({ id }) => id)));
        kept.trace = { limit: event.trace.limit, steps: event.trace.steps.filter(({ step }) => drawn.has(step)) };
        summary.traced = true;
        break;
      }
      case 'jobEnd':
        // A job is planned before its first event, and that time is part of it.
        summary.start = event.time - event.ms;
        summary.ms = event.ms;
        summary.status = statusOf(event);
        summary.tasksDone = kept.totals.tasks;
        if (event.succeeded) summary.tasksExpected = summary.tasksDone;
        kept.error = clip(event.error?.message, MOST.messageLength);
    }
  }

  private updateStageOf(event: EngineEvent & { stage?: number }): void {
    const { stages } = this.kept;
    const stage = stages.items.findLast(({ id }) => id === event.stage);
    if (stage) updateStage(stage, event);
    else if (event.type === 'stageStart') keep(stages, newStage(event), MOST.stages);
  }
}

export function statusOf({ succeeded, error }: EngineEvent & { type: 'jobEnd' }): JobSummary['status'] {
  return succeeded ? 'succeeded' : error?.name === 'AbortError' ? 'cancelled' : 'failed';
}

/** The last steps of a plan, which are those nearest to the action. */
function endOf({ stages }: JobPlan): Pick<JobDetail, 'plan' | 'droppedSteps'> {
  const count = stages.reduce((sum, { steps }) => sum + steps.length, 0);
  const droppedSteps = Math.max(0, count - MOST.steps);
  let toDrop = droppedSteps;
  const rest = stages.flatMap((stage) => {
    const steps = stage.steps.slice(toDrop).map(clipped);
    toDrop -= stage.steps.length - steps.length;
    return steps.length > 0 ? [{ ...stage, steps, parents: stage.parents.slice(-MOST.steps) }] : [];
  });
  return { plan: { stages: rest }, droppedSteps };
}

function clipped(step: PlanStep): PlanStep {
  const name = clip(step.kind === 'source' && step.name ? shortPath(step.name) : step.name, MOST.nameLength);
  return {
    ...step,
    name,
    site: portable(step.site),
    detail: clip(step.detail, MOST.nameLength),
    inputs: step.inputs.slice(-MOST.steps),
  };
}
