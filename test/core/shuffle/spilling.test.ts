import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { RDD } from '../../../engine/index.js';
import { compare } from '../../../engine/values/order.js';
import { context, filesBelow, localDirectory, watch } from '../../fixtures/contexts.js';
import { idOf, keyOf } from '../../fixtures/keys.js';

/** A table or a sorter gets about 1 KB here: some twenty rows. */
const sc = context('inline', { 'kindling.memory': '4k' });
const roomy = context('inline');

/** The records, of which each went to disk at least `passes` times, going by the 28 bytes of the smallest row. */
async function spilling<T>(rdd: RDD<T>, rows: number, passes: number): Promise<T[]> {
  const { result, spilled } = await watch(sc, () => rdd.collect());
  expect(spilled).toBeGreaterThanOrEqual(28 * rows * passes);
  return result;
}

const ids = (count: number, keys: number): number[] => Array.from({ length: count }, (_, i) => (i * 7919) % keys);

test.for(['string', 'tuple', 'object', 'class'] as const)(
  'a sort of %s keys is stable both ways through several merge passes',
  async (kind) => {
    const rows = ids(1500, 101).map((id, i): [number, number] => [id, i]);
    const rdd = sc.parallelize(rows, 3).mapToPair(([id, i]) => [keyOf(kind, id, i), i]);
    for (const sign of [1, -1]) {
      const sorted =
        kind === 'object' ? rdd.sortByKey((a, b) => idOf(a) - idOf(b), sign > 0, 1) : rdd.sortByKey(sign > 0, 1);
      const expected = rows.toSorted((a, b) => sign * (a[0] - b[0])).map(([, i]) => i);
      expect(await spilling(sorted.values(), rows.length, 2)).toEqual(expected);
    }
  },
);

test('a sort agrees with the natural order for any keys, in memory and spilled', async () => {
  const text = fc.string({ unit: fc.constantFrom('', '\0', 'a', 'aaaaaaaa', 'é', '\ue000', '😀'), maxLength: 5 });
  const number = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double());
  const kinds: fc.Arbitrary<unknown>[] = [
    ...[text, number, fc.date(), fc.tuple(text, number), fc.tuple(number, fc.tuple(text, text))],
    ...[
      fc.array(number, { maxLength: 2 }),
      fc.oneof(number, number, fc.bigInt()),
      fc.oneof(text, fc.constant('\ud800')),
    ],
  ];
  const anyKeys = fc.oneof(...kinds.map((key) => fc.noBias(fc.array(key, { maxLength: 200, size: 'max' }))));
  await fc.assert(
    fc.asyncProperty(anyKeys, fc.boolean(), fc.constantFrom(sc, roomy), async (keys, ascending, either) => {
      const pairs = keys.map((key, i): [unknown, number] => [key, i]);
      const expected = pairs.toSorted((a, b) => (ascending ? 1 : -1) * compare(a[0], b[0])).map(([, i]) => i);
      expect(await either.parallelize(pairs, 2).sortByKey(ascending).values().collect()).toEqual(expected);
    }),
    { numRuns: 30 },
  );
});

test.for(['number', 'tuple', 'object', 'equals'] as const)(
  '%s keys are combined and grouped once each, through splits within splits',
  async (kind) => {
    const rdd = sc.parallelize([...ids(2000, 1000).entries()], 2).mapToPair(([i, id]) => [keyOf(kind, id, i >> 3), id]);
    const sums = rdd.reduceByKey((a, b) => a + b, 1);
    const groups = rdd.groupByKey(1).mapValues(([a, b]) => a + b);
    for (const totals of [sums, groups]) {
      const found = (await spilling(totals, 2000, 2)).map(([key, total]) => `${idOf(key)} ${total}`);
      expect(found.sort()).toEqual(Array.from({ length: 1000 }, (_, id) => `${id} ${2 * id}`).sort());
    }
  },
);

test('a zero value counts once for each key in each partition, whatever spills', async () => {
  const rdd = sc.parallelize(ids(1800, 300), 3).mapToPair((id) => [id, 1]);
  const folded = rdd.foldByKey(100, (a, b) => a + b, 2).values();
  expect(await spilling(folded, 1800, 1)).toEqual(new Array(300).fill(306));
  const append = (list: string[], more: unknown) => Object.assign(list, { [list.length]: String(more) });
  const listed = rdd.aggregateByKey(['zero'], append, (a, b) => [...a, ...b]).map(([, list]) => list.join());
  expect(await spilling(listed, 1800, 1)).toEqual(new Array(300).fill('zero,1,1,zero,1,1,zero,1,1'));
  const placed = rdd.partitionBy(2).foldByKey(100, (a, b) => a + b);
  expect(await spilling(placed.values(), 1800, 1)).toEqual(new Array(300).fill(106));
});

test('values may change their form while they are combined', async () => {
  const forms = [1, [1, 2], { a: 1 }, { b: 1 }, 'text', [1], null, -0];
  const rows = ids(1500, 211).map((id, i): [number, unknown] => [id, forms[(i + (i >> 9)) % forms.length]]);
  const last = sc.parallelize(rows, 5).reduceByKey((_, b) => b, 2);
  expect(new Map(await spilling(last, 211, 1))).toEqual(new Map(rows));
});

test('a join pairs every row of a key that is hot on both sides', async () => {
  const side = (hot: number) => sc.range(0, hot + 200, 1, 2).keyBy((n) => (n < hot ? -1 : n - hot));
  const joined = side(150).join(side(100), 2).values().map(String);
  const hot = ids(150, 150).flatMap((a) => ids(100, 100).map((b) => `${a},${b}`));
  const others = ids(200, 200).map((n) => `${n + 150},${n + 100}`);
  expect((await spilling(joined, 650, 1)).sort().join(' ')).toBe([...hot, ...others].sort().join(' '));
});

test('keys and values larger than all the memory pass through every kind of shuffle', async () => {
  const rows = ids(24, 6).map((id, i): [string, string] => [
    String(id).repeat(id % 2 ? 9000 : 1),
    'v'.repeat(i % 5 ? i : 300_000),
  ]);
  const rdd = sc.parallelize(rows, 2);
  const expected = new Map(
    rows.map(([key]) => [key, rows.flatMap(([k, value]) => (k === key ? value : [])).join('|')]),
  );
  const sorted = rows.toSorted((a, b) => compare(a[0], b[0]));
  expect(await spilling(rdd.sortByKey(), 24, 1)).toEqual(sorted);
  const reduced = rdd.reduceByKey((a, b) => `${a}|${b}`);
  for (const joined of [reduced, rdd.groupByKey().mapValues((values) => values.join('|'))]) {
    expect(new Map(await spilling(joined, 24, 1))).toEqual(expected);
  }
});

test('a group that cannot fit is an error that names its key, though a join can stream it', async () => {
  const huge = sc.range(0, 18).mapToPair(() => ['whale', 'x'.repeat(2 ** 20)]);
  await expect(huge.groupByKey().count()).rejects.toThrow(/key 'whale' take 18 MB.*reduceByKey.*kindling\.memory/);
  expect(await huge.join(sc.parallelize([['whale', 1]])).count()).toBe(18);
});

test('spill files go with their task, even one that stops early or fails', async () => {
  const own = context('inline', { 'kindling.memory': '4k' });
  const sorted = own.range(0, 1000, 1, 1).sortBy(Number, false);
  expect(await sorted.filter(Boolean).first()).toBe(999);
  await expect(sorted.map(() => JSON.parse('{')).count()).rejects.toThrow('JSON');
  expect(filesBelow(localDirectory(own))).toHaveLength(1);
});
