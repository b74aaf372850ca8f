import type { TracedStep } from '../job-trace.js';
import type { Followed, Sampled } from './task-trace.js';

/** The first partitions are kept until they hold this many full samples, or are so many. */
const FULL_SAMPLES = 8;
const MOST_LEADING = 64;

export interface SampledPartition extends Sampled {
  partition: number;
  cached: boolean;
}

/** How many keys are followed across a shuffle, and so into how many partitions. */
function mostFollowed(limit: number): number {
  return 4 * FULL_SAMPLES * limit;
}

/** What a trace keeps of one step, however many partitions it has, and in whatever order they end. */
export class StepLog {
  private readonly counts = new Map<number, number>();
  private leading: SampledPartition[] = [];
  /** Later partitions, with only the records of followed keys. */
  private further: SampledPartition[] = [];

  constructor(
    private readonly limit: number,
    private readonly numPartitions: number,
  ) {}

  add(sampled: SampledPartition, followed: Followed): void {
    const { partition, count } = sampled;
    // A partition may be computed more than once, and not always to its end.
    const earlier = this.counts.get(partition);
    if (earlier !== undefined) {
      if (earlier >= count) return;
      this.leading = this.leading.filter((kept) => kept.partition !== partition);
      this.further = this.further.filter((kept) => kept.partition !== partition);
    }
    this.counts.set(partition, count);
    if (count === 0 && this.numPartitions > MOST_LEADING) return;

    this.leading = inOrder([...this.leading, sampled]);
    let held = 0;
    const end = this.leading.findIndex(({ records }, i) => {
      const isFull = i === MOST_LEADING || held >= FULL_SAMPLES * this.limit;
      held += records.length;
      return isFull;
    });
    for (const late of end < 0 ? [] : this.leading.splice(end)) {
      const records = late.records.filter(({ fingerprint }) => fingerprint !== undefined && followed.has(fingerprint));
      if (records.length > 0) this.further.push({ ...late, records });
    }
    if (this.further.length > 2 * mostFollowed(this.limit)) this.trim();
  }

  /** The keys that it shows. If they are too many, those of the earlier partitions. */
  keys(): Followed {
    const keys = new Map<number, number[]>();
    for (const { partition, records } of this.kept()) {
      for (const key of new Set(records.flatMap(({ fingerprint }) => fingerprint ?? []))) {
        if (keys.has(key) || keys.size < mostFollowed(this.limit)) keys.set(key, [...(keys.get(key) ?? []), partition]);
      }
    }
    return keys;
  }

  finish(step: number): TracedStep {
    const partitions = this.kept().map(({ partition, count, cached, records }) => ({
      partition,
      count,
      records: records.map(({ fingerprint: _, ...record }) => record),
      cached,
    }));
    const count = [...this.counts.values()].reduce((sum, part) => sum + part, 0);
    return { step, computed: this.counts.size, count, partitions };
  }

  private kept(): SampledPartition[] {
    this.trim();
    return inOrder([...this.leading, ...this.further]);
  }

  private trim(): void {
    this.further = inOrder(this.further).slice(0, mostFollowed(this.limit));
  }
}

function inOrder(partitions: SampledPartition[]): SampledPartition[] {
  return partitions.sort((a, b) => a.partition - b.partition);
}
