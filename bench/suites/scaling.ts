import type { Suite, Target } from '../harness/suite.js';
import { ratio, timesAsFast } from '../harness/targets.js';
import { FEW_DEVICES, trafficCommand } from './traffic.js';

function growth(what: string, figure: string, limit: number): Target {
  return {
    workload: 'rows-10x',
    claim: `${what}, relative to a tenth of the rows`,
    measure: (read) => ratio(read('rows-10x', 'kindling', figure), read('rows-1x', 'kindling', figure)),
    relation: 'at most',
    limit,
    unit: 'x',
  };
}

export const scaling: Suite = {
  name: 'scaling',
  summary: 'traffic on two threads and on one, and on ten times the rows',
  runs: 3,
  slowRuns: 0,
  workloads: [1, 10].map((times) => ({
    ...trafficCommand(`rows-${times}x`, { ...FEW_DEVICES, rows: FEW_DEVICES.rows * times }, ['one-thread', 'duckdb']),
    threads: 2,
  })),
  targets: [
    timesAsFast('rows-1x', 'one-thread', 1.6),
    timesAsFast('rows-10x', 'one-thread', 1.6),
    growth('time', 'seconds', 11),
    growth('peak resident memory', 'peak', 1.2),
  ],
};
