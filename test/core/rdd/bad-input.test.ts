import { expect, test } from 'vitest';
import { KindlingError, type RDD } from '../../../engine/index.js';
import { context, rejection } from '../../fixtures/contexts.js';

const sc = context('inline');
const numbers = sc.range(0, 4, 1, 2);
const pairs = numbers.keyBy(Number);
const add = (a: number, b: number): number => a + b;

test.for<[string, (rdd: RDD<number>) => Promise<unknown>]>([
  ['reduce', (rdd) => rdd.reduce(add)],
  ['treeReduce', (rdd) => rdd.treeReduce(add)],
  ['first', (rdd) => rdd.first()],
  ['min', (rdd) => rdd.min()],
  ['max', (rdd) => rdd.max()],
])('%s of an empty RDD says that it is empty', async ([name, action]) => {
  for (const empty of [sc.emptyRDD<number>(), numbers.filter(() => false), sc.emptyRDD<number>().sortBy(Number)]) {
    await expect(action(empty)).rejects.toThrow(`Cannot take the ${name} of an empty RDD`);
  }
});

test('an RDD with no partitions passes through every operator', async () => {
  const none = sc.emptyRDD<[number, number]>();
  const empties: RDD<unknown>[] = [
    ...[none.sortByKey(), none.sortByKey(true, 3), none.distinct(), none.reduceByKey(add), none.groupByKey(2)],
    ...[none.join(none), none.join(pairs), none.subtract(pairs), pairs.intersection(none), none.zipWithIndex()],
    ...[none.coalesce(2), none.repartition(2), pairs.cartesian(none), none.zip(none), sc.union<number>([])],
  ];
  for (const empty of empties) expect([await empty.collect(), await empty.take(1)]).toEqual([[], []]);
  expect([await none.lookup(1), await none.sortByKey(true, 3).rightOuterJoin(pairs).count()]).toEqual([[], 4]);
});

test('zip says which shapes differ', async () => {
  await expect(numbers.zip(sc.range(0, 4, 1, 3)).count()).rejects.toThrow('unequal numbers of partitions: 2 and 3');
  for (const length of [3, 5]) {
    await expect(numbers.zip(sc.range(0, length, 1, 2)).count()).rejects.toThrow('unequal numbers of elements');
  }
});

test.for<[unknown, string]>([
  ['ab', "'ab'"],
  [[1, 2, 3], '[ 1, 2, 3 ]'],
  [null, 'null'],
])('every pair operation shows %o, which is not a pair', async ([record, shown]) => {
  const bad = sc.parallelize([record]) as RDD<[number, number]>;
  const results: RDD<unknown>[] = [
    ...[bad.keys(), bad.values(), bad.mapValues(String), bad.flatMapValues(String), bad.reduceByKey(add)],
    ...[bad.groupByKey(), bad.sortByKey(), bad.partitionBy(2), pairs.join(bad), bad.filterByRange(0, 1)],
  ];
  const actions = [...results.map((rdd) => rdd.count()), bad.countByKey(), bad.collectAsMap(), bad.lookup(1)];
  for (const error of await Promise.all([...actions, bad.sortByKey().take(1)].map(rejection))) {
    expect(error.message).toContain(`needs [key, value] records, but got ${shown}`);
  }
});

test.for([0, -1, 1.5, Number.NaN, '2' as unknown as number])('%o partitions are refused at once', (n) => {
  const calls = [
    ...[() => sc.parallelize([1], n), () => sc.range(0, 1, 1, n), () => sc.textFile('a', n), () => numbers.coalesce(n)],
    ...[() => numbers.repartition(n), () => numbers.distinct(n), () => numbers.sortBy(Number, true, n)],
    ...[() => pairs.partitionBy(n), () => pairs.reduceByKey(add, n), () => pairs.join(pairs, n)],
    ...[() => pairs.cogroup(pairs, n), () => pairs.subtract(pairs, n), () => numbers.groupBy(Number, n)],
  ];
  for (const call of calls) expect(call, String(call)).toThrow('must be a whole number of at least 1');
});

test('arguments of the wrong kind are named', async () => {
  const wrong = 5 as never;
  const calls = [
    ...[
      () => numbers.map(wrong),
      () => numbers.sortBy(wrong),
      () => pairs.foldByKey(0, wrong),
      () => pairs.join(wrong),
    ],
    ...[() => sc.parallelize(wrong), () => numbers.withSignal(wrong), () => numbers.persist(wrong)],
    ...[
      () => pairs.aggregateByKey(0, add, wrong),
      () => pairs.combineByKey(wrong, add, add),
      () => pairs.sortByKey(wrong),
    ],
  ];
  for (const call of calls) expect(call, String(call)).toThrow(/but got 5\./);
  expect(() => sc.range(0, 5, 0)).toThrow('a step other than 0');
  expect(() => numbers.union(context('inline').range(0, 1))).toThrow('different SparkContexts');
  await expect(numbers.take(-1)).rejects.toThrow('take needs a whole number');
  await expect(numbers.collectPartitions([2])).rejects.toThrow('There is no partition 2');
  await expect(numbers.flatMap(() => wrong).count()).rejects.toThrow('must return an array or another iterable');
  const stray = pairs.partitionBy({ numPartitions: 2, getPartition: (key: number) => key });
  await expect(stray.count()).rejects.toThrow('put the key 2 in partition 2');
});

test('a stopped context refuses all work, and stopping it again is harmless', async () => {
  const stopped = context('inline');
  const rdd = stopped.range(0, 3).cache();
  await rdd.count();
  await Promise.all([stopped.stop(), stopped.close()]);
  for (const call of [() => stopped.range(0, 1), () => rdd.map(String), () => stopped.broadcast(1)]) {
    expect(call).toThrow('has been stopped');
  }
  for (const error of await Promise.all([rdd.count(), rdd.take(0), rdd.top(1), rdd.mean()].map(rejection))) {
    expect([error instanceof KindlingError, error.message]).toEqual([
      true,
      expect.stringContaining('has been stopped'),
    ]);
  }
});

test('a result past spark.driver.maxResultSize is refused, whether one task or many make it', async () => {
  const modest = context('inline', { 'spark.driver.maxResultSize': '100k' });
  for (const rdd of [modest.range(0, 1e12), modest.range(0, 20_000, 1, 10)]) {
    await expect(rdd.collect()).rejects.toThrow(/spark\.driver\.maxResultSize \(100 KB\).*toLocalIterator/);
  }
  let count = 0;
  for await (const _ of modest.range(0, 20_000, 1, 10).toLocalIterator()) count++;
  expect(count).toBe(20_000);
});

test('a record of 1,000 levels travels, and one that no stack could hold is refused by name', async () => {
  const nested = (levels) => JSON.parse(`${'['.repeat(levels)}${']'.repeat(levels)}`);
  expect(JSON.stringify(await sc.parallelize([1000]).map(nested).repartition(1).first())).toHaveLength(2000);
  await expect(sc.parallelize([nested(50_000)]).count()).rejects.toThrow('nested too deeply');
  await expect(sc.parallelize([50_000]).map(nested).collect()).rejects.toThrow('nested too deeply');
});
