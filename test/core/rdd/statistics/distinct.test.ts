import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HyperLogLog } from '../../../../engine/core/rdd/statistics/hyperloglog.js';
import { contextForFile } from './context.js';

const sc = contextForFile();

test.each([
  { distinct: 10, spark: 10 },
  { distinct: 100, spark: 99 },
  { distinct: 1000, spark: 1006 },
  { distinct: 100_000, spark: 98873 },
])("the estimate for $distinct numbers is within two standard errors of Spark's", async ({ distinct, spark }) => {
  const estimate = await sc.range(0, distinct, 1, 3).countApproxDistinct(0.05);
  expect(Math.abs(estimate - spark) / distinct).toBeLessThan(0.1);
});

test.each([200, 1000, 5000])('over many sets of %d strings, the error is unbiased and as small as asked', (size) => {
  const errors = Array.from({ length: 100 }, (_, set) => {
    // The precision that a relative error of 0.05 asks for.
    const sketch = new HyperLogLog(9);
    for (let i = 0; i < size; i++) sketch.add(`${set}.${i}`);
    return sketch.count() / size - 1;
  });
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  expect(Math.abs(mean(errors))).toBeLessThan(0.015);
  expect(Math.sqrt(mean(errors.map((error) => error ** 2)))).toBeLessThan(0.055);
});

test('the estimate does not depend on how the values were split', () => {
  const sketchOf = (values: number[]) => values.reduce((sketch, value) => sketch.add(value), new HyperLogLog(6));
  fc.assert(
    fc.property(fc.array(fc.array(fc.nat(500), { maxLength: 300, size: 'max' }), { maxLength: 4 }), (parts) => {
      const merged = parts.map(sketchOf).reduce((a, b) => a.merge(b), sketchOf([]));
      expect(merged.count()).toBe(sketchOf(parts.flat()).count());
    }),
  );
});

test('a few values are counted exactly, by key equality', async () => {
  const values = [1, '1', 0, -0, NaN, NaN, [1, 'a'], [1, 'a'], { a: 1, b: 2 }, { b: 2, a: 1 }];
  expect(await sc.parallelize(values, 4).countApproxDistinct()).toBe(6);
  expect(await sc.emptyRDD().countApproxDistinct()).toBe(0);
});

test('each key gets an estimate of its own', async () => {
  const visits = sc.range(0, 40_000, 1, 4).mapToPair((n) => (n % 2 ? ['busy', n] : ['quiet', n % 14]));
  const estimates = visits.countApproxDistinctByKey(0.01, 3);
  const byKey = await estimates.collectAsMap();
  expect(estimates.getNumPartitions()).toBe(3);
  expect(byKey.get('quiet')).toBe(7);
  expect(Math.abs(Number(byKey.get('busy')) - 20_000)).toBeLessThan(600);
});

test.each([0, 0.000017, -1, NaN])('refuses the relative error %d', async (error) => {
  await expect(sc.range(0, 1).countApproxDistinct(error)).rejects.toThrow(/relative error above/);
});
