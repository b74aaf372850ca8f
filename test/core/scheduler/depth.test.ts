import { expect, test } from 'vitest';
import type { RDD } from '../../../engine/index.js';
import { context } from '../../fixtures/contexts.js';

type Pairs = RDD<[number, number]>;

const DEPTH = 5000;
/** The driver's thread has the smallest stack. */
const sc = context('inline');
const one = sc.parallelize([[0, 1]], 1);

function deep(step: (rdd: Pairs) => Pairs): Pairs {
  let rdd: Pairs = one;
  for (let level = 0; level < DEPTH; level++) rdd = step(rdd);
  return rdd;
}

const next = ([key, n]: [number, number]): [number, number] => [key, n + 1];
const add = (a: number, b: number): number => a + b;
function* nextOfAll(pairs: Iterable<[number, number]>): Generator<[number, number]> {
  for (const pair of pairs) yield next(pair);
}

test.for<[string, (rdd: Pairs) => Pairs]>([
  ['maps', (rdd) => rdd.map(next)],
  ['mapPartitions', (rdd) => rdd.mapPartitions(nextOfAll)],
  ['shuffles', (rdd) => rdd.map(next).reduceByKey(add)],
  ['caches', (rdd) => rdd.map(next).cache()],
])('a lineage of 5,000 %s runs and can be printed', async ([, step]) => {
  const rdd = deep(step);
  expect(await rdd.collect()).toEqual([[0, DEPTH + 1]]);
  expect(rdd.toDebugString().split('\n').length).toBeGreaterThan(DEPTH);
});

test('a lineage of 5,000 unions gives its deepest and its newest partition', async () => {
  const rdd = deep((rdd) => rdd.map(next).union(one));
  expect(await rdd.collectPartitions([0, DEPTH])).toEqual([[[0, DEPTH + 1]], [[0, 1]]]);
});
