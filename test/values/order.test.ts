import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare } from '../../engine/values/order.js';
import { keepLargest, smallest } from '../../engine/values/smallest.js';
import { context } from '../fixtures/contexts.js';
import { Badge } from '../fixtures/keys.js';

const sc = context('inline');

test.for<[string, unknown[]]>([
  ['numbers and bigints', [Number.NEGATIVE_INFINITY, -3n, -0.5, 0, 2, 10n, 2 ** 53, 2n ** 53n + 1n, Number.NaN]],
  ['strings, by code unit', ['', '\0', '10', '9', 'B', 'a', 'a\0', 'é', '\ud800', '😀', '\ue000', '\uffff']],
  ['dates', [new Date(-1), new Date(2), new Date(10)]],
  ['tuples', [[], [1], [1, 'a'], [1, 'b'], [2], [10, 'a']]],
  ['instances with compareTo', [new Badge(-1), new Badge(2), new Badge(10)]],
])('%s have their natural order in every operator that orders', async ([, sorted]) => {
  const rdd = sc.parallelize([...sorted.slice(2), ...sorted.slice(0, 2)].reverse(), 2);
  expect(await rdd.sortBy((key) => key).collect()).toEqual(sorted);
  expect(await rdd.sortBy((key) => key, false).take(99)).toEqual(sorted.toReversed());
  expect([await rdd.min(), await rdd.max()]).toEqual([sorted[0], sorted.at(-1)]);
  expect([await rdd.takeOrdered(2), await rdd.top(1)]).toEqual([sorted.slice(0, 2), sorted.slice(-1)]);
});

test.for<[unknown[], RegExp]>([
  [[1, '1'], /1 and '1'|'1' and 1/],
  [[{ a: 1 }, { a: 2 }], /{ a: \d } and { a: \d }/],
  [[undefined, 3], /undefined and 3|3 and undefined/],
  [[null, 'a'], /null and 'a'|'a' and null/],
  [[new Date(0), 0], /1970.* and 0|0 and 1970/],
  [[[1], ['a']], /1 and 'a'|'a' and 1/],
])('ordering %o is an error that names the two values', async ([keys, names]) => {
  for (const partitions of [1, 2]) {
    const rdd = sc.parallelize(keys, partitions);
    const sorted = rdd.sortBy((key) => key);
    await expect(sorted.take(1)).rejects.toThrow(names);
    await expect(sorted.collect()).rejects.toThrow(names);
    await expect(rdd.top(1)).rejects.toThrow(names);
    await expect(rdd.min()).rejects.toThrow(names);
  }
});

test('a comparator that returns a boolean is refused', async () => {
  const greater = (a: number, b: number) => (a > b) as unknown as number;
  await expect(sc.range(0, 4).keyBy(Number).sortByKey(greater).collect()).rejects.toThrow('must return a negative');
});

test('the bounded selections agree with a stable sort', () => {
  const byKey = (a: number[], b: number[]): number => a[0] - b[0];
  fc.assert(
    fc.property(fc.array(fc.nat(20), { maxLength: 300, size: 'max' }), fc.nat(40), (keys, n) => {
      const items = keys.map((key, i) => [key, i]);
      expect(smallest(items, n, byKey)).toEqual(items.toSorted(byKey).slice(0, n));
      const heap = keys.reduce((kept: number[], key) => keepLargest(kept, key, n, compare), []);
      expect(heap.sort(compare).reverse()).toEqual(keys.toSorted(compare).reverse().slice(0, n));
    }),
  );
});
