/** What a task is to do, as plain data. In place of a function, it holds the number of a root in the packed code. */

import type { Aggregator } from '../lineage/aggregator.js';
import type { ByKey, ByPartition, ByRecord, FromSource } from '../lineage/compute.js';
import type { CacheRequest } from '../lineage/rdd-node.js';

export type RootIndex = number;

export interface Step {
  kind: ByRecord['kind'];
  fn: RootIndex;
  label: string;
}

export type Work =
  | { kind: 'source'; format: FromSource['format'] }
  /** Neighbouring maps, filters and flatMaps, fused. */
  | { kind: 'steps'; steps: Step[] }
  | { kind: 'cache'; request: CacheRequest }
  /** Reads what another stage wrote. */
  | { kind: 'shuffle' }
  | ByPartition<RootIndex>
  | Exclude<ByKey<RootIndex>, { kind: 'move' }>;

export type ResultSink =
  { kind: 'collect' } | { kind: 'discard' } | { kind: 'save'; format: 'text' | 'gzip' | 'objects'; directory: string };

export interface ShuffleSink {
  kind: 'shuffle';
  partitioner: RootIndex;
  /** Whether the reader needs equal keys to have equal bytes. */
  grouping: boolean;
  /** Set for a map-side combine. */
  aggregator?: Aggregator<RootIndex>;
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
  /** The variables are JSON, since every task gets them and few read them. */
  env?: { TZ: string | undefined; variables: string };
}

export interface Code extends Package {
  process: ProcessState;
  /** Each broadcast that the closures use, after those that it uses itself. */
  broadcasts: Package[];
  /** The tokens of all the classes in it. */
  classes: string[];
}
