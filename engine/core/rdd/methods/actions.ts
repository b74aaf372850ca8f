import type { OrderBy } from '../../../values/order.js';
import * as collecting from '../operators/collecting.js';
import * as reducing from '../operators/reducing.js';
import { type Compression, save, textFormat } from '../operators/saving.js';
import { addToRdd, type RDD, RddBase } from '../rdd.js';
import { countApproxDistinct } from '../statistics/distinct.js';
import { takeSample } from '../statistics/sampling.js';
import type { Pairs } from './pairs.js';
import type { PartitionRecords } from './transformations.js';

/** Actions. Each reads its functions' captured variables when it is called, and runs a job. */
export abstract class Actions<T> extends RddBase {
  /** @example await sc.range(0, 3).collect() // [0, 1, 2] */
  collect(): Promise<T[]> {
    return collecting.collect(this.target, 'collect');
  }

  /** @example await sc.range(0, 6, 1, 3).collectPartitions([2, 0]) // [[4, 5], [0, 1]] */
  collectPartitions(partitions: number[]): Promise<T[][]> {
    return collecting.collectPartitions(this.target, 'collectPartitions', this.node, partitions);
  }

  /**
   * The records, computed and held one partition at a time.
   * @example let sum = 0; for await (const n of sc.range(0, 4).toLocalIterator()) sum += n; sum // 6
   */
  toLocalIterator(): AsyncIterableIterator<T> {
    return collecting.toLocalIterator(this.target);
  }

  /** @example await sc.range(0, 3).count() // 3 */
  count(): Promise<number> {
    return reducing.count(this.target);
  }

  /** @example await sc.range(5, 9).first() // 5 */
  first(): Promise<T> {
    return collecting.first(this.target);
  }

  /**
   * The first `n` records. It computes only the partitions that it needs.
   * @example await sc.range(0, 1e12).take(2) // [0, 1]
   */
  take(n: number): Promise<T[]> {
    return collecting.take(this.target, 'take', n);
  }

  /** @example await sc.range(0, 3).filter((n) => n > 5).isEmpty() // true */
  isEmpty(): Promise<boolean> {
    return collecting.isEmpty(this.target);
  }

  /**
   * The `n` largest records. Here and wherever a comparator is taken, a function of one parameter gives a key instead.
   * @example await sc.parallelize(['ccc', 'a', 'bb']).top(2, (word) => word.length) // ['ccc', 'bb']
   */
  top(n: number, comparator?: OrderBy<T>): Promise<T[]> {
    return reducing.takeOrdered(this.target, 'top', n, false, comparator);
  }

  /** @example await sc.parallelize([3, 1, 2]).takeOrdered(2) // [1, 2] */
  takeOrdered(n: number, comparator?: OrderBy<T>): Promise<T[]> {
    return reducing.takeOrdered(this.target, 'takeOrdered', n, true, comparator);
  }

  /** @example (await sc.range(0, 100).takeSample(false, 5, 7)).length // 5 */
  takeSample(this: RDD<T>, withReplacement: boolean, n: number, seed?: number | bigint): Promise<T[]> {
    return takeSample(this, withReplacement, n, seed);
  }

  /** @example await sc.parallelize(['b', 'a']).min() // 'a' */
  min(comparator?: OrderBy<T>): Promise<T> {
    return reducing.extreme(this.target, 'min', true, comparator);
  }

  /** @example await sc.parallelize(['aa', 'b']).max((a, b) => a.length - b.length) // 'aa' */
  max(comparator?: OrderBy<T>): Promise<T> {
    return reducing.extreme(this.target, 'max', false, comparator);
  }

  /** @example await sc.range(1, 5).reduce((a, b) => a * b) // 24 */
  reduce(fn: (a: T, b: T) => T): Promise<T> {
    return reducing.reduce(this.target, 'reduce', fn);
  }

  /**
   * Like reduce, but partitions' results are merged by tasks, in up to `depth` rounds, before the driver gets them.
   * @example await sc.range(1, 5, 1, 16).treeReduce((a, b) => a * b) // 24
   */
  treeReduce(fn: (a: T, b: T) => T, depth = 2): Promise<T> {
    return reducing.reduce(this.target, 'treeReduce', fn, depth);
  }

  /**
   * Like reduce, starting from a copy of `zero` in each partition and once more on the driver.
   * @example await sc.range(1, 5).fold(0, (a, b) => a + b) // 10
   */
  fold(zero: T, fn: (a: T, b: T) => T): Promise<T> {
    return reducing.aggregate(this.target, 'fold', zero, fn, fn);
  }

