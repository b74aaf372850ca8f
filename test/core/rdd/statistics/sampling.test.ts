import { describe, expect, test } from 'vitest';
import { HashPartitioner } from '../../../../engine/index.js';
import { contextForFile } from './context.js';

// The expected records and digests are what Spark 4.3's Java API gives for the same data, partitions and seed.

const sc = contextForFile();
const twenty = sc.range(0, 20, 1, 3);
const many = sc.range(0, 5000, 1, 4);
const keyed = many.mapToPair((n) => [n % 10 === 0 ? 'rare' : 'common', n]);

/** The length of a long list, and a hash that depends on every record and on their order. */
const digest = (records: number[]) => [records.length, records.reduce((hash, n) => (hash * 31 + n) % 1000000007, 0)];

describe('sample', () => {
  test.each([
    [false, 0, [0, 0]],
    [false, 0.01, [45, 940995540]],
    [false, 0.4, [1982, 24475131]],
    [false, 0.7, [3479, 193838738]],
    [false, 1, [5000, 447156093]],
    [true, 0, [0, 0]],
    [true, 0.01, [42, 511992127]],
    [true, 0.4, [2005, 193514592]],
    [true, 0.7, [3500, 835262150]],
    [true, 3, [15027, 156421326]],
    [true, 40, [200158, 997320758]],
    [true, 55.5, [277985, 198109749]],
  ])("picks Spark's records with replacement %s and the fraction %d", async (withReplacement, fraction, expected) => {
    expect(digest(await many.sample(withReplacement, fraction, 7).collect())).toEqual(expected);
  });

  test('takes any 64-bit seed as a bigint', async () => {
    expect(await twenty.sample(false, 0.5, 2n ** 63n - 1n).collect()).toEqual([2, 3, 4, 8, 9, 11, 17]);
  });

  test('with no seed, gives one RDD the same records in every action, and another RDD others', async () => {
    const half = many.sample(false, 0.5);
    expect(await half.collect()).toEqual(await half.collect());
    expect(await half.collect()).not.toEqual(await many.sample(false, 0.5).collect());
  });

  test('refuses bad arguments by name', () => {
    expect(() => twenty.sample(false, 5)).toThrow(/from 0 to 1, but got 5.*takeSample/);
    expect(() => twenty.sample(true, -1)).toThrow(/fraction of 0 or more/);
    expect(() => twenty.sample(true, NaN)).toThrow(/fraction of 0 or more/);
    expect(() => twenty.sample(false, 0.5, 0.5)).toThrow(/whole number as its seed/);
    expect(() => twenty.sample(0.5 as never, 1)).toThrow(/withReplacement/);
  });
});

describe('randomSplit', () => {
  test("makes Spark's splits", async () => {
    expect(await Promise.all(twenty.randomSplit([1, 2, 1], 11).map((split) => split.collect()))).toEqual([
      [0, 1, 9, 10, 12],
      [2, 3, 4, 6, 8, 11, 13, 15, 16, 17, 19],
      [5, 7, 14, 18],
    ]);
  });

  test('with no seed, puts every record in exactly one split', async () => {
    const splits = await Promise.all(many.randomSplit([0.1, 0, 0.2, 0.7]).map((split) => split.collect()));
    expect(splits[1]).toEqual([]);
    expect(splits.flat().sort((a, b) => a - b)).toEqual(await many.collect());
  });

  test.each([[[]], [[0, 0]], [[2, -1]], [[1, NaN]]])('refuses the weights %j', (weights) => {
    expect(() => twenty.randomSplit(weights)).toThrow(/none negative and not all 0/);
  });
});

describe('takeSample', () => {
  test("gives Spark's records in Spark's order", async () => {
    expect(await twenty.takeSample(false, 5, 3)).toEqual([3, 13, 6, 17, 11]);
    expect(await twenty.takeSample(true, 5, 3)).toEqual([12, 19, 12, 8, 11]);
    expect(digest(await many.takeSample(false, 300, 3))).toEqual([300, 11854983]);
    expect(digest(await many.takeSample(true, 300, 3))).toEqual([300, 777936647]);
  });

  test('asked for more than there is, shuffles it all or repeats records', async () => {
    const shuffled = [2, 4, 0, 11, 10, 3, 9, 19, 15, 13, 18, 7, 17, 16, 12, 1, 5, 6, 8, 14];
    expect(await twenty.takeSample(false, 25, 3)).toEqual(shuffled);
    expect(digest(await twenty.takeSample(true, 2000, 3))).toEqual([2000, 180369943]);
  });

  test('gives nothing from an empty RDD', async () => {
    expect(await sc.emptyRDD().takeSample(true, 3)).toEqual([]);
  });

  test.each([-1, 0.5])('refuses the count %d', async (count) => {
    await expect(twenty.takeSample(false, count)).rejects.toThrow(/whole number of records/);
  });
});

describe('sampling by key', () => {
  test.each([
    ['sampleByKey', false, 0.5, [712, 983133614]],
    ['sampleByKey', true, 0.5, [647, 386466146]],
    ['sampleByKey', false, 0, [458, 751512246]],
    ['sampleByKeyExact', false, 0.5, [700, 862384762]],
    ['sampleByKeyExact', true, 0.5, [700, 929376582]],
    ['sampleByKeyExact', false, 0, [450, 588378236]],
    ['sampleByKeyExact', true, 0, [450, 252244434]],
  ] as const)("%s picks Spark's records with replacement %s and a fraction %d", async (method, flag, rare, picks) => {
    expect(digest(await keyed[method](flag, { rare, common: 0.1 }, 5).values().collect())).toEqual(picks);
  });

  test('a fraction of 0 with replacement, on which Spark fails, drops the key', async () => {
    const counts = await keyed.sampleByKey(true, { rare: 0, common: 0.1 }, 5).countByKey();
    expect([...counts.keys()]).toEqual(['common']);
  });

  test('an object names number keys, and a Map names tuple keys', async () => {
    const byNumber = await many
      .keyBy((n) => n % 2)
      .sampleByKeyExact(false, { 0: 0.01, 1: 0.0001 })
      .countByKey();
    expect([byNumber.get(0), byNumber.get(1)]).toEqual([25, 1]);
    const byTuple = twenty.keyBy(() => ['a', 1]).sampleByKeyExact(false, new Map([[['a', 1], 0.5]]));
    expect(await byTuple.count()).toBe(10);
  });

  test.each(['sampleByKey', 'sampleByKeyExact'] as const)('%s keeps the partitioner', (method) => {
    const sampled = keyed.partitionBy(new HashPartitioner(2))[method](false, { rare: 1, common: 1 });
    expect(sampled.partitioner()).toEqual(new HashPartitioner(2));
  });

  test.each(['sampleByKey', 'sampleByKeyExact'] as const)('%s names a key with no fraction', async (method) => {
    const sampled = keyed[method](false, { common: 0.1 });
    await expect(sampled.count()).rejects.toThrow(`${method} has no fraction for the key 'rare'`);
  });
});
