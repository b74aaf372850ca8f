import type { Dataset } from '../../data/generator/dataset.js';
import type { Suite } from '../harness/suite.js';
import { timesAsFast, timesAsLong } from '../harness/targets.js';

interface Report {
  distinctIps: number;
  topIps: { ip: string; count: number }[];
  topVideos: { video: string; ips: number }[];
  hourly: { hour: number; bytes: number }[];
}

const inputs: Dataset[] = [{ kind: 'cdn', rows: 5_000_000, keys: 100_000 }];

const rowsOf = ({ distinctIps, topIps, topVideos, hourly }: Report) => [
  [distinctIps],
  ...[...topIps, ...topVideos, ...hourly].map(Object.values),
];

export const sql: Suite = {
  name: 'sql',
  summary: 'one SQL query, and the cdn job',
  runs: 5,
  slowRuns: 3,
  workloads: [
    { name: 'sql-query', question: 'sql-query', inputs, kindling: { program: 'sql' }, rivals: ['duckdb', 'spark'] },
    { name: 'cdn', question: 'cdn', inputs, kindling: { rowsOf }, rivals: ['duckdb', 'spark'] },
  ],
  targets: [timesAsLong('sql-query', 'duckdb', 1.3), timesAsFast('cdn', 'spark', 4)],
};
