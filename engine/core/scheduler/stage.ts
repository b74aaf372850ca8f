/** A plan is plain data. Where an operator needs a function, it holds the number of a root in its stage's code. */

import type { RddNote, ShuffleNote } from '../../addons/observe/notes.js';
import type { Pairing, Source } from '../lineage/compute.js';
import type { CacheRequest } from '../lineage/rdd-node.js';

export type { CacheRequest, Pairing };
export type RootIndex = number;

export interface Step {
  kind: 'map' | 'filter' | 'flatMap';
  fn: RootIndex;
  label: string;
}

export interface AggregatorPlan {
  create?: RootIndex;
  mergeValue: RootIndex;
  mergeCombiners: RootIndex;
}

export type Work =
  | { kind: 'source'; format: Source['format'] }
  /** Neighbouring maps, filters and flatMaps, fused. */
  | { kind: 'steps'; steps: Step[] }
  | { kind: 'partitions'; fn: RootIndex; pairing: Pairing }
  | { kind: 'fold'; create: RootIndex; add: RootIndex; awaits: boolean }
  | { kind: 'concat'; pairing: Pairing }
  | { kind: 'cache'; request: CacheRequest }
  /** Reads what another stage wrote. */
  | { kind: 'shuffle' }
  | { kind: 'combine'; aggregator: AggregatorPlan }
  | { kind: 'group'; streams: boolean }
  | { kind: 'sort'; comparator?: RootIndex; ascending: boolean };

export interface Operator {
  work: Work;
  partitionCount: number;
  /** Indexes into the stage's operators. */
  inputs: number[];
  /** For a source: what each partition reads. */
  partitions?: unknown[];
  /** For a shuffle: the stage that writes it. */
  writer?: Stage;
  /** The RDD that it computes, or one for each of its steps. Reading a shuffle or a cache computes none. */
  notes: RddNote[];
}

export type ResultSink =
  { kind: 'collect' } | { kind: 'discard' } | { kind: 'save'; format: 'text' | 'gzip' | 'objects'; directory: string };

export interface ShuffleSink {
  kind: 'shuffle';
  partitioner: RootIndex;
  /** Whether the reader needs equal keys to have equal bytes. */
  grouping: boolean;
  /** Set for a map-side combine. */
  aggregator?: AggregatorPlan;
  /** The operator whose records are the bounds of a range partitioner. */
  bounds?: number;
}

export type Sink = ResultSink | ShuffleSink;

/** Packed closures or a packed broadcast value, serialised once for all threads. */
export interface Package {
  id: string;
  bytes: SharedArrayBuffer;
}

/** The driver's `process` at the start of an action. A cluster's executors keep their own environment. */
export interface ProcessState {
  argv: string[];
  env?: NodeJS.ProcessEnv;
}

export interface Code extends Package {
  process: ProcessState;
  /** Each broadcast that the closures use, after those that it uses itself. */
  broadcasts: Package[];
  /** The tokens of all the classes in it. */
  classes: string[];
}

/** Work that needs no shuffle. Each partition is one task, which pours the first operator's records into the sink. */
export interface Stage {
  id: number;
  label: string;
  code: Code;
  operators: Operator[];
  sink: Sink;
  /** Set if its sink is a shuffle. */
  writes?: ShuffleNote;
}
