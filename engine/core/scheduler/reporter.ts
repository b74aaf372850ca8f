/** Turns what a backend does into events. */

import type { Split } from '../../io/splits.js';
import type { Piece, Ran, Task, TaskSuccess } from '../executor/task.js';
import type { Block } from '../shuffle/block.js';
import type { OnProgress, Run } from './backend.js';
import type { Emit } from './events.js';
import { now } from './listener-bus.js';
import type { Stage } from './stage.js';

/** A task that has started. Exactly one of `end`, `retry`, `fail` and `cancel` has to follow. */
export interface Attempt {
  inputBytes: number;
  progress(bytesRead: number): void;
  ran(facts: Ran): void;
  end(result: TaskSuccess): void;
  retry(reason: string): void;
  fail(reason: string): void;
  cancel(): void;
}

export class Reporter {
  constructor(
    private readonly run: Pick<Run, 'jobId' | 'onTaskEnd'>,
    private readonly emit: Emit,
  ) {}

  stageSkipped(stage: Stage): void {
    this.emit({ type: 'stageSkipped', ...this.names(stage) });
  }

  /** Starts a round of tasks, and gives the function that ends it. */
  stageStart(stage: Stage, partitions: number[], inputBytes: number): (succeeded: boolean) => void {
    const names = this.names(stage);
    const start = now();
    const { partitionCount } = stage.operators[0];
    this.emit({ type: 'stageStart', ...names, tasks: partitions.length, partitions: partitionCount, inputBytes });
    return (succeeded) => this.emit({ type: 'stageEnd', ...names, ms: now() - start, succeeded });
  }

  stageProgress(stage: Stage, { tasksDone, bytesRead }: Parameters<OnProgress>[0]): void {
    this.emit({ type: 'stageProgress', ...this.names(stage), tasksDone, bytesRead });
  }

  /** Without an `executor`, the start is reported just before the end, when more is known. */
  taskStart(stage: Stage, task: Task, executor: string | undefined): Attempt {
    const { emit } = this;
    const names = {
      ...this.names(stage),
      partition: task.partition,
      attempt: task.attempt,
      executor: executor ?? 'cluster',
    };
    const inputBytes = textIn(task.pieces);
    const submitted = now();
    let ran: Ran | undefined;
    const announce = (): void => {
      emit({ type: 'taskStart', ...names, inputBytes });
      this.cacheHits(stage, task);
    };
    const ended = () => {
      if (executor === undefined) announce();
      const { start, end } = ran ?? { start: submitted, end: now() };
      return { ...names, start, ms: end - start };
    };
    if (executor !== undefined) announce();
    return {
      inputBytes,
      progress: (bytesRead) => emit({ type: 'taskProgress', ...names, bytesRead }),
      ran(facts) {
        ran = facts;
        names.executor = facts.thread;
      },
      end: (result) => {
        const { metrics, spilled, replaced, detected, specialisations } = result;
        this.run.onTaskEnd?.(stage, task, result);
        emit({ type: 'taskEnd', ...ended(), metrics, spilled, replaced, detected, specialisations });
      },
      retry: (reason) => emit({ type: 'taskRetry', ...ended(), reason }),
      fail: (reason) => emit({ type: 'taskFailure', ...ended(), reason }),
      cancel: () => emit({ type: 'taskCancel', ...ended() }),
    };
  }

  private cacheHits(stage: Stage, { pieces }: Task): void {
    for (const { work, data, partition } of pieces) {
      if (work.kind !== 'cache' || !data) continue;
      const { size: bytes } = data as Block;
      this.emit({ type: 'cacheHit', job: this.run.jobId, stage: stage.id, rdd: work.request.rdd, partition, bytes });
    }
  }

  private names({ id, label }: Stage): { job: number; stage: number; label: string } {
    return { job: this.run.jobId, stage: id, label };
  }
}

/** The bytes of text files that these pieces read. */
export function textIn(pieces: Piece[]): number {
  let bytes = 0;
  for (const { work, data } of pieces) {
    if (work.kind !== 'source' || work.format !== 'text') continue;
    for (const { start, end } of data as Split[]) bytes += end - start;
  }
  return bytes;
}
