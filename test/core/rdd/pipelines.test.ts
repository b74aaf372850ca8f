import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { SparkContext } from '../../../engine/index.js';
import { context, watch } from '../../fixtures/contexts.js';
import { build, type Pipeline, pipelines } from '../../fixtures/pipelines.js';

async function agreesWithModel(sc: SparkContext, pipeline: Pipeline): Promise<void> {
  const { rdd, rows, ordered, expected, answerOf } = build(sc, pipeline);
  if (ordered) expect(answerOf(await rdd.take(3))).toBe(rows.slice(0, 3).join(' '));
  expect(answerOf(await rdd.collect())).toBe(expected);
  // The second action reads the caches and shuffles that the first one left.
  expect(await rdd.values().sum()).toBe(rows.reduce((sum, [, value]) => sum + value, 0));
}

test.for([
  ['inline', 50],
  ['local', 8],
  ['local[3]', 15],
] as const)('random pipelines equal the array model on %s', async ([master, numRuns]) => {
  const sc = context(master);
  await fc.assert(
    fc.asyncProperty(pipelines(40, 12, 6), (pipeline) => agreesWithModel(sc, pipeline)),
    { numRuns },
  );
});

test.for([
  ['inline', '4k', 25],
  ['local[2]', '16k', 10],
] as const)(
  'random pipelines equal the array model on %s when %s makes them spill',
  async ([master, memory, numRuns]) => {
    const sc = context(master, { 'kindling.memory': memory });
    const property = fc.asyncProperty(pipelines(500, 300, 4), (pipeline) => agreesWithModel(sc, pipeline));
    const { spilled } = await watch(sc, () => fc.assert(property, { numRuns }));
    expect(spilled).toBeGreaterThan(numRuns * 1000);
  },
);
