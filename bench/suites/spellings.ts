import type { Suite, Workload } from '../harness/suite.js';
import { timesAsLong } from '../harness/targets.js';
import { FEW_DEVICES } from './traffic.js';

const workloads = ['indexes', 'class', 'helper', 'filter', 'commas'].map(
  (spelling): Workload => ({
    name: `traffic-${spelling}`,
    question: 'traffic',
    inputs: [{ ...FEW_DEVICES, commas: spelling === 'commas' }],
    kindling: { program: `traffic-${spelling}` },
    rivals: ['duckdb'],
  }),
);

export const spellings: Suite = {
  name: 'spellings',
  summary: 'the traffic question as five other people might write it',
  runs: 5,
  slowRuns: 0,
  workloads,
  targets: workloads.map(({ name }) => timesAsLong(name, 'duckdb', 1.5)),
};
