import type { Dataset } from '../../data/generator/dataset.js';
import type { ContenderName, Suite, Workload } from '../harness/suite.js';
import { peakUnder, timesAsFast, timesAsLong } from '../harness/targets.js';
import type { Question } from '../protocol.js';
import { FEW_DEVICES, MANY_DEVICES, TINY_LOG, trafficCommand } from './traffic.js';

type Rankings = Record<string, { site: string; count: number }[]>;

const rows = 5_000_000;
const rivals: ContenderName[] = ['duckdb', 'script', 'spark'];

function workload(question: Question, inputs: Dataset[], kindling?: Workload['kindling']): Workload {
  return { name: question, question, inputs, kindling: kindling ?? { program: question }, rivals };
}

const others = [
  workload('pv-uv', [{ kind: 'visits', rows, keys: 100_000 }], {
    rowsOf: (rankings: Rankings) =>
      Object.entries(rankings).flatMap(([measure, sites]) => sites.map(({ site, count }) => [measure, site, count])),
  }),
  workload('top-n', [{ kind: 'scores', rows, keys: 1000 }], {
    rowsOf: (groups: { group: string; top: number[] }[]) => groups.map(({ group, top }) => [group, top]),
  }),
  workload('word-count', [{ kind: 'words', rows, keys: 50_000 }]),
  workload('sort', [MANY_DEVICES]),
  workload('join', [MANY_DEVICES, { kind: 'devices', rows: 1_000_000 }]),
];

export const speed: Suite = {
  name: 'speed',
  summary: 'everyday jobs beside every peer',
  runs: 5,
  slowRuns: 3,
  workloads: [
    trafficCommand('traffic-10k', FEW_DEVICES, rivals),
    trafficCommand('traffic-1m', MANY_DEVICES, rivals),
    trafficCommand('traffic-tiny', TINY_LOG, rivals),
    ...others,
  ],
  targets: [
    timesAsLong('traffic-10k', 'duckdb', 1.25),
    timesAsFast('traffic-10k', 'script', 1.25),
    timesAsFast('traffic-10k', 'spark', 8),
    peakUnder('traffic-10k', 400),
    timesAsLong('traffic-1m', 'duckdb', 2.5),
    timesAsFast('traffic-1m', 'script', 1.25),
    timesAsFast('traffic-1m', 'spark', 8),
    timesAsFast('traffic-tiny', 'spark', 20),
    timesAsLong('sort', 'duckdb', 1.5),
    timesAsLong('join', 'duckdb', 1.5),
    ...others.map(({ name }) => timesAsFast(name, 'spark', 2, 'job')),
  ],
};