  /**
   * Like fold, with a result of another type than the records.
   * @example await sc.parallelize(['ab', 'c']).aggregate(0, (n, word) => n + word.length, (a, b) => a + b) // 3
   */
  aggregate<E = T>(
    zero: readonly [],
    add: (total: E[], record: T) => E[],
    merge: (a: E[], b: E[]) => E[],
  ): Promise<E[]>;
  aggregate<U>(zero: U, add: (total: U, record: T) => U, merge: (a: U, b: U) => U): Promise<U>;
  aggregate<U>(zero: U, add: (total: U, record: T) => U, merge: (a: U, b: U) => U): Promise<U> {
    return reducing.aggregate(this.target, 'aggregate', zero, add, merge);
  }

  /** @example await sc.range(0, 100, 1, 16).treeAggregate(0, (n) => n + 1, (a, b) => a + b) // 100 */
  treeAggregate<E = T>(
    zero: readonly [],
    add: (total: E[], record: T) => E[],
    merge: (a: E[], b: E[]) => E[],
    depth?: number,
  ): Promise<E[]>;
  treeAggregate<U>(zero: U, add: (total: U, record: T) => U, merge: (a: U, b: U) => U, depth?: number): Promise<U>;
  treeAggregate<U>(zero: U, add: (total: U, record: T) => U, merge: (a: U, b: U) => U, depth = 2): Promise<U> {
    return reducing.aggregate(this.target, 'treeAggregate', zero, add, merge, depth);
  }

  /** @example (await sc.parallelize(['a', 'b', 'a']).countByValue()).get('a') // 2 */
  countByValue(): Promise<Map<T, number>> {
    return reducing.countByValue(this.target);
  }

  /**
   * An estimate in one pass and little memory, whose relative standard error is `relativeSD` (0.05).
   * @example await sc.range(0, 1000).map((n) => n % 10).countApproxDistinct() // 10
   */
  countApproxDistinct(this: RDD<T>, relativeSD?: number): Promise<number> {
    return countApproxDistinct(this, relativeSD);
  }

  /**
   * Calls a function, which may be async, on each record in its task.
   * @example const total = sc.accumulator(0); await sc.range(0, 4).foreach((n) => total.add(n)); total.value // 6
   */
  foreach(fn: (record: T) => unknown): Promise<void> {
    return reducing.foreach(this.target, fn);
  }

  /** @example const calls = sc.accumulator(0); await sc.range(0, 9, 1, 3).foreachPartition(() => calls.add(1)); calls.value // 3 */
  foreachPartition(fn: (records: PartitionRecords<T>) => unknown): Promise<void> {
    return reducing.foreachPartition(this.target, fn);
  }

  /**
   * Makes a new directory with a part file for each partition and a line for each record, or nothing at all.
   * @example await sc.parallelize([['a', 1]]).saveAsTextFile(`${dir}/out`); await sc.textFile(`${dir}/out`).collect() // ['(a,1)']
   */
  async saveAsTextFile(path: string, compression?: Compression): Promise<void> {
    return save(this.target, 'saveAsTextFile', path, textFormat(compression));
  }

  /**
   * Saves the records as they are, for `sc.objectFile`.
   * @example await sc.parallelize([new Date(0)]).saveAsObjectFile(`${dir}/out`); await sc.objectFile(`${dir}/out`).collect() // [new Date(0)]
   */
  saveAsObjectFile(path: string): Promise<void> {
    return save(this.target, 'saveAsObjectFile', path, 'objects');
  }

  /** @example (await sc.parallelize([['a', 5], ['a', 6]]).countByKey()).get('a') // 2 */
  countByKey<K>(this: Pairs<K, unknown>): Promise<Map<K, number>> {
    return reducing.countByKey(this.target);
  }

  /**
   * Of several values for a key, the last is kept. The Map finds tuples and objects by value.
   * @example (await sc.parallelize([[['a', 1], 'x']]).collectAsMap()).get(['a', 1]) // 'x'
   */
  collectAsMap<K, V>(this: Pairs<K, V>): Promise<Map<K, V>> {
    return collecting.collectAsMap(this.target, 'collectAsMap');
  }

  /** @example (await sc.parallelize([['a', 1], ['a', 2]]).reduceByKeyLocally((a, b) => a + b)).get('a') // 3 */
  reduceByKeyLocally<K, V>(this: Pairs<K, V>, fn: (a: V, b: V) => NoInfer<V>): Promise<Map<K, V>> {
    return reducing.reduceByKeyLocally(this.target, 'reduceByKeyLocally', fn);
  }

  /** @example await sc.parallelize([['a', 1], ['b', 2], ['a', 3]]).lookup('a') // [1, 3] */
  lookup<K, V>(this: Pairs<K, V>, key: NoInfer<K>): Promise<V[]> {
    return collecting.lookup(this.target, key);
  }
}

addToRdd(Actions);
declare module '../rdd.js' {
  interface RDD<T> extends Actions<T> {}
}
