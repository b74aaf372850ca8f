import { expect, test, vi } from 'vitest';
import type { Task, TaskSuccess } from '../../../engine/core/executor/task.js';
import type { NarrowDependency } from '../../../engine/core/lineage/dependency.js';
import type { Block, MapOutput } from '../../../engine/core/shuffle/block.js';
import { context } from '../../fixtures/contexts.js';

const sc = context('inline');
const add = (a: number, b: number): number => a + b;

/** The tasks of `work`, with what each gave. */
async function tasksOf<R>(work: () => Promise<R>) {
  const run = vi.spyOn(sc.engine.backend, 'run');
  try {
    const result = await work();
    const tasks = run.mock.calls.map(([task]) => task);
    return { result, tasks, results: run.mock.settledResults.map(({ value }) => value as TaskSuccess) };
  } finally {
    run.mockRestore();
  }
}

const blocksOf = ({ lineage }: Task): Block[] =>
  lineage.flatMap(({ work, data }) => (work.kind === 'shuffle' ? (data as Block[]) : []));

test('what a map task tells the driver does not grow with its empty buckets', async () => {
  const told = async (partitions: number): Promise<number> => {
    const { result, results } = await tasksOf(() =>
      sc.range(0, 5, 1, 1).keyBy(Number).partitionBy(partitions).lookup(3),
    );
    expect(result).toEqual([3]);
    return (results[0].output as MapOutput).index.length;
  };
  expect(await told(20_000)).toBe(await told(5));
});

test('a reducer gets only the blocks that hold something, in order, and in few buffers', async () => {
  const pairs = sc.range(0, 128, 1, 128).keyBy((n) => (n % 4 === 0 ? 1 : 2));
  const { result, tasks } = await tasksOf(() => pairs.reduceByKey(add, 4).collect());
  expect(result.flat()).toEqual([1, 1984, 2, 6144]);
  const read = tasks.slice(128).map(blocksOf);
  expect(read.map((blocks) => blocks.length)).toEqual([0, 32, 96, 0]);
  expect(read[1].map(({ from }) => from)).toEqual(Array.from({ length: 32 }, (_, i) => 4 * i));
  expect(new Set(read[2].map(({ memory }) => memory)).size).toBeLessThan(10);
});

test('each task of zipWithIndex reads one number, and not the size of every partition', async () => {
  const kept = sc.range(0, 100, 1, 40).filter((n) => n % 10 < 3);
  const { result, results } = await tasksOf(() => kept.zipWithIndex().collect());
  expect(result).toEqual((await kept.collect()).map((n, i) => [n, i]));
  expect(results.reduce((sum, { metrics }) => sum + metrics.shuffleRead.records, 0)).toBe(2 * 40);
  expect(await sc.emptyRDD().zipWithIndex().collect()).toEqual([]);
});

test('a task of a union of many RDDs asks only the one that it reads', async () => {
  const parts = Array.from({ length: 40 }, (_, i) => (i % 5 === 0 ? sc.emptyRDD<number>() : sc.range(i, i + 2, 1, 2)));
  const union = sc.union(parts);
  const asked = union.node.dependencies.map((dependency) => vi.spyOn(dependency as NarrowDependency, 'getParents'));
  expect(await union.collect()).toEqual(parts.flatMap((_, i) => (i % 5 === 0 ? [] : [i, i + 1])));
  for (const [i, { mock }] of asked.entries()) expect(new Set(mock.calls.flat()).size).toBe(i % 5 === 0 ? 0 : 2);
});

test('a union of many RDDs that are placed alike merges their partitions in order', async () => {
  const parts = Array.from({ length: 12 }, (_, i) =>
    sc
      .parallelize([0, 1], 1)
      .mapToPair((key) => [key, i])
      .partitionBy(2),
  );
  const inOrder = [...parts.keys()];
  expect(await sc.union(parts).values().glom().collect()).toEqual([inOrder, inOrder]);
});
