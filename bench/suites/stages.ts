import type { Dataset } from '../../data/generator/dataset.js';
import type { Suite, Workload } from '../harness/suite.js';
import { meanTimesAsLong, timesAsLong } from '../harness/targets.js';
import type { Question } from '../protocol.js';

const CLICKS: Dataset = { kind: 'clicks', rows: 3_000_000, keys: 200_000 };

/** A job's first program is named like its question, and its second has the spelling added. */
const jobs: [Question, spelling: string, inputs: Dataset[]][] = [
  ['cached-actions', 'class', [CLICKS]],
  ['secondary-sort', 'branches', [{ kind: 'pairs', rows: 3_000_000, keys: 10_000 }]],
  ['page-rank', 'loops', [{ kind: 'links', rows: 1_000_000, keys: 100_000 }]],
  ['visitor-sets', 'combine', [CLICKS]],
  ['active-users', 'slice', [CLICKS]],
  ['user-join', 'keyed', [CLICKS, { kind: 'users', rows: 200_000 }]],
  ['sessions', 'lists', [CLICKS]],
];

const workloads = jobs.flatMap(([question, spelling, inputs]) =>
  [question, `${question}-${spelling}`].map(
    (name): Workload => ({ name, question, inputs, kindling: { program: name }, rivals: ['duckdb', 'polars'] }),
  ),
);

const firsts = jobs.map(([question]) => question);
const seconds = jobs.map(([question, spelling]) => `${question}-${spelling}`);

export const stages: Suite = {
  name: 'stages',
  summary: 'caches, joins, sorts and loops, each as two people might write it',
  runs: 5,
  slowRuns: 0,
  workloads,
  targets: [
    meanTimesAsLong('first spellings', firsts, 'duckdb', 1.5),
    meanTimesAsLong('second spellings', seconds, 'duckdb', 1.5),
    ...workloads.map(({ name }) => timesAsLong(name, 'duckdb', 2)),
  ],
};
