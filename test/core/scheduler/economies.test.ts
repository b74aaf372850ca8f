import { expect, test } from 'vitest';
import { HashPartitioner, RangePartitioner, type RDD, StorageLevel } from '../../../engine/index.js';
import { context, watch } from '../../fixtures/contexts.js';

const sc = context('inline');
const add = (a: number, b: number): number => a + b;
const pairs = () => sc.range(0, 100, 1, 4).keyBy((n) => n % 10);

test('transformations run no task', async () => {
  const { tasks, result } = await watch(sc, async () => {
    const sorted = pairs().sortByKey().zipWithIndex().keys().cache();
    const rdd = sorted.join(pairs().partitionBy(new RangePartitioner(3, pairs()))).distinct();
    const sampled = rdd.sampleByKeyExact(false, new Map()).randomSplit([1, 1])[0].localCheckpoint();
    const described = [sampled.getNumPartitions(), sampled.toDebugString().includes('sortByKey')];
    await new Promise(setImmediate);
    return described;
  });
  expect([tasks, sc.engine.jobs.size, result]).toEqual([0, 0, [3, true]]);
});

test('narrow steps are one stage, which takes each record through all of them in turn', async () => {
  const calls = sc.collectionAccumulator<string>();
  const noted = (step: string) => (n: number) => calls.add(step + n) ?? n;
  const rdd = sc
    .range(1, 3, 1, 1)
    .map(noted('a'))
    .mapPartitions((records) => records);
  expect(await watch(sc, () => rdd.filter(noted('b')).count())).toMatchObject({ result: 2, tasks: 1 });
  expect(calls.value).toEqual(['a1', 'b1', 'a2', 'b2']);
});

test('a later action skips the stages whose shuffle output exists', async () => {
  const rdd = pairs().reduceByKey(add, 3).values().repartition(2);
  expect(await watch(sc, () => rdd.count())).toMatchObject({ tasks: 4 + 3 + 2, skipped: 0 });
  expect(await watch(sc, () => rdd.sum())).toMatchObject({ result: 4950, tasks: 2, skipped: 1 });
});

test('a shuffle that failed is planned again, with what its functions capture now', async () => {
  let text = '{';
  const rdd = sc.range(0, 2).map(() => JSON.parse(text) as number);
  const unique = rdd.distinct();
  await expect(unique.count()).rejects.toThrow('JSON');
  text = '7';
  expect(await unique.collect()).toEqual([7]);
});

type Pairs = RDD<[number, number]>;

test.for<[string, (placed: Pairs, alike: Pairs) => RDD<unknown>, number]>([
  ['reduceByKey', (placed) => placed.mapValues(Number).filter(Boolean).reduceByKey(add), 1],
  ['groupByKey', (placed) => placed.flatMapValues((n) => [n]).groupByKey(3), 1],
  ['partitionBy', (placed) => placed.partitionBy(new HashPartitioner(3)), 1],
  ['distinct', (placed) => placed.distinct(), 1],
  ['a join of two that are placed alike', (placed, alike) => placed.join(alike).reduceByKey((a) => a), 1],
  ['their union', (placed, alike) => placed.union(alike).reduceByKey(add), 1],
  ['a join with one that is not placed', (placed) => placed.join(pairs()), 2],
  ['map, which may change keys', (placed) => placed.map((pair) => pair).reduceByKey(add), 2],
  ['another partition count', (placed) => placed.reduceByKey(add, 2), 2],
])('%s shuffles only what it must', async ([, derive, stages]) => {
  const [placed, alike] = [pairs().reduceByKey(add, 3), pairs().partitionBy(3)];
  await Promise.all([placed.count(), alike.count()]);
  expect(await watch(sc, () => derive(placed, alike).count())).toMatchObject({ stages });
});

test('lookup reads one partition when a partitioner places the keys', async () => {
  for (const placed of [pairs().reduceByKey(add), pairs().reduceByKey(add).sortByKey(false)]) {
    await placed.count();
    expect(await watch(sc, () => placed.lookup(3))).toMatchObject({ result: [480], tasks: 1 });
  }
});

