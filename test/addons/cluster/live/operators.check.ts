import { expect, test } from 'vitest';
import { context } from '../../../fixtures/contexts.js';
import { checkExample, examples } from '../../../fixtures/examples.js';
import { differences } from '../../../spark/differences.js';
import { recordedCases } from '../../../spark/recording.js';
import { clusterContext, master } from './context.js';

const sc = clusterContext();
const ABOUT_THE_MASTER = /^sc\.(?:master|isLocal|getConf\(\)\.get\('spark\.master'\)) \/\//;

test.for(examples.filter((example) => !ABOUT_THE_MASTER.test(example)).map((example) => [example]))(
  'the example holds on a cluster: %s',
  ([example]) => checkExample(example, sc),
);

// CLUSTER_PROGRAMS=320 runs them all.
test("a sample of the random programs gives Spark's recorded answers on a cluster", {
  timeout: 3_600_000,
}, async () => {
  const cases = recordedCases();
  const every = Math.max(1, Math.floor(cases.length / Number(process.env.CLUSTER_PROGRAMS ?? 20)));
  const sample = cases.filter((_, i) => i % every === 0);
  // As when they were recorded, spark.default.parallelism is not set: it would decide the size of a shuffle.
  expect(await differences(context(master, { 'spark.task.maxFailures': 1 }), sample)).toEqual([]);
});
