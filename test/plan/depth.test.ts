import { expect, test } from 'vitest';
import type { RDD } from '../../engine/index.js';
import { context } from '../fixtures/contexts.js';

const DEPTH = 5000;
/** The driver's thread has the smallest stack. */
const sc = context('inline');

type Pairs = RDD<[number, number]>;

function deep(step: (rdd: Pairs, one: Pairs) => Pairs): Pairs {
  const one = sc.parallelize([[0, 1]], 1);
  let rdd = one;
  for (let level = 0; level < DEPTH; level++) rdd = step(rdd, one);
  return rdd;
}

const next = ([key, n]: [number, number]): [number, number] => [key, n + 1];
const add = (a: number, b: number): number => a + b;
function* nextOfAll(pairs: Iterable<[number, number]>): Generator<[number, number]> {
  for (const pair of pairs) yield next(pair);
}

test.for<[string, (rdd: Pairs, one: Pairs) => Pairs]>([
  ['maps', (rdd) => rdd.map(next)],
  ['mapPartitions', (rdd) => rdd.mapPartitions(nextOfAll)],
  ['unions', (rdd, one) => rdd.union(one)],
  ['shuffles', (rdd) => rdd.map(next).reduceByKey(add)],
  ['caches', (rdd) => rdd.map(next).cache()],
])('a lineage of 5,000 %s runs and can be printed', async ([, step]) => {
  const rdd = deep(step);
  expect(await rdd.values().coalesce(1).sum()).toBe(DEPTH + 1);
  expect(rdd.toDebugString().split('\n').length).toBeGreaterThan(DEPTH);
});