test('take scans few partitions, and stops inside the last', async () => {
  const seen = sc.accumulator(0);
  const rdd = sc.range(0, 1000, 1, 100).filter(() => seen.add(1) ?? true);
  expect(await watch(sc, () => rdd.take(3))).toMatchObject({ result: [0, 1, 2], tasks: 1 });
  expect(seen.value).toBe(3);
  expect(await watch(sc, () => rdd.isEmpty())).toMatchObject({ result: false, tasks: 1 });
  expect((await watch(sc, () => rdd.take(25))).tasks).toBeLessThanOrEqual(4);
  expect(await watch(sc, () => rdd.filter((n) => n > 997).take(5))).toMatchObject({ result: [998, 999], tasks: 100 });
});

test('toLocalIterator computes a partition only when it is reached', async () => {
  const iterator = sc.range(0, 100, 1, 10).toLocalIterator();
  expect(await watch(sc, () => iterator.next())).toMatchObject({ result: { value: 0 }, tasks: 1 });
});

test('take after a sort reads its input once, with no sample and no sort shuffle', async () => {
  const seen = sc.accumulator(0);
  const sorted = pairs()
    .filter(() => seen.add(1) ?? true)
    .sortByKey(false);
  expect(await watch(sc, () => sorted.values().take(3))).toMatchObject({ result: [9, 19, 29], tasks: 4 + 1 });
  expect(seen.value).toBe(100);
  await sorted.count();
  expect(await watch(sc, () => sorted.first())).toMatchObject({ result: [9, 9], tasks: 1 });
});

test('a sort divides its records about evenly', async () => {
  const sorted = sc.range(0, 4000, 1, 3).sortBy((n) => (n * 7919) % 4001, true, 4);
  const sizes = (await sorted.glom().collect()).map((records) => records.length);
  expect(Math.min(...sizes)).toBeGreaterThan(700);
});

/** An RDD of some 30 KB, and a way to learn how many of its four partitions an action has to compute. */
function cached(owner = sc, level = StorageLevel.MEMORY_ONLY) {
  const calls = owner.collectionAccumulator<number>();
  const rdd = owner.range(0, 4, 1, 4).map((n) => `${Math.random()} ${calls.add(n)}`.padEnd(7500));
  let last: string[] = [];
  const computed = async (): Promise<number> => {
    const before = last;
    last = await rdd.persist(level).collect();
    return last.filter((record, i) => record !== before[i]).length;
  };
  return { rdd, computed, calls };
}

test.for(['MEMORY_ONLY', 'MEMORY_AND_DISK', 'DISK_ONLY'] as const)('%s computes once until unpersist', async (name) => {
  const { rdd, computed } = cached(sc, StorageLevel[name]);
  expect([await computed(), await computed()]).toEqual([4, 0]);
  rdd.unpersist();
  expect(await computed()).toBe(4);
});

test('a cache hides the shuffles behind it', async () => {
  const rdd = pairs().groupByKey().cache();
  await rdd.count();
  expect(await watch(sc, () => rdd.count())).toMatchObject({ tasks: 4, skipped: 0 });
});

test('a full cache evicts the RDD that was used least recently, and lineage makes it again', async () => {
  const small = context('inline', { 'kindling.memory': '150k' });
  const [a, b, c] = [cached(small), cached(small), cached(small)];
  for (const each of [a, b, a, c]) await each.computed();
  expect([await a.computed(), await c.computed(), await b.computed()]).toEqual([0, 0, 4]);
  expect(b.calls.value).toEqual([0, 1, 2, 3]);
});

test('an RDD that half fits keeps that half, and with a disk level keeps it all', async () => {
  const small = context('inline', { 'kindling.memory': '40k' });
  const [onDisk, half] = [cached(small, StorageLevel.MEMORY_AND_DISK), cached(small)];
  for (const each of [onDisk, half]) await each.computed();
  expect([await half.computed(), await half.computed(), await onDisk.computed()]).toEqual([2, 2, 0]);
});
