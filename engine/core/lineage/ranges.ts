import { KindlingError } from '../../values/errors.js';
import { type Comparator, ordering } from '../../values/order.js';
import { XorShiftRandom } from '../../values/random.js';
import { Partitioner } from './partitioner.js';

/** What a RangePartitioner is inside a task: the order, and the keys that divide the ranges. */
export class Ranges<K = unknown> extends Partitioner<K> {
  /** @internal The last key of each range but the final one, ascending. Sampling finds them when an action runs. */
  bounds: K[] | undefined;
  /** @internal Under this id a task tells the driver the bounds. */
  id = 0;

  constructor(
    readonly numPartitions: number,
    readonly ascending: boolean,
    readonly comparator: Comparator<K> | undefined,
  ) {
    super();
    if (numPartitions <= 1) this.bounds = [];
  }

  getPartition(key: K): number {
    const { bounds } = this;
    if (!bounds) {
      throw new KindlingError('A RangePartitioner finds its ranges when an action uses it. Run that action first.');
    }
    const order = ordering(this.comparator);
    let low = 0;
    for (let high = bounds.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (order(key, bounds[middle]) > 0) low = middle + 1;
      else high = middle;
    }
    return this.ascending ? low : bounds.length - low;
  }

  /** @internal A copy without the lineage that a RangePartitioner samples. */
  forTasks(): Ranges<K> {
    const { id, bounds } = this;
    return Object.assign(new Ranges(this.numPartitions, this.ascending, this.comparator), { id, bounds });
  }

  /** Two samplings need not agree, so only the same object is the same partitioner. */
  override equals(other: unknown): boolean {
    return other === this;
  }
}

/** Up to `size` keys chosen uniformly. Whether a key is chosen does not depend on the key, and so is known before it. */
export class Reservoir<K> {
  private readonly keys: K[] = [];
  private readonly random: XorShiftRandom;
  private seen = 0;
  /** Where the next key goes. */
  private place = 0;

  constructor(
    private readonly size: number,
    seed: number,
  ) {
    this.random = new XorShiftRandom(seed);
  }

  /** Counts the next key and gives true, unless that key is chosen and has to be added. */
  skips(): boolean {
    if (this.place < this.size) return false;
    this.advance();
    return true;
  }

  add(key: K): void {
    if (this.place < this.size) this.keys[this.place] = key;
    this.advance();
  }

  /** Each key with the number of keys that it stands for. */
  weighted(): [K, number][] {
    // Spark keeps weights in single precision, and a bound can depend on the rounding.
    return this.keys.map((key) => [key, Math.fround(this.seen / this.keys.length)]);
  }

  private advance(): void {
    this.place = ++this.seen < this.size ? this.seen : Math.floor(this.random.nextDouble() * (this.seen + 1));
  }
}

export function weightedSample<K>(keys: Iterable<K>, size: number, seed: number): [K, number][] {
  const reservoir = new Reservoir<K>(size, seed);
  for (const key of keys) reservoir.add(key);
  return reservoir.weighted();
}

/** Spark's sample: 20 keys for each range, at most a million, and three times as many in case partitions are uneven. */
export const sampleSize = (ranges: number, inputs: number): number =>
  Math.ceil((3 * Math.min(20 * ranges, 1e6)) / inputs);

/** Keys that cut the sample into ranges of equal weight. A key is never split, so there may be fewer ranges. */
export function boundsOf<K>(sample: [K, number][], numPartitions: number, comparator?: Comparator<K>): K[] {
  const order = ordering(comparator);
  sample.sort((a, b) => order(a[0], b[0]));
  const ranges = Math.min(numPartitions, sample.length);
  const step = sample.reduce((sum, [, weight]) => sum + weight, 0) / ranges;
  const bounds: K[] = [];
  let passed = 0;
  let target = step;
  for (const [key, weight] of sample) {
    passed += weight;
    if (bounds.length === ranges - 1) break;
    if (passed < target || (bounds.length > 0 && order(key, bounds[bounds.length - 1]) <= 0)) continue;
    bounds.push(key);
    target += step;
  }
  return bounds;
}

/** The field in which one of the engine's partitioners holds another that it defers to. */
export const DELEGATE = 'kindling.delegate';

/** The ranges that a partitioner goes by, if any. */
export function rangesOf(partitioner: Partitioner): Ranges | undefined {
  const actual = DELEGATE in partitioner ? partitioner[DELEGATE] : partitioner;
  return actual instanceof Ranges ? actual : undefined;
}
