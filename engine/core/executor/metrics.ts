/** What a task counts. All but the records of a source are counted by the block or the bucket. */

import { type Block, bytesIn, type MapOutput } from '../shuffle/block.js';
import { FrameIndex } from '../shuffle/frame-index.js';
import type { LiveStep } from './step.js';
import type { Partition, TaskSuccess } from './task.js';
import type { Amount, TaskMetrics } from './task-report.js';

const MOST_BUCKET_ENTRIES = 256;

export function blankMetrics(): TaskMetrics {
  const none = (): Amount => ({ records: 0, bytes: 0 });
  return { input: none(), cacheRead: none(), shuffleRead: none(), shuffleWrite: none(), output: none() };
}

/** Counts records as they are read. Unlike a generator, it passes on the very objects that `next` gives. */
export function counted(records: Iterable<unknown>, tally: { records: number }): Iterable<unknown> {
  return {
    [Symbol.iterator]() {
      const iterator = records[Symbol.iterator]();
      return {
        next() {
          const item = iterator.next();
          if (!item.done) tally.records++;
          return item;
        },
        return: () => iterator.return?.() ?? { done: true, value: undefined },
      };
    },
  };
}

/** The source of `sc.range` holds one stretch for each partition, but its input is the numbers. */
export function countingRange(steps: LiveStep[], input: Amount): LiveStep[] {
  const [first] = steps;
  if (first.label !== 'range') return steps;
  const fn = (stretch: unknown): Iterable<unknown> => {
    input.records--;
    return counted(first.fn(stretch) as Iterable<unknown>, input);
  };
  return steps.with(0, { ...first, fn });
}

export function countShuffleRead(lineage: Partition[], { shuffleRead }: TaskMetrics): void {
  for (const { work, data } of lineage) {
    for (const block of work.kind === 'shuffle' ? (data as Block[]) : []) {
      shuffleRead.records += block.records ?? 0;
      shuffleRead.bytes += bytesIn(block.frames);
    }
  }
}

export function countShuffleWrite({ index }: MapOutput, { shuffleWrite }: TaskMetrics): void {
  new FrameIndex(index).forEachBucket((_, records, bytes) => {
    shuffleWrite.records += records;
    shuffleWrite.bytes += bytes;
  });
}

/** Whoever receives a result adds these, since to send them would take longer than a small task does. */
export function countBuckets({ output, metrics }: TaskSuccess): void {
  if (!output || !('index' in output) || metrics.buckets) return;
  const width = Math.max(1, Math.ceil(output.numBuckets / MOST_BUCKET_ENTRIES));
  const records = new Array<number>(Math.ceil(output.numBuckets / width)).fill(0);
  const bytes = records.slice();
  new FrameIndex(output.index).forEachBucket((bucket, count, size) => {
    records[Math.floor(bucket / width)] += count;
    bytes[Math.floor(bucket / width)] += size;
  });
  metrics.buckets = { width, records, bytes };
}
