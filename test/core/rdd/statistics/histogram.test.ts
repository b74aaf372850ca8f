import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contextForFile } from './context.js';

const sc = contextForFile();
const tenths = sc.range(0, 100, 1, 3).map((n) => n / 10);
const awkward = sc.parallelize([-Infinity, -1, 0, 1, 1, 5, 10, 11, Infinity, NaN], 3);

test("a number of buckets gives Spark's edges, to the last digit, and its counts", async () => {
  expect(await tenths.histogram(3)).toEqual([
    [0, 3.3000000000000003, 6.6000000000000005, 9.9],
    [33, 33, 34],
  ]);
  expect((await tenths.histogram(7))[1]).toEqual([15, 14, 14, 14, 14, 14, 15]);
});

test('numbers that are all equal share one bucket', async () => {
  expect(await sc.parallelize([4, 4], 2).histogram(5)).toEqual([[4, 4], [2]]);
});

test.each([
  { edges: [0, 1, 10], even: false, counts: [1, 4] },
  { edges: [-Infinity, 0, Infinity], even: false, counts: [2, 7] },
  { edges: [0, 5, NaN], even: false, counts: [3, 5] },
  { edges: [0, 5, 10], even: false, counts: [3, 2] },
  { edges: [0, 5, 10], even: true, counts: [3, 2] },
])("the edges $edges give Spark's counts (even: $even)", async ({ edges, even, counts }) => {
  expect(await awkward.histogram(edges, even)).toEqual(counts);
});

test('a bucket holds its lower edge, and the last its upper edge too', async () => {
  const small = fc.integer({ min: -10, max: 10 });
  await fc.assert(
    fc.asyncProperty(fc.array(small), fc.uniqueArray(small, { minLength: 2 }), async (numbers, edges) => {
      edges.sort((a, b) => a - b);
      const holds = (i: number, n: number) =>
        n >= edges[i] && (i === edges.length - 2 ? n <= edges[i + 1] : n < edges[i + 1]);
      const counts = edges.slice(1).map((_, i) => numbers.filter((n) => holds(i, n)).length);
      expect(await sc.parallelize(numbers, 2).histogram(edges)).toEqual(counts);
    }),
    { numRuns: 40 },
  );
});

test('buckets that cannot be made are refused with the cause', async () => {
  await expect(tenths.histogram(0)).rejects.toThrow(/whole number of buckets/);
  await expect(tenths.histogram([1])).rejects.toThrow(/two or more edges/);
  await expect(tenths.histogram([2, 1])).rejects.toThrow(/ascending order/);
  await expect(awkward.histogram(2)).rejects.toThrow(/NaN or an infinity/);
  await expect(sc.emptyRDD<number>().histogram(2)).rejects.toThrow(/is empty/);
});
