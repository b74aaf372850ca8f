import type { Task, TaskSuccess } from '../../../core/executor/task.js';
import type { Stage } from '../../../core/scheduler/stage.js';
import { FrameIndex } from '../../../core/shuffle/frame-index.js';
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
    if (output && 'index' in output && output.numBuckets > 0) {
      const buckets = this.bucketsOf(output.numBuckets);
      new FrameIndex(output.index).forEachBucket((bucket, records) => {
        buckets[bucket] += records;
      });
    } else if (metrics.buckets?.width === 1) {
      // On a cluster, the driver has only the metrics.
      const { records } = metrics.buckets;
      for (const [bucket, count] of records.entries()) this.bucketsOf(records.length)[bucket] += count;
    }
  }

  private bucketsOf(count: number): Float64Array {
    this.buckets ??= new Float64Array(count);
    return this.buckets;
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
