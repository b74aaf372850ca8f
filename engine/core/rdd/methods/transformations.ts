import { unionNode } from '../../lineage/narrow.js';
import { optionalPartitionCount, type Partitioning } from '../arguments.js';
import * as combining from '../operators/combining.js';
import * as joins from '../operators/joins.js';
import * as narrow from '../operators/narrow.js';
import { sortBy } from '../operators/sorting.js';
import * as zipping from '../operators/zipping.js';
import { addToRdd, type RDD, RddBase } from '../rdd.js';
import { randomSplit, sample } from '../statistics/sampling.js';

/** The records of one partition. They can be read once. */
export type PartitionRecords<T> = IterableIterator<T>;

/** What a function over a whole partition may return. */
export type PartitionResult<U> = Iterable<U> | AsyncIterable<U> | Promise<Iterable<U>>;

/** A key. No value fits the second type, but it makes the compiler read `[site, hour]` as a tuple. */
export type Key<K> = K | readonly [never];

/** Transformations of any RDD. They build lineage and run nothing. */
export abstract class Transformations<T> extends RddBase {
  /** @example await sc.parallelize([1, 2]).map((n) => n * 10).collect() // [10, 20] */
  map<U>(fn: (record: T) => U): RDD<U> {
    return this.derive(narrow.map('map', this.node, fn));
  }

  /**
   * Like map, but the result's type is a pair without any annotation.
   * @example await sc.parallelize(['ab']).mapToPair((word) => [word, word.length]).collect() // [['ab', 2]]
   */
  mapToPair<K, V>(fn: (record: T) => readonly [Key<K>, V]): RDD<[K, V]> {
    return this.derive(narrow.map('mapToPair', this.node, fn));
  }

  /** @example await sc.parallelize(['1.5', '2']).mapToDouble(Number).sum() // 3.5 */
  mapToDouble(fn: (record: T) => number): RDD<number> {
    return this.derive(narrow.map('mapToDouble', this.node, fn));
  }

  /**
   * Makes any number of records from each one.
   * @example await sc.parallelize(['a b', 'c']).flatMap((line) => line.split(' ')).collect() // ['a', 'b', 'c']
   */
  flatMap<U>(fn: (record: T) => Iterable<U>): RDD<U> {
    return this.derive(narrow.flatMap('flatMap', this.node, fn));
  }

  /** @example await sc.parallelize([1]).flatMapToPair((n) => [['a', n], ['b', n]]).collect() // [['a', 1], ['b', 1]] */
  flatMapToPair<K, V>(fn: (record: T) => Iterable<readonly [Key<K>, V]>): RDD<[K, V]> {
    return this.derive(narrow.flatMap('flatMapToPair', this.node, fn));
  }

  /** @example await sc.parallelize(['1 2']).flatMapToDouble((line) => line.split(' ').map(Number)).sum() // 3 */
  flatMapToDouble(fn: (record: T) => Iterable<number>): RDD<number> {
    return this.derive(narrow.flatMap('flatMapToDouble', this.node, fn));
  }

  /** @example await sc.range(0, 5).filter((n) => n % 2 === 1).collect() // [1, 3] */
  filter<S extends T>(fn: (record: T) => record is S): RDD<S>;
  filter(fn: (record: T) => unknown): RDD<T>;
  filter(fn: (record: T) => unknown): RDD<T> {
    return this.derive(narrow.filter('filter', this.node, fn));
  }

  /**
   * Calls a function, which may be async, once for each partition. Say `preservesPartitioning` if it keeps the keys.
   * @example await sc.range(0, 5, 1, 2).mapPartitions((records) => [[...records].length]).collect() // [2, 3]
   */
  mapPartitions<U>(fn: (records: PartitionRecords<T>) => PartitionResult<U>, preservesPartitioning = false): RDD<U> {
    return this.derive(narrow.mapPartitions('mapPartitions', this.node, fn, preservesPartitioning));
  }

  /** @example await sc.range(0, 2, 1, 1).mapPartitionsToPair((records) => [['all', [...records]]]).collect() // [['all', [0, 1]]] */
  mapPartitionsToPair<K, V>(
    fn: (records: PartitionRecords<T>) => PartitionResult<readonly [Key<K>, V]>,
    preservesPartitioning = false,
  ): RDD<[K, V]> {
    return this.derive(narrow.mapPartitions('mapPartitionsToPair', this.node, fn, preservesPartitioning));
  }

