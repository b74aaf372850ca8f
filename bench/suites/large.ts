import type { Dataset } from '../../data/generator/dataset.js';
import type { Suite, Workload } from '../harness/suite.js';
import { peakUnder, timesAsLong } from '../harness/targets.js';

/** 3.06 GB. */
const log: Dataset = { kind: 'traffic', rows: 52_000_000, keys: 20_000_000 };
/** A quarter of the log's devices, which is still too many to hold within the budget. */
const devices: Dataset = { kind: 'devices', rows: 5_000_000 };

const workloads = (['sort', 'reduce', 'group', 'join'] as const).map(
  (question): Workload => ({
    name: `large-${question}`,
    question,
    inputs: question === 'join' ? [log, devices] : [log],
    kindling: { program: question },
    rivals: ['spark', 'duckdb'],
    budget: 256,
  }),
);

export const large: Suite = {
  name: 'large',
  summary: '3 GB within a budget of 256m (DuckDB has no budget, and is there for its answers)',
  runs: 1,
  slowRuns: 1,
  workloads,
  targets: workloads.flatMap(({ name }) => [peakUnder(name, 700), timesAsLong(name, 'spark', 1)]),
};
