import type { OrderBy } from '../../../values/order.js';
import type { Partitioning } from '../arguments.js';
import * as combining from '../operators/combining.js';
import * as joins from '../operators/joins.js';
import * as narrow from '../operators/narrow.js';
import * as sorting from '../operators/sorting.js';
import { addToRdd, type RDD, RddBase } from '../rdd.js';
import { countApproxDistinctByKey } from '../statistics/distinct.js';
import { type Fractions, sampleByKey, sampleByKeyExact } from '../statistics/sampling.js';

/** An RDD of [key, value] tuples. */
export type Pairs<K, V> = RDD<readonly [K, V]>;

/** Transformations of an RDD of pairs. The last argument may be a number of hash partitions, or a partitioner. */
export abstract class PairTransformations extends RddBase {
  /** @example await sc.parallelize([['a', 1], ['b', 2]]).keys().collect() // ['a', 'b'] */
  keys<K>(this: Pairs<K, unknown>): RDD<K> {
    return this.derive(narrow.keys(this.node));
  }

  /** @example await sc.parallelize([['a', 1], ['b', 2]]).values().collect() // [1, 2] */
  values<V>(this: Pairs<unknown, V>): RDD<V> {
    return this.derive(narrow.values(this.node));
  }

  /**
   * Unlike map, it keeps the partitioner.
   * @example await sc.parallelize([['a', 1]]).mapValues((n) => n + 1).collect() // [['a', 2]]
   */
  mapValues<K, V, U>(this: Pairs<K, V>, fn: (value: V) => U): RDD<[K, U]> {
    return this.derive(narrow.mapValues('mapValues', this.node, fn));
  }

  /** @example await sc.parallelize([['a', 'x y']]).flatMapValues((text) => text.split(' ')).collect() // [['a', 'x'], ['a', 'y']] */
  flatMapValues<K, V, U>(this: Pairs<K, V>, fn: (value: V) => Iterable<U>): RDD<[K, U]> {
    return this.derive(narrow.flatMapValues('flatMapValues', this.node, fn));
  }

  /** @example await sc.parallelize([[1, 'a'], [2, 'b']]).partitionBy(2).glom().collect() // [[[2, 'b']], [[1, 'a']]] */
  partitionBy<K, V>(this: Pairs<K, V>, partitioning: Partitioning<NoInfer<K>>): RDD<[K, V]> {
    return this.derive(combining.partitionBy('partitionBy', this.node, partitioning));
  }

  /**
   * Merges the values of each key, first within each partition. `fn` must be associative and commutative.
   * @example await sc.parallelize([['a', 1], ['a', 2]]).reduceByKey((a, b) => a + b).collect() // [['a', 3]]
   */
  reduceByKey<K, V>(
    this: Pairs<K, V>,
    fn: (a: V, b: V) => NoInfer<V>,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, V]> {
    return this.derive(combining.reduceByKey('reduceByKey', this.target, fn, partitioning));
  }

  /**
   * Like reduceByKey, starting from a copy of `zero` for each key in each partition.
   * @example await sc.parallelize([['a', 2], ['a', 3]]).foldByKey(1, (a, b) => a * b).collect() // [['a', 6]]
   */
  foldByKey<K, V>(
    this: Pairs<K, V>,
    zero: NoInfer<V>,
    fn: (a: V, b: V) => NoInfer<V>,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, V]> {
    return this.derive(combining.aggregateByKey('foldByKey', this.target, zero, fn, fn, partitioning));
  }

  /**
   * Like foldByKey, with a result of another type than the values. A bare `[]` stands for a list of the values.
   * @example await sc.parallelize([['a', 'xy'], ['a', 'z']]).aggregateByKey(0, (n, text) => n + text.length, (a, b) => a + b).collect() // [['a', 3]]
   */
  aggregateByKey<K, V, E = V>(
    this: Pairs<K, V>,
    zero: readonly [],
    add: (total: E[], value: V) => E[],
    merge: (a: E[], b: E[]) => E[],
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, E[]]>;
  aggregateByKey<K, V, U>(
    this: Pairs<K, V>,
    zero: U,
    add: (total: U, value: V) => U,
    merge: (a: U, b: U) => U,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, U]>;
  aggregateByKey<K, V, U>(
    this: Pairs<K, V>,
    zero: U,
    add: (total: U, value: V) => U,
    merge: (a: U, b: U) => U,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, U]> {
    return this.derive(combining.aggregateByKey('aggregateByKey', this.target, zero, add, merge, partitioning));
  }