  /** @example await sc.range(0, 4, 1, 2).mapPartitionsToDouble((records) => [Math.max(...records)]).sum() // 4 */
  mapPartitionsToDouble(
    fn: (records: PartitionRecords<T>) => PartitionResult<number>,
    preservesPartitioning = false,
  ): RDD<number> {
    return this.derive(narrow.mapPartitions('mapPartitionsToDouble', this.node, fn, preservesPartitioning));
  }

  /** @example await sc.range(0, 9, 1, 3).mapPartitionsWithIndex((index, records) => (index === 1 ? records : [])).collect() // [3, 4, 5] */
  mapPartitionsWithIndex<U>(
    fn: (index: number, records: PartitionRecords<T>) => PartitionResult<U>,
    preservesPartitioning = false,
  ): RDD<U> {
    return this.derive(narrow.mapPartitionsWithIndex(this.node, fn, preservesPartitioning));
  }

  /**
   * @internal Like mapPartitionsWithIndex, but each partition also gets all the records of `side`, which must be few.
   * `side` is part of the lineage: an earlier stage computes it when an action needs it.
   */
  afterJob<S, U>(
    side: RDD<S>,
    fn: (index: number, records: PartitionRecords<T>, side: S[]) => PartitionResult<U>,
    preservesPartitioning = false,
  ): RDD<U> {
    return this.derive(zipping.withSideInput('sample', this.node, this.nodeOf(side), fn, preservesPartitioning));
  }

  /**
   * Each partition as one array.
   * @example await sc.range(0, 3, 1, 2).glom().collect() // [[0], [1, 2]]
   */
  glom(): RDD<T[]> {
    return this.derive(narrow.glom(this.node));
  }

  /** @example await sc.parallelize(['ab']).keyBy((word) => word.length).collect() // [[2, 'ab']] */
  keyBy<K>(fn: (record: T) => Key<K>): RDD<[K, T]> {
    return this.derive(narrow.keyBy('keyBy', this.node, fn));
  }

  /** @example await sc.range(0, 4).groupBy((n) => n % 2).collect() // [[0, [0, 2]], [1, [1, 3]]] */
  groupBy<K>(fn: (record: T) => Key<K>, partitioning?: Partitioning<NoInfer<K>>): RDD<[K, T[]]> {
    return this.derive(combining.groupBy(this.target, fn, partitioning));
  }

  /** @example await sc.parallelize([1, 1, 1]).distinct().collect() // [1] */
  distinct(numPartitions?: number): RDD<T> {
    return this.derive(combining.distinct(this.node, optionalPartitionCount(numPartitions)));
  }

  /** @example await sc.parallelize(['bb', 'a', 'ccc']).sortBy((word) => word.length, false).collect() // ['ccc', 'bb', 'a'] */
  sortBy(fn: (record: T) => unknown, ascending = true, numPartitions?: number): RDD<T> {
    return this.derive(sortBy(this.node, fn, ascending, numPartitions));
  }

  /**
   * Merges neighbouring partitions. Only with `shuffle` can it make more of them.
   * @example await sc.range(0, 4, 1, 4).coalesce(2).glom().collect() // [[0, 1], [2, 3]]
   */
  coalesce(numPartitions: number, shuffle = false): RDD<T> {
    return this.derive(combining.coalesce('coalesce', this.node, numPartitions, shuffle));
  }

  /**
   * Deals the records evenly into new partitions.
   * @example await sc.range(0, 6, 1, 1).repartition(3).glom().map((records) => records.length).collect() // [2, 2, 2]
   */
  repartition(numPartitions: number): RDD<T> {
    return this.derive(combining.coalesce('repartition', this.node, numPartitions, true));
  }

  /**
   * The records of both, duplicates included.
   * @example await sc.parallelize([1, 2]).union(sc.parallelize([2])).collect() // [1, 2, 2]
   */
  union<U = T>(other: RDD<U>): RDD<T | U> {
    return this.derive(unionNode([this.node, this.nodeOf(other)]));
  }

