import type { RDD } from '../rdd.js';
import { numberIn } from './arguments.js';

/**
 * Count, mean, variance and extremes of some numbers, in one pass. It keeps the mean and the squared distances from
 * it (Welford's method), because a sum of squares loses every digit of the variance when the numbers are large.
 */
export class StatCounter {
  private n = 0;
  private average = 0;
  private squaredDistances = 0;
  private least = Infinity;
  private greatest = -Infinity;

  constructor(values: Iterable<number> = []) {
    this.merge(values);
  }

  /** Adds a number, several numbers, or all that another counter has seen. */
  merge(more: number | Iterable<number> | StatCounter): this {
    if (typeof more === 'number') this.absorb(1, more, 0, more, more);
    else if (Symbol.iterator in more) for (const value of more) this.merge(numberIn('StatCounter', value));
    else if (more.n > 0) this.absorb(more.n, more.average, more.squaredDistances, more.least, more.greatest);
    return this;
  }

  copy(): StatCounter {
    return new StatCounter().merge(this);
  }

  count(): number {
    return this.n;
  }

  /** 0 when there are no numbers, as in Spark. */
  mean(): number {
    return this.average;
  }

  sum(): number {
    return this.n * this.average;
  }

  min(): number {
    return this.least;
  }

  max(): number {
    return this.greatest;
  }

  /** The population variance: divides by the count. */
  variance(): number {
    return this.squaredDistances / this.n;
  }

  popVariance(): number {
    return this.variance();
  }

  /** Divides by one less than the count. */
  sampleVariance(): number {
    return this.n > 1 ? this.squaredDistances / (this.n - 1) : NaN;
  }

  stdev(): number {
    return Math.sqrt(this.variance());
  }

  popStdev(): number {
    return this.stdev();
  }

  sampleStdev(): number {
    return Math.sqrt(this.sampleVariance());
  }

  toString(): string {
    const [mean, stdev, max, min] = [this.mean(), this.stdev(), this.max(), this.min()].map((x) => x.toFixed(6));
    return `(count: ${this.n}, mean: ${mean}, stdev: ${stdev}, max: ${max}, min: ${min})`;
  }

  private absorb(n: number, average: number, squaredDistances: number, least: number, greatest: number): void {
    const total = this.n + n;
    const shift = average - this.average;
    if (this.n === 0) {
      this.average = average;
      this.squaredDistances = Number.isFinite(average) ? squaredDistances : NaN;
    } else {
      // Moving the heavier side's mean a little rounds less than moving the lighter side's a long way.
      this.average = n <= this.n ? this.average + (shift * n) / total : average - (shift * this.n) / total;
      this.squaredDistances += squaredDistances + (shift * shift * this.n * n) / total;
    }
    this.n = total;
    this.least = Math.min(this.least, least);
    this.greatest = Math.max(this.greatest, greatest);
  }
}

/** `operator` is the method that the user called, for the error about a record that is not a number. */
export function stats(rdd: RDD<number>, operator = 'stats'): Promise<StatCounter> {
  return rdd.aggregate(
    new StatCounter(),
    (counter, record) => counter.merge(numberIn(operator, record)),
    (a, b) => a.merge(b),
  );
}
