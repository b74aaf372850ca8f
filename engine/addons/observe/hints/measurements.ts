import type { Task, TaskSuccess } from '../../../core/executor/task.js';
import type { Stage } from '../../../core/scheduler/stage.js';
import type { Description } from '../explain/describe.js';

/** What the tasks of one stage did in one job. Each partition counts once, however often it ran. */
export class StageMeasurements {
  readonly partitions = new Set<number>();
  readonly written = { records: 0, bytes: 0 };
  /** The records in each bucket of its shuffle, if tasks told of each. */
  buckets: Float64Array | undefined;
  groups = 0;
  /** Whether a task may have stopped before the end of its partition. */
  cutShort = false;

  constructor(readonly stage: Stage) {}

  get isWhole(): boolean {
    return !this.cutShort && this.partitions.size === this.stage.operators[0].numPartitions;
  }

  add(task: Task, { metrics, output, groups }: TaskSuccess): void {
    if (this.partitions.has(task.partition)) return;
    this.partitions.add(task.partition);
    this.cutShort ||= mayStopEarly(task);
    this.groups += groups;
    this.written.records += metrics.shuffleWrite.records;
    this.written.bytes += metrics.shuffleWrite.bytes;
    const counts =
      metrics.buckets?.width === 1 ? metrics.buckets.records : output && 'counts' in output && output.counts;
    if (!counts) return;
    this.buckets ??= new Float64Array(counts.length);
    for (let bucket = 0; bucket < counts.length; bucket++) this.buckets[bucket] += counts[bucket];
  }
}

export function mayStopEarly({ sink, limit }: Task): boolean {
  return sink.kind === 'collect' && Number.isFinite(limit);
}

/** What a rule can look at, once a job has succeeded. */
export interface Evidence {
  stages: Map<Stage, StageMeasurements>;
  /** Slow, so a rule asks only once it has something to say. */
  describe(): Description;
  /** Someone is watching in order to learn, so a small example deserves a hint too. */
  teaching: boolean;
}

/** With fewer records than this, nothing that a hint could save is worth the reading. */
export const WORTH_A_HINT = 10_000;
