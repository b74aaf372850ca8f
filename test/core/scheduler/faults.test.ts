import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type SparkContext, StorageLevel, TaskContext } from '../../../engine/index.js';
import { context, localDirectory, watch } from '../../fixtures/contexts.js';
import { build, type Pairs, type Pipeline, pipelines } from '../../fixtures/pipelines.js';
import { harmSome, roll } from '../../fixtures/sabotage.js';

/** An exit is rare, since a new thread takes as long to start as many programs take to run. */
function strike(luck: number, directory: string): void {
  if (luck % 200 === 0) process.exit(1);
  if (luck % 20 === 1) throw new Error('bad luck');
  if (luck % 20 === 2) harmSome(directory, luck);
}

/** Runs two actions, with a step after each of the pipeline's that counts records and, given a seed, causes faults. */
async function run(sc: SparkContext, pipeline: Pipeline, cached: number, seed?: number) {
  const directory = localDirectory(sc);
  const seen = sc.longAccumulator();
  const between = (rdd: Pairs, place: number): Pairs => {
    const counted = rdd.mapPartitionsWithIndex(function* (index, pairs) {
      const attempt = TaskContext.get()?.attemptNumber() ?? 0;
      const luck = seed === undefined || attempt > 1 ? -1 : roll(seed, place, index, attempt);
      const at = roll(luck) % 6;
      let count = 0;
      for (const pair of pairs) {
        if (count++ === at) strike(luck, directory);
        seen.add(place + 1);
        yield pair;
      }
      if (count <= at) strike(luck, directory);
    }, true);
    return cached & (1 << place) ? counted.persist(StorageLevel.MEMORY_AND_DISK) : counted;
  };
  const { rdd, expected, answerOf } = build(sc, pipeline, between);
  expect(answerOf(await rdd.collect())).toBe(expected);
  if (seed !== undefined) harmSome(directory, seed);
  expect(answerOf(await rdd.collect())).toBe(expected);
  return [seen.count, seen.sum];
}

test('throws, thread exits and lost blocks change no answer and no accumulator', { timeout: 300_000 }, async () => {
  const calm = context('inline');
  const stormy = context('local[2,4]', { 'kindling.memory': '1' });
  const property = fc.asyncProperty(
    pipelines(16, 6, 2, 3),
    fc.noBias(fc.nat(15)),
    fc.noBias(fc.nat()),
    async (pipeline, cached, seed) => {
      const shuffled = { ...pipeline, steps: [{ name: 'partitionBy', n: 2 }, ...pipeline.steps] };
      const [exact, actual] = await Promise.all([run(calm, shuffled, cached), run(stormy, shuffled, cached, seed)]);
      expect(actual).toEqual(exact);
    },
  );
  const { retries } = await watch(stormy, () =>
    fc.assert(property, { numRuns: Number(process.env.RUNS ?? 50), endOnFailure: true }),
  );
  for (const fault of ['bad luck', 'thread ended', 'cannot be read', 'is damaged']) {
    expect(retries.filter((reason) => reason.includes(fault)).length, fault).toBeGreaterThan(1);
  }
});
