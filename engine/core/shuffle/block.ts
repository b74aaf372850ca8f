import { FrameIndex } from './frame-index.js';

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
  /** The offset, length and checksum of each frame. Only those that are read from a file are checked. */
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
  numBuckets: number;
  /** The frames of each reducer, for a FrameIndex to read. */
  index: Uint32Array;
  /** A hash of which rows are in which bucket, whatever their order there. */
  digest?: number;
  layout?: Layout;
  /** The map task's partition. */
  from?: number;
}

export function blockOf(output: MapOutput, bucket: number): Block {
  const block: Block & Partial<MapOutput> = Object.assign(new FrameIndex(output.index).find(bucket), output);
  block.index = undefined;
  return block;
}

export function bytesIn(frames: number[]): number {
  let bytes = 0;
  for (let i = 1; i < frames.length; i += 3) bytes += frames[i];
  return bytes;
}
