import { sum } from '../operators/reducing.js';
import { addToRdd, type RDD, RddBase } from '../rdd.js';
import { type StatCounter, stats } from '../statistics/counter.js';
import { histogram } from '../statistics/histogram.js';

/** Actions on an RDD of numbers. */
export abstract class NumberActions extends RddBase {
  /** @example await sc.parallelize([1, 2, 6]).sum() // 9 */
  sum(this: RDD<number>): Promise<number> {
    return sum(this.target);
  }

  /**
   * Count, mean, variance, least and greatest, in one pass.
   * @example (await sc.parallelize([1, 2, 6]).stats()).max() // 6
   */
  stats(this: RDD<number>): Promise<StatCounter> {
    return stats(this);
  }

  /** @example await sc.parallelize([1, 2, 6]).mean() // 3 */
  async mean(this: RDD<number>): Promise<number> {
    return (await stats(this, 'mean')).mean();
  }

  /**
   * The variance of the records as a whole population, which divides by their count.
   * @example await sc.parallelize([1, 5]).variance() // 4
   */
  async variance(this: RDD<number>): Promise<number> {
    return (await stats(this, 'variance')).variance();
  }

  /** @example await sc.parallelize([1, 5]).stdev() // 2 */
  async stdev(this: RDD<number>): Promise<number> {
    return (await stats(this, 'stdev')).stdev();
  }

  /** @example await sc.parallelize([1, 5]).popVariance() // 4 */
  popVariance(this: RDD<number>): Promise<number> {
    return this.variance();
  }

  /** @example await sc.parallelize([1, 5]).popStdev() // 2 */
  popStdev(this: RDD<number>): Promise<number> {
    return this.stdev();
  }

  /**
   * The variance of the records as a sample, which divides by one less than their count.
   * @example await sc.parallelize([1, 3, 5]).sampleVariance() // 4
   */
  async sampleVariance(this: RDD<number>): Promise<number> {
    return (await stats(this, 'sampleVariance')).sampleVariance();
  }

  /** @example await sc.parallelize([1, 3, 5]).sampleStdev() // 2 */
  async sampleStdev(this: RDD<number>): Promise<number> {
    return (await stats(this, 'sampleStdev')).sampleStdev();
  }

  /**
   * Counts the records in buckets: so many of equal width, or those between the edges. The last includes its upper edge.
   * @example await sc.parallelize([0, 1, 9, 10]).histogram(2) // [[0, 5, 10], [2, 2]]
   */
  histogram(this: RDD<number>, buckets: number): Promise<[edges: number[], counts: number[]]>;
  histogram(this: RDD<number>, edges: readonly number[], evenBuckets?: boolean): Promise<number[]>;
  histogram(this: RDD<number>, buckets: number | readonly number[], evenBuckets?: boolean): Promise<unknown> {
    return histogram(this, buckets, evenBuckets);
  }
}

addToRdd(NumberActions);
declare module '../rdd.js' {
  interface RDD<T> extends NumberActions {}
}
