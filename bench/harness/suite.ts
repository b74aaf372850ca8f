import type { Dataset } from '../../data/generator/dataset.js';
import type { Question, Row } from '../protocol.js';

export const PEERS = ['duckdb', 'goaccess', 'polars', 'script', 'spark'] as const;
export type Peer = (typeof PEERS)[number];
/** A program set up in another way, with the program that it is. */
export const VARIANTS = { 'one-thread': 'kindling', 'with-ui': 'kindling', 'spark-again': 'spark' } as const;
export type ContenderName = 'kindling' | Peer | keyof typeof VARIANTS;

export const programOf = (name: ContenderName): 'kindling' | Peer =>
  name in VARIANTS ? VARIANTS[name as keyof typeof VARIANTS] : (name as 'kindling' | Peer);

/** One question about one input, put to Kindling and to its rivals. */
export interface Workload {
  name: string;
  question: Question;
  inputs: Dataset[];
  /** A file of bench/programs/, or the `kindling` job named like the question, with a way to read its JSON. */
  kindling: { program: string } | { flags?: string[]; rowsOf(json: never): Row[] };
  rivals: ContenderName[];
  repeats?: number;
  partitions?: number;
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
  /** The workloads that it sums up, if several. All must be chosen, and `workload` is only what they are called. */
  over?: string[];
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
  /** For Spark, GoAccess and the script. */
  slowRuns: number;
  /** Runs on a standalone Spark cluster, which a first round that is not counted warms. */
  onCluster?: boolean;
  workloads: Workload[];
  targets: Target[];
}
