/** Bytes that any thread can read: in shared memory, or else in a file. */
export interface Storage {
  memory?: SharedArrayBuffer;
  file?: string;
  size: number;
}

/** The form of a value that is all numbers: one number, a tuple of them, or an object whose fields are numbers. */
export type Layout =
  | { kind: 'number'; width: 1 }
  | { kind: 'tuple'; width: number }
  | { kind: 'record'; width: number; token: string; names: string[] };

/** Where some records are: a cached partition, or what one map task wrote for one reducer. */
export interface Block extends Storage {
  /** The offset, length and checksum of each frame. */
  frames: number[];
  /** How to read the values that are stored as bare numbers. */
  layout?: Layout;
  /** How many records it holds, if they were counted. */
  records?: number;
  /** The map task that wrote it. */
  from?: number;
}

/** All that one map task wrote. */
export interface MapOutput extends Storage {
  /** The frames of each reducer. */
  buckets: number[][];
  /** How many records each reducer gets. */
  counts?: ArrayLike<number>;
  /** A hash of which rows are in which bucket, whatever their order there. */
  digest?: number;
  layout?: Layout;
  /** The map task's partition. */
  from?: number;
}

export function blockOf({ buckets, counts, ...storage }: MapOutput, bucket: number): Block {
  return { ...storage, frames: buckets[bucket], records: counts?.[bucket] };
}

export function bytesIn(frames: number[]): number {
  let bytes = 0;
  for (let i = 1; i < frames.length; i += 3) bytes += frames[i];
  return bytes;
}