  /**
   * The records that are in both, once each.
   * @example await sc.parallelize([1, 2, 2]).intersection(sc.parallelize([2, 3])).collect() // [2]
   */
  intersection(other: RDD<T>, partitioning?: Partitioning<T>): RDD<T> {
    return this.derive(joins.intersection(this.target, this.nodeOf(other), partitioning));
  }

  /** @example await sc.parallelize([1, 1, 2]).subtract(sc.parallelize([2])).collect() // [1, 1] */
  subtract(other: RDD<T>, partitioning?: Partitioning<T>): RDD<T> {
    return this.derive(joins.subtract(this.node, this.nodeOf(other), partitioning));
  }

  /** @example await sc.parallelize([1]).cartesian(sc.parallelize(['a', 'b'])).collect() // [[1, 'a'], [1, 'b']] */
  cartesian<U>(other: RDD<U>): RDD<[T, U]> {
    return this.derive(zipping.cartesian(this.node, this.nodeOf(other)));
  }

  /**
   * Pairs records by position. Both RDDs need the same number of partitions, and of records in each.
   * @example await sc.parallelize([1, 2]).zip(sc.parallelize(['a', 'b'])).collect() // [[1, 'a'], [2, 'b']]
   */
  zip<U>(other: RDD<U>): RDD<[T, U]> {
    return this.derive(zipping.zip(this.node, this.nodeOf(other)));
  }

  /** @example await sc.range(0, 2).zipPartitions(sc.range(5, 7), (a, b) => [...a, ...b]).collect() // [0, 5, 1, 6] */
  zipPartitions<U, R>(
    other: RDD<U>,
    fn: (a: PartitionRecords<T>, b: PartitionRecords<U>) => PartitionResult<R>,
  ): RDD<R>;
  zipPartitions<U, W, R>(
    second: RDD<U>,
    third: RDD<W>,
    fn: (a: PartitionRecords<T>, b: PartitionRecords<U>, c: PartitionRecords<W>) => PartitionResult<R>,
  ): RDD<R>;
  zipPartitions(...args: unknown[]): RDD<unknown> {
    const others = args.slice(0, -1).map((other) => this.nodeOf(other));
    return this.derive(zipping.zipPartitions([this.node, ...others], args.at(-1) as () => unknown));
  }

  /** @example await sc.parallelize(['a', 'b', 'c']).zipWithIndex().collect() // [['a', 0], ['b', 1], ['c', 2]] */
  zipWithIndex(): RDD<[T, number]> {
    return this.derive(zipping.zipWithIndex(this.node));
  }

  /**
   * Numbers the records with gaps, which saves zipWithIndex's pass to count them.
   * @example await sc.parallelize(['a', 'b', 'c'], 2).zipWithUniqueId().collect() // [['a', 0], ['b', 1], ['c', 3]]
   */
  zipWithUniqueId(): RDD<[T, number]> {
    return this.derive(zipping.zipWithUniqueId(this.node));
  }

  /**
   * Keeps each record with the chance `fraction`, or with replacement, that many times on average.
   * @example Math.round((await sc.range(0, 10000).sample(false, 0.3, 7).count()) / 1000) // 3
   */
  sample(this: RDD<T>, withReplacement: boolean, fraction: number, seed?: number | bigint): RDD<T> {
    return sample(this, withReplacement, fraction, seed);
  }

  /**
   * Divides the records at random, in proportion to the weights.
   * @example const [a, b] = sc.range(0, 100).randomSplit([3, 1], 7); (await a.count()) + (await b.count()) // 100
   */
  randomSplit(this: RDD<T>, weights: readonly number[], seed?: number | bigint): RDD<T>[] {
    return randomSplit(this, weights, seed);
  }

  /**
   * Runs a program for each partition, with records as its input lines. No shell reads the command.
   * @example await sc.parallelize(['a', 'b']).pipe(['tr', 'a-z', 'A-Z']).collect() // ['A', 'B']
   */
  pipe(command: string | readonly string[], env: Record<string, string> = {}): RDD<string> {
    return this.derive(narrow.pipe(this.node, command, env));
  }
}

addToRdd(Transformations);
declare module '../rdd.js' {
  interface RDD<T> extends Transformations<T> {}
}
