// biome-ignore-all lint/suspicious/useIterableCallbackReturn: these are the slips under test
import { describe, expect, test } from 'vitest';
import { context, watch } from '../../fixtures/contexts.js';

const sc = context('inline');
const numbers = sc.parallelize([3, 10, 2], 2);
const pairs = sc.parallelize(
  [
    ['a', 2],
    ['b', 9],
    ['c', 1],
    ['a', 5],
  ],
  2,
);

describe('a function of one parameter gives a key', () => {
  const second = (pair) => pair[1];

  test('to the actions that take an order', async () => {
    expect(await pairs.top(2, second)).toEqual([
      ['b', 9],
      ['a', 5],
    ]);
    expect(await pairs.takeOrdered(1, ([, n]) => [-n])).toEqual([['b', 9]]);
    expect([await pairs.max(second), await pairs.min(second)]).toEqual([
      ['b', 9],
      ['c', 1],
    ]);
    expect(await numbers.map(String).max(parseInt)).toBe('10');
  });

  test('to the transformations that take one', async () => {
    const keyed = numbers.keyBy(String);
    expect(await keyed.sortByKey(Number).values().collect()).toEqual([2, 3, 10]);
    expect(await keyed.sortByKey(Number, false).values().take(1)).toEqual([10]);
    expect(await keyed.repartitionAndSortWithinPartitions(1, Number).values().collect()).toEqual([2, 3, 10]);
    expect(await keyed.filterByRange('3', '10', Number).values().collect()).toEqual([3, 10]);
    expect(await pairs.topByKey(1, (n) => -n).lookup('a')).toEqual([[2]]);
  });

  test('and one whose length hides its parameters is known by what it does', async () => {
    expect(await numbers.max((...both) => (both[0] < both[1] ? -1 : 1))).toBe(10);
    expect(await numbers.top(2, (a, b = 0) => a - b)).toEqual([10, 3]);
    expect(await pairs.max(([, a], [, b] = []) => a - b)).toEqual(['b', 9]);
    expect(await pairs.max((...args) => second(...args))).toEqual(['b', 9]);
    expect(await pairs.min(([, n], scale = -1) => n * scale)).toEqual(['b', 9]);
  });

  test('but one with an unused second parameter is refused, where a careless comparator is not', async () => {
    const words = sc.parallelize(['a', 'ccc', 'bb'], 2);
    await expect(words.max((word, _) => word.length)).rejects.toThrow('pass (x) => fn(x)');
    await expect(words.top(1, Buffer.byteLength)).rejects.toThrow('pass (x) => fn(x)');
    const nullsLast = (a, b) => (a === null ? 1 : b === null ? -1 : a - b);
    expect(await sc.parallelize([null, 2, 1]).takeOrdered(3, nullsLast)).toEqual([1, 2, null]);
    expect(await numbers.top(3, (_a, _b) => Math.random() - 0.5)).toHaveLength(3);
  });
});

const descending = (a, b) => b - a;
const numbered = (n, index) => n * index;

test.for(
  [
    [() => numbers.sortBy((a, b) => b - a), 'sortByKey(comparator)'],
    [() => numbers.sortBy(descending), 'sortByKey(comparator)'],
    [() => numbers.reduce((a, b) => a + b, 100), 'fold(zero, fn)'],
    [() => numbers.map((n, place) => (place ? n : 0)), 'zipWithIndex'],
    [() => numbers.filter((_, i) => i > 0), 'its parameter i is always undefined'],
    [() => numbers.map(numbered), 'zipWithIndex'],
    [() => pairs.map((key, value) => key + value), '([key, value]) =>'],
    [() => numbers.mapPartitions((all, i) => (i === 0 ? [] : all)), 'mapPartitionsWithIndex'],
    [() => numbers.fold(0, (sum, n, i) => sum + n * i), 'two arguments'],
    [
      () =>
        pairs.reduceByKey((a, b) => {
          a.n += b.n;
        }),
      'must then return it',
    ],
    [
      () =>
        pairs.reduceByKey((a, b) => {
          if (a > b) return a;
        }),
      'must then return it',
    ],
    [
      () =>
        pairs.aggregateByKey(
          [],
          (all, n) => all.push(n),
          (a, b) => a.concat(b),
        ),
      'must then return it',
    ],
    [
      () =>
        numbers.filter((n) => {
          n > 2;
        }),
      'returns nothing',
    ],
    [
      () =>
        numbers.map((n) => {
          n * 2;
        }),
      'returns nothing',
    ],
    [() => numbers.count((n) => n > 2), 'Call filter'],
    [() => pairs.sortByKey(true, 2, (key) => key.length), 'Put it first'],
  ].map(([call, advice]) => [String(call).replace(/\s+/g, ' '), call, advice]),
)('%s is warned of once, with its line and the way out', async ([, call, advice]) => {
  const { warnings } = await watch(sc, () => Promise.all([call(), call()]));
  expect(warnings).toEqual([expect.stringMatching(/slips\.test\.ts:\d+: /)]);
  expect(warnings[0]).toContain(advice);
});

test('functions that are right cause no noise', async () => {
  const scaled = (n, factor) => n * (factor ?? 1);
  const tagged = (n, index) => (index === undefined ? n : `${index}:${n}`);
  const head = (text, index) => text.slice(0, index);
  const parserFor = () => (text, radix) => parseInt(text, radix);
  const seen = sc.accumulator(0);
  const { result, warnings } = await watch(sc, () =>
    numbers
      .map(parseInt)
      .map(scaled)
      .map(tagged)
      .map(String)
      .map(head)
      .map(parserFor())
      .map((n, _unused) => n)
      .sortBy(scaled)
      .keyBy(() => 0)
      .reduceByKey(Math.max)
      .reduceByKey((a, b) => {
        if (a > b) return a;
        else return b;
      })
      .reduceByKey((a, b) => {
        try {
          return a + b;
        } catch (cause) {
          throw new Error('no sum', { cause });
        }
      })
      .map(([, n]) => {
        seen.add(n);
      })
      .count(),
  );
  expect([result, seen.value, warnings]).toEqual([1, 10, []]);
});
