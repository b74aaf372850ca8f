import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StatCounter } from '../../../../engine/core/rdd/statistics/counter.js';
import { contextForFile } from './context.js';

const sc = contextForFile();

const figures = (of: StatCounter) => [of.count(), of.mean(), of.sum(), of.min(), of.max(), of.variance()];
const near = (values: number[]) => values.map((value) => (Number.isFinite(value) ? expect.closeTo(value, 6) : value));

test.each([
  [
    [2.5, -1, 7, 7, 100.25, 0, 3],
    [7, 16.964285714285715, 118.75, -1, 100.25, 1164.2576530612243, 1358.3005952380952],
  ],
  [[], [0, 0, 0, Infinity, -Infinity, NaN, NaN]],
  [[4], [1, 4, 4, 4, 4, 0, NaN]],
  [
    [1, NaN],
    [2, NaN, NaN, NaN, NaN, NaN, NaN],
  ],
  [
    [1, Infinity],
    [2, Infinity, Infinity, 1, Infinity, NaN, NaN],
  ],
  [
    [1e9 + 4, 1e9 + 7, 1e9 + 13, 1e9 + 16],
    [4, 1e9 + 10, 4e9 + 40, 1e9 + 4, 1e9 + 16, 22.5, 30],
  ],
])("stats of %o gives Spark's figures", async (numbers, expected) => {
  const stats = await sc.parallelize(numbers, 3).stats();
  expect([...figures(stats), stats.sampleVariance()]).toEqual(near(expected));
});

test("stats gives a StatCounter that prints as Spark's does", async () => {
  const stats = await sc.parallelize([2.5, -1, 7, 7, 100.25, 0, 3], 3).stats();
  expect(stats).toBeInstanceOf(StatCounter);
  expect(String(stats)).toBe('(count: 7, mean: 16.964286, stdev: 34.121220, max: 100.250000, min: -1.000000)');
  expect([stats.popStdev(), stats.sampleStdev()]).toEqual(near([34.121219982017415, 36.8551298361313]));
});

test('merged counters agree with the definitions, however the numbers were split', () => {
  const part = fc.array(fc.integer({ min: -1000, max: 1000 }));
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      const all = parts.flat();
      fc.pre(all.length > 0);
      const sum = all.reduce((a, b) => a + b);
      const mean = sum / all.length;
      const variance = all.reduce((total, n) => total + (n - mean) ** 2, 0) / all.length;
      const merged = parts.reduce((counter, numbers) => counter.merge(new StatCounter(numbers)), new StatCounter());
      expect(figures(merged)).toEqual(near([all.length, mean, sum, Math.min(...all), Math.max(...all), variance]));
    }),
  );
});

test('a counter can be merged with itself, and its copy does not follow it', () => {
  const counter = new StatCounter([1, 3]);
  const copy = counter.copy();
  expect(figures(counter.merge(counter))).toEqual([4, 2, 8, 1, 3, 1]);
  expect(copy.count()).toBe(2);
});

test('a record that is not a number is named', async () => {
  const mixed = sc.parallelize([1, '2'] as number[]);
  await expect(mixed.stats()).rejects.toThrow(/needs an RDD of numbers, but found '2'/);
});