  /**
   * The general form of reduceByKey: a key's first value in a partition becomes a combiner, which takes the others.
   * @example await sc.parallelize([['a', 1], ['a', 2]]).combineByKey(String, (text, n) => text + n, (a, b) => a + b).collect() // [['a', '12']]
   */
  combineByKey<K, V, C>(
    this: Pairs<K, V>,
    create: (value: V) => C,
    mergeValue: (combiner: C, value: V) => C,
    mergeCombiners: (a: C, b: C) => C,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, C]> {
    return this.derive(
      combining.combineByKey('combineByKey', this.target, { create, mergeValue, mergeCombiners }, partitioning),
    );
  }

  /**
   * All the values of each key, which must fit in memory. To sum or rank them, reduceByKey and topByKey move far less.
   * @example await sc.parallelize([['a', 1], ['a', 2]]).groupByKey().collect() // [['a', [1, 2]]]
   */
  groupByKey<K, V>(this: Pairs<K, V>, partitioning?: Partitioning<NoInfer<K>>): RDD<[K, V[]]> {
    return this.derive(combining.groupByKey('groupByKey', this.target, partitioning));
  }

  /**
   * The `n` largest values of each key, the largest first. No more than `n` are held for a key at any time.
   * @example await sc.parallelize([['a', 1], ['a', 3], ['a', 2]]).topByKey(2).collect() // [['a', [3, 2]]]
   */
  topByKey<K, V>(
    this: Pairs<K, V>,
    n: number,
    comparator?: OrderBy<V>,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, V[]]> {
    return this.derive(combining.topByKey(this.target, n, comparator, partitioning));
  }

  /** @example await sc.parallelize([['a', 1], ['a', 1], ['a', 2]]).countApproxDistinctByKey(0.01).collect() // [['a', 2]] */
  countApproxDistinctByKey<K, V>(
    this: Pairs<K, V>,
    relativeSD?: number,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, number]> {
    return countApproxDistinctByKey(this as RDD<[K, V]>, relativeSD, partitioning);
  }

  /**
   * For each key of any of the RDDs, its values in each of them.
   * @example await sc.parallelize([['a', 1]]).cogroup(sc.parallelize([['a', 'x'], ['a', 'y']])).collect() // [['a', [[1], ['x', 'y']]]]
   */
  cogroup<K, V, W extends unknown[]>(this: Pairs<K, V>, ...others: Others<K, W>): Cogrouped<K, V, W>;
  cogroup<K, V, W extends unknown[]>(
    this: Pairs<K, V>,
    ...others: [...Others<K, W>, Partitioning<NoInfer<K>> | undefined]
  ): Cogrouped<K, V, W>;
  cogroup(...args: unknown[]): RDD<unknown> {
    const partitioning = args.length < 2 || args.at(-1) instanceof RddBase ? undefined : (args.pop() as Partitioning);
    const others = args.map((other) => this.nodeOf(other));
    return this.derive(joins.cogroup('cogroup', this.target, others, partitioning));
  }

  /**
   * Another name for cogroup.
   * @example await sc.parallelize([['a', 1]]).groupWith(sc.parallelize([['a', 2]]), sc.emptyRDD()).collect() // [['a', [[1], [2], []]]]
   */
  groupWith<K, V, W extends unknown[]>(this: Pairs<K, V>, ...others: Others<K, W>): Cogrouped<K, V, W> {
    return this.cogroup<K, V, W>(...others);
  }

  /** @example await sc.parallelize([['a', 1], ['b', 2]]).join(sc.parallelize([['a', 'x']])).collect() // [['a', [1, 'x']]] */
  join<K, V, W>(this: Pairs<K, V>, other: Pairs<K, W>, partitioning?: Partitioning<NoInfer<K>>): RDD<[K, [V, W]]> {
    return this.derive(
      joins.join('join', this.target, this.nodeOf(other), { left: false, right: false }, partitioning),
    );
  }

  /** @example await sc.parallelize([['a', 1]]).leftOuterJoin(sc.parallelize([['b', 2]])).collect() // [['a', [1, undefined]]] */
  leftOuterJoin<K, V, W>(
    this: Pairs<K, V>,
    other: Pairs<K, W>,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, [V, W | undefined]]> {
    return this.derive(
      joins.join('leftOuterJoin', this.target, this.nodeOf(other), { left: true, right: false }, partitioning),
    );
  }

  /** @example await sc.parallelize([['a', 1]]).rightOuterJoin(sc.parallelize([['b', 2]])).collect() // [['b', [undefined, 2]]] */
  rightOuterJoin<K, V, W>(
    this: Pairs<K, V>,
    other: Pairs<K, W>,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, [V | undefined, W]]> {
    return this.derive(
      joins.join('rightOuterJoin', this.target, this.nodeOf(other), { left: false, right: true }, partitioning),
    );
  }

