import type { Task, TaskSuccess } from '../../../core/executor/task.js';
import type { Stage } from '../../../core/scheduler/stage.js';
import type { Hint } from '../events.js';
import { needlessGrouping } from './grouping.js';
import { type Evidence, StageMeasurements } from './measurements.js';
import { type Action, Recomputing } from './recomputing.js';
import { skewedPartitions } from './skew.js';

/** Measures one job, and says afterwards what would have made it cheaper. */
export class Adviser {
  private readonly stages = new Map<Stage, StageMeasurements>();
  private readonly recomputing: Recomputing;

  constructor(action: Action) {
    this.recomputing = new Recomputing(action);
  }

  add(stage: Stage, task: Task, result: TaskSuccess): void {
    const measured = this.stages.get(stage) ?? new StageMeasurements(stage);
    this.stages.set(stage, measured);
    measured.add(task, result);
    this.recomputing.add(stage, task, result);
  }

  hints(circumstances: Omit<Evidence, 'stages'>): Hint[] {
    const evidence = { ...circumstances, stages: this.stages };
    return [...needlessGrouping(evidence), ...skewedPartitions(evidence), ...this.recomputing.hints(evidence)];
  }
}
