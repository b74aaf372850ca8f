import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { StorageLevel, TaskContext } from '../../../engine/index.js';
import { context, filesBelow, localDirectory, rejection, watch } from '../../fixtures/contexts.js';
import { HARMS, harm } from '../../fixtures/sabotage.js';

const attempt = (): number => TaskContext.get()?.attemptNumber() ?? 0;
/** With no memory for blocks, each is a file. */
const onDisk = (master: string) => context(master, { 'kindling.memory': '1' });
const sc = context('local[2,3]', { 'kindling.threadHeap': '32m' });

test('only the attempt that succeeds counts towards accumulators', async () => {
  const seen = sc.accumulator(0);
  const flaky = sc.range(0, 10, 1, 2).map((n) => {
    seen.add(1);
    if (n % 5 === 4 && attempt() < 2) throw new Error('not yet');
    return n;
  });
  const { result, retries } = await watch(sc, () => flaky.sum());
  expect([result, seen.value, retries.length]).toEqual([45, 10, 4]);
});

test.for([
  ['local[1,3]', {}, 3],
  ['inline', { 'spark.task.maxFailures': 2 }, 2],
  ['inline', {}, 1],
] as const)('a task that always fails on %s with %o is tried %i times', async ([master, settings, tries]) => {
  const failing = context(master, settings)
    .range(0, 1, 1, 1)
    .map(() => {
      throw new Error(`try ${attempt() + 1}`);
    });
  await expect(failing.count()).rejects.toThrow(`try ${tries}`);
});

function hoard(): number {
  const kept: number[][] = [];
  while (kept.length < 1e9) kept.push(new Array(1000).fill(kept.length));
  return kept.length;
}

test('a thread that runs out of heap is replaced, and its task is tried again', async () => {
  const greedy = sc.range(0, 2).map((n) => (n === 0 && attempt() === 0 ? hoard() : n));
  const { result, retries } = await watch(sc, () => greedy.collect());
  expect(result).toEqual([0, 1]);
  expect(retries).toEqual([expect.stringMatching(/ran out of heap.*kindling\.threadHeap/)]);
});

test('a thread that exits fails the job when no tries are left, and the context goes on', async () => {
  const single = context('local');
  await expect(single.range(0, 1).foreach(() => process.exit(3))).rejects.toThrow('A worker thread ended');
  expect(await single.range(0, 4).count()).toBe(4);
});

test.for(HARMS)('after one block suffers a %s, only its own task runs again', async (how) => {
  const sc = onDisk('inline');
  const moved = sc.range(0, 12, 1, 4).keyBy(Number).partitionBy(1).keys();
  const first = await moved.collect();
  harm(filesBelow(localDirectory(sc))[2], how, 20);
  expect(await watch(sc, () => moved.collect())).toMatchObject({ result: first, tasks: 2 });
});

test('a job survives the loss of its whole temporary directory', async () => {
  const sc = onDisk('inline');
  const sorted = sc.range(0, 50, 1, 3).repartition(4).persist(StorageLevel.DISK_ONLY).sortBy(Number);
  const first = await sorted.collect();
  rmSync(localDirectory(sc), { recursive: true });
  expect(await sorted.collect()).toEqual(first);
});

test('any number of damaged blocks are made again, though several tasks meet each one', async () => {
  const sc = onDisk('local[2]');
  const moved = sc.range(0, 80, 1, 40).keyBy(Number).partitionBy(2).keys();
  await moved.count();
  for (const file of filesBelow(localDirectory(sc))) harm(file, 'cut');
  expect(await moved.sum()).toBe(3160);
});

test('a block that is lost as often as it is made fails the job, and does not hang it', async () => {
  const sc = onDisk('inline');
  const directory = localDirectory(sc);
  const doomed = sc
    .range(0, 4, 1, 1)
    .repartition(1)
    .mapPartitions((records) => {
      for (const file of filesBelow(directory)) rmSync(file);
      return records;
    });
  expect((await rejection(doomed.count())).message).toMatch(/The temporary file .* cannot be read/);
});

test.for(['swallows', 'wraps'])('a function that %s errors of its input cannot hide a lost block', async (habit) => {
  const sc = onDisk('inline');
  const careful = sc
    .range(0, 12, 1, 3)
    .repartition(1)
    .mapPartitions(function* (records) {
      try {
        yield* records;
      } catch (cause) {
        if (habit === 'wraps') throw new Error('reading failed', { cause });
      }
    });
  await careful.count();
  rmSync(filesBelow(localDirectory(sc))[1]);
  expect(await careful.sum()).toBe(66);
});

test('a cached partition adds to accumulators once, even if it is made from another cached one', async () => {
  const sc = onDisk('inline');
  const seen = sc.accumulator(0);
  const counted = () => sc.range(0, 5, 1, 1).filter(() => seen.add(1) ?? true);
  const both = counted().union(counted().cache()).coalesce(1).cache();
  expect([await both.count(), await both.count(), seen.value]).toEqual([10, 10, 10]);
});
