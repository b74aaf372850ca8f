/** A function of the user's, or of an operator that is derived from these few kinds. */
export type Fn = (...args: never[]) => unknown;

export interface Source {
  format: 'text' | 'wholeText' | 'binary' | 'fixedLength' | 'objects' | 'block';
  /** What a task needs to read each partition. */
  partitions: unknown[];
  /** The tokens of the classes that records may have. */
  classes?: string[];
}

/** Which partitions of the parents make one partition. plan/narrow.ts has the arithmetic. */
export type Pairing = 'zip' | 'product' | 'side' | 'append' | 'coalesce';

/** What is done with the records of each key, once they are in one partition. */
export type Gathering =
  | { kind: 'move' }
  | { kind: 'combine'; create?: Fn; mergeValue: Fn; mergeCombiners: Fn }
  /** With `streams`, a very large group comes as iterables instead of arrays. */
  | { kind: 'group'; streams: boolean }
  | { kind: 'sort'; comparator?: Fn; ascending: boolean };

/** How a partition is computed. Every operator is one of these, or a few in a row. */
export type Recipe =
  /** With `listed`, asking for the source only lists files. Otherwise it fixes the records, so only an action may. */
  | { kind: 'source'; source: () => Source; listed?: boolean }
  /** `given` is the user's function, where `fn` only wraps it. */
  | { kind: 'map' | 'filter' | 'flatMap'; fn: Fn; given?: Fn }
  /** `fn` gets the partition's index and count, and an iterable for each parent partition. */
  | { kind: 'partitions'; fn: Fn; pairing: Pairing }
  /** One record for the whole partition. With `awaits`, `add` may return a promise. */
  | { kind: 'fold'; create: Fn; add: Fn; awaits: boolean }
  | { kind: 'concat'; pairing: () => Pairing }
  /** The one kind that may need a shuffle: it does for each parent that is not partitioned like itself. */
  | { kind: 'byKey'; gathering: Gathering };
