/** Turns what the schedulers do into events. */

import type { Split } from '../../io/splits.js';
import { countBuckets } from '../executor/metrics.js';
import type { Partition, Task, TaskSuccess } from '../executor/task.js';
import type { Block } from '../shuffle/block.js';
import type { Emit } from './events.js';
import { now } from './listener-bus.js';
import type { Stage } from './stage.js';

export interface TaskObserver {
  /** It may add fields to the task, for a wrapper of its own to read. */
  onTaskStart?(stage: Stage, task: Task): void;
  onTaskEnd?(stage: Stage, task: Task, result: TaskSuccess): void;
}

interface Names {
  job: number;
  stage: number;
  label: string;
}

export class Reporter {
  private readonly seen = new Set<Stage>();

  constructor(
    private readonly job: number,
    private readonly observers: TaskObserver[],
    private readonly emit: Emit,
  ) {}

  /** A stage is skipped if its output is complete when the job first asks for it. */
  parentsFound(parents: Stage[], unfinished: Stage[]): void {
    for (const parent of unfinished) this.seen.add(parent);
    for (const parent of parents) {
      if (!this.seen.has(parent)) this.emit({ type: 'stageSkipped', ...this.names(parent) });
      this.seen.add(parent);
    }
  }

  /** Starts a round of tasks, and gives the function that ends it. */
  stageStart(stage: Stage, tasks: { lineage: Partition[] }[]): (succeeded: boolean) => void {
    const names = this.names(stage);
    const start = now();
    const inputBytes = tasks.reduce((sum, { lineage }) => sum + textIn(lineage), 0);
    this.emit({
      type: 'stageStart',
      ...names,
      tasks: tasks.length,
      partitions: stage.operators[0].numPartitions,
      inputBytes,
    });
    return (succeeded) => this.emit({ type: 'stageEnd', ...names, ms: now() - start, succeeded });
  }

  attempt(stage: Stage, task: Task, slot: number): Attempt {
    for (const observer of this.observers) observer.onTaskStart?.(stage, task);
    const onEnd = (result: TaskSuccess): void => {
      for (const observer of this.observers) observer.onTaskEnd?.(stage, task, result);
    };
    return new Attempt(task, slot, this.names(stage), this.emit, onEnd);
  }

  private names({ id, label }: Stage): Names {
    return { job: this.job, stage: id, label };
  }
}

/** One try at a task. After `start` comes exactly one of `succeed`, `retry`, `fail` and `cancel`. */
export class Attempt {
  readonly inputBytes: number;
  private readonly names: Names & { partition: number; attempt: number; executor: string };
  private times: { start: number; end?: number } = { start: now() };

  constructor(
    private readonly task: Task,
    /** Counts from 0. */
    readonly slot: number,
    private readonly stage: Names,
    private readonly emit: Emit,
    private readonly onEnd: (result: TaskSuccess) => void,
  ) {
    this.inputBytes = textIn(task.lineage);
    this.names = { ...stage, partition: task.partition, attempt: task.attempt, executor: '' };
  }

  /** A backend that learns only afterwards where a task ran calls this then, and says when that was. */
  start(executor: string, times = this.times): void {
    const { job, stage } = this.stage;
    this.names.executor = executor;
    this.times = times;
    this.emit({ type: 'taskStart', ...this.names, inputBytes: this.inputBytes });
    for (const { work, data, partition } of this.task.lineage) {
      if (work.kind !== 'cache' || !data) continue;
      this.emit({ type: 'cacheHit', job, stage, rdd: work.request.rdd, partition, bytes: (data as Block).size });
    }
  }

  progress(bytesRead: number): void {
    this.emit({ type: 'taskProgress', ...this.names, bytesRead });
  }

  /** For a backend that hears only of all the stage's tasks together. */
  stageProgress(progress: { tasksDone: number; bytesRead: number }): void {
    this.emit({ type: 'stageProgress', ...this.stage, ...progress });
  }

  /** The task has failed after all if its result cannot be kept. */
  succeed(result: TaskSuccess, keep: () => void): void {
    try {
      keep();
    } catch (error) {
      this.fail(String((error as Error)?.message ?? error));
      throw error;
    }
    const { metrics, spilled, replaced, detected, specialisations } = result;
    countBuckets(result);
    this.onEnd(result);
    this.emit({ type: 'taskEnd', ...this.ended(), metrics, spilled, replaced, detected, specialisations });
  }

  retry(reason: string): void {
    this.emit({ type: 'taskRetry', ...this.ended(), reason });
  }

  fail(reason: string): void {
    this.emit({ type: 'taskFailure', ...this.ended(), reason });
  }

  cancel(): void {
    this.emit({ type: 'taskCancel', ...this.ended() });
  }

  private ended() {
    const { start, end = now() } = this.times;
    return { ...this.names, start, ms: end - start };
  }
}

/** The bytes of text files that a task reads. */
function textIn(lineage: Partition[]): number {
  let bytes = 0;
  for (const { work, data } of lineage) {
    if (work.kind !== 'source' || work.format !== 'text') continue;
    for (const { start, end } of data as Split[]) bytes += end - start;
  }
  return bytes;
}