  /** @example await sc.parallelize([[0, 'a']]).fullOuterJoin(sc.parallelize([[1, 'b']])).collect() // [[0, ['a', undefined]], [1, [undefined, 'b']]] */
  fullOuterJoin<K, V, W>(
    this: Pairs<K, V>,
    other: Pairs<K, W>,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, [V | undefined, W | undefined]]> {
    return this.derive(
      joins.join('fullOuterJoin', this.target, this.nodeOf(other), { left: true, right: true }, partitioning),
    );
  }

  /** @example await sc.parallelize([['a', 1], ['b', 2]]).subtractByKey(sc.parallelize([['a', 9]])).collect() // [['b', 2]] */
  subtractByKey<K, V>(
    this: Pairs<K, V>,
    other: Pairs<K, unknown>,
    partitioning?: Partitioning<NoInfer<K>>,
  ): RDD<[K, V]> {
    return this.derive(joins.subtractByKey(this.node, this.nodeOf(other), partitioning));
  }

  /**
   * Sorts across partitions. Equal keys keep their order. Followed by `take`, it finds the first records without a sort.
   * @example await sc.parallelize([['a', 1], ['c', 2], ['b', 3]]).sortByKey(false).keys().collect() // ['c', 'b', 'a']
   */
  sortByKey<K, V>(this: Pairs<K, V>, ascending?: boolean, numPartitions?: number): RDD<[K, V]>;
  sortByKey<K, V>(this: Pairs<K, V>, comparator: OrderBy<K>, ascending?: boolean, numPartitions?: number): RDD<[K, V]>;
  sortByKey(...args: unknown[]): RDD<unknown> {
    const comparator = typeof args[0] === 'function' ? (args.shift() as OrderBy<unknown>) : undefined;
    return this.derive(sorting.sortByKey('sortByKey', this.node, comparator, ...(args as [boolean?, number?])));
  }

  /**
   * Partitions the pairs and sorts each partition by key, in one shuffle.
   * @example await sc.range(4, 0, -1).keyBy(Number).repartitionAndSortWithinPartitions(2).keys().glom().collect() // [[2, 4], [1, 3]]
   */
  repartitionAndSortWithinPartitions<K, V>(
    this: Pairs<K, V>,
    partitioning: Partitioning<NoInfer<K>>,
    comparator?: OrderBy<K>,
  ): RDD<[K, V]> {
    return this.derive(sorting.repartitionAndSort(this.node, partitioning, comparator));
  }

  /**
   * The pairs whose keys are from `lower` to `upper`, both included.
   * @example await sc.range(0, 9).keyBy(Number).filterByRange(3, 5).keys().collect() // [3, 4, 5]
   */
  filterByRange<K, V>(this: Pairs<K, V>, lower: NoInfer<K>, upper: NoInfer<K>, comparator?: OrderBy<K>): RDD<[K, V]> {
    return this.derive(sorting.filterByRange(this.node, lower, upper, comparator));
  }

  /**
   * Like sample, with a fraction for each key.
   * @example await sc.parallelize([['a', 1], ['b', 2]]).sampleByKey(false, { a: 1, b: 0 }).collect() // [['a', 1]]
   */
  sampleByKey<K, V>(
    this: Pairs<K, V>,
    withReplacement: boolean,
    fractions: Fractions<K>,
    seed?: number | bigint,
  ): RDD<[K, V]> {
    return sampleByKey(this as RDD<[K, V]>, withReplacement, fractions, seed);
  }

  /**
   * Like sampleByKey, but reads the RDD more often to give each key exactly its share, rounded up.
   * @example await sc.range(0, 100).keyBy(() => 'a').sampleByKeyExact(false, { a: 0.25 }, 7).count() // 25
   */
  sampleByKeyExact<K, V>(
    this: Pairs<K, V>,
    withReplacement: boolean,
    fractions: Fractions<K>,
    seed?: number | bigint,
  ): RDD<[K, V]> {
    return sampleByKeyExact(this as RDD<[K, V]>, withReplacement, fractions, seed);
  }
}

type Others<K, W extends unknown[]> = { [I in keyof W]: Pairs<K, W[I]> };
type Cogrouped<K, V, W extends unknown[]> = RDD<[K, [V[], ...{ [I in keyof W]: W[I][] }]]>;

addToRdd(PairTransformations);
declare module '../rdd.js' {
  interface RDD<T> extends PairTransformations {}
}
