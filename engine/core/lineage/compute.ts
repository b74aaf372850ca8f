import type { Aggregator } from './aggregator.js';

/** A function of the user's, or of an operator. */
export type Fn = (...args: never[]) => unknown;

/** How a partition is computed from its parents'. Every operator is one of these, or a few in a row. */
export type Compute = FromSource | ByRecord | ByPartition<Fn> | ByKey<Fn>;

export interface FromSource {
  kind: 'source';
  format: 'text' | 'wholeText' | 'binary' | 'fixedLength' | 'objects' | 'block';
  /** The first call lists the files, or encodes the array. Later ones give the same. */
  source(): Source;
}

export interface Source {
  /** What a task needs to read each partition. */
  partitions: unknown[];
  /** The tokens of the classes that records may have. */
  classes?: string[];
}

export interface ByRecord {
  kind: 'map' | 'filter' | 'flatMap';
  fn: Fn;
  /** The user's function, where `fn` only wraps it. */
  given?: Fn;
}

// These reach a task as they are, with a number in place of each of their `fns`.

export type ByPartition<F> =
  /**
   * `fn` gets the partition's index and count, and an iterable for each parent partition. `samplesFor` says that it
   * only samples keys, for so many ranges.
   */
  | { kind: 'partitions'; fns: { fn: F }; inputs?: 'zipped' | 'crossed'; samplesFor?: number }
  /** One record for the whole partition. With `awaits`, `add` may return a promise. */
  | { kind: 'fold'; fns: { create: F; add: F }; awaits: boolean }
  /** The parent partitions, one after another. */
  | { kind: 'concat' };

/** What is done with the records of each key, once they are in one partition. */
export type ByKey<F> =
  | { kind: 'move' }
  | { kind: 'combine'; fns: Aggregator<F> }
  /** With `streams`, a very large group comes as iterables instead of arrays. */
  | { kind: 'group'; streams: boolean }
  | { kind: 'sort'; fns: { comparator?: F }; ascending: boolean };
