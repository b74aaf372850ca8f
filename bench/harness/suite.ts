import type { Dataset } from '../../data/generator/dataset.js';
import type { Question, Row } from '../protocol.js';

export const PEERS = ['duckdb', 'script', 'spark'] as const;
export type Peer = (typeof PEERS)[number];
export type ContenderName = 'kindling' | 'one-thread' | Peer;

/** One question about one input, put to Kindling and to its rivals. */
export interface Workload {
  name: string;
  question: Question;
  inputs: Dataset[];
  /** A file of bench/programs/, or the `kindling` job named like the question, with a way to read its JSON. */
  kindling: { program: string } | { rowsOf(json: never): Row[] };
  rivals: ContenderName[];
  repeats?: number;
  /** Overrides `--threads`. */
  threads?: number;
  /** The memory budget of Kindling and of Spark, in MiB. */
  budget?: number;
}

/** A measured number. A run that was stopped gives only a lower bound for its time. */
export interface Reading {
  value: number;
  bound?: 'lower' | 'upper';
}

/** `seconds` is the median for the whole process, `peak` the most megabytes of any run. Programs report the others. */
export type Read = (workload: string, contender: ContenderName, figure?: string) => Reading | undefined;

export interface Target {
  /** The target is left out unless this workload was chosen. */
  workload: string;
  claim: string;
  measure(read: Read): Reading | undefined;
  relation: 'at least' | 'at most' | 'under';
  limit: number;
  unit: 'x' | ' MB' | '';
}

export interface Suite {
  name: string;
  summary: string;
  runs: number;
  /** For Spark and the script. */
  slowRuns: number;
  workloads: Workload[];
  targets: Target[];
}
