import { uniformBelow } from '../../../values/random.js';

const MULTIPLIER = 0x5deece66dn;
const INCREMENT = 11n;
const MASK = (1n << 48n) - 1n;

/** java.util.Random. Spark derives each partition's seed from it, and shuffles the result of takeSample with it. */
export class JavaRandom {
  private state: bigint;

  constructor(seed: bigint) {
    this.state = (seed ^ MULTIPLIER) & MASK;
  }

  nextBits(count: number): number {
    this.state = (this.state * MULTIPLIER + INCREMENT) & MASK;
    return Number(this.state >> BigInt(48 - count)) | 0;
  }

  nextLong(): bigint {
    return BigInt.asIntN(64, (BigInt(this.nextBits(32)) << 32n) + BigInt(this.nextBits(32)));
  }

  /** Discards `count` longs in logarithmic time: two steps of a linear generator are one step of another. */
  skipLongs(count: number): this {
    let multiplier = MULTIPLIER;
    let increment = INCREMENT;
    for (let steps = 2 * count; steps > 0; steps >>>= 1) {
      if (steps & 1) this.state = (this.state * multiplier + increment) & MASK;
      increment = (increment * multiplier + increment) & MASK;
      multiplier = (multiplier * multiplier) & MASK;
    }
    return this;
  }

  shuffle<T>(items: T[]): T[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = uniformBelow(last + 1, this);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }
}
