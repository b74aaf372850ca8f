/** The driver's side of a trace. It is loaded only for a traced job. */

import { inspect } from 'node:util';
import type { Task } from '../../../core/executor/task.js';
import { parentsOf, type Stage } from '../../../core/scheduler/stage.js';
import type { Description } from '../explain/describe.js';
import { traceAsText } from '../explain/trace-text.js';
import type { PlanStep } from '../job-plan.js';
import type { JobTrace } from '../job-trace.js';
import { locate } from '../located.js';
import { StepLog } from './step-log.js';
import type { Followed, Sampled, TaskTrace, TraceRequest } from './task-trace.js';

/** Gathers the samples of a job's tasks, and tells each stage which keys were sampled before it. */
export class Tracer {
  private readonly logs = new Map<number, StepLog>();
  private readonly followed = new Map<Stage, Followed>();

  constructor(
    private readonly description: Description,
    private readonly limit: number,
  ) {}

  requestFor(stage: Stage): TraceRequest {
    return { limit: this.limit, followed: this.followedBy(stage) };
  }

  add(stage: Stage, task: Task, { lineage, written }: TaskTrace): void {
    const layout = this.description.layouts.get(stage.id);
    const followed = this.followedBy(stage);
    const log = (step: PlanStep | undefined, sampled: Sampled | undefined, partition: number, cached = false): void => {
      if (!step || !sampled) return;
      const known = this.logs.get(step.id) ?? new StepLog(this.limit, step.partitions);
      this.logs.set(step.id, known);
      known.add({ ...sampled, partition, cached }, followed);
    };
    for (const { operator, partition, part } of locate(stage, task)) {
      const { work, data } = task.lineage[part];
      const isOwn = stage.operators[operator].work === work;
      const samples = isOwn ? lineage[part] : lineage[part].slice(-1);
      const cached = isOwn && work.kind === 'cache' && data !== undefined;
      for (const [i, sampled] of samples.entries()) log(layout?.shownAs[operator][i], sampled, partition, cached);
    }
    log(layout?.write, written, task.partition);
    // Any stage that reads this one has more to follow now.
    for (const reader of written ? this.followed.keys() : []) if (reader !== stage) this.followed.delete(reader);
  }

  /** Only the data of the trace is enumerable, so a copy of it is plain. */
  finish(job: number, label: string): JobTrace {
    const steps = [...this.logs].sort(([a], [b]) => a - b).map(([step, log]) => log.finish(step));
    const trace = { job, label, plan: this.description.plan, limit: this.limit, steps };
    const value = (): string => traceAsText(trace);
    return Object.defineProperties(trace, { toString: { value }, [inspect.custom]: { value } });
  }

  private followedBy(stage: Stage): Followed {
    const known = this.followed.get(stage);
    if (known) return known;
    const followed = new Map<number, number[]>();
    for (const { id } of parentsOf(stage)) {
      const write = this.description.layouts.get(id)?.write as PlanStep;
      for (const [key, senders] of this.logs.get(write.id)?.keys() ?? []) {
        followed.set(key, [...senders, ...(followed.get(key) ?? [])]);
      }
    }
    this.followed.set(stage, followed);
    return followed;
  }
}
