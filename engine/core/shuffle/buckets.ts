import { crc32 } from 'node:zlib';
import type { ByteReader } from '../../values/codec/byte-reader.js';
import type { MapOutput } from './block.js';
import { FrameWriter } from './frames.js';
import type { Region } from './memory.js';
import { MULTIPLIER, rowEnd } from './rows.js';
import type { Workspace } from './workspace.js';

const LARGEST_FRAME = 256 * 1024;
/** Buffers that together stay in the processor's cache are quicker to fill and to write. */
const ALL_FRAMES = 2 * 1024 * 1024;
const SMALL_FRAME = 32 * 1024;

export type BucketOf = (rows: ByteReader, row: number) => number;

/** Deals rows into buckets. Each bucket has a buffer, which becomes a frame of one common file whenever it is full. */
export class Buckets {
  private readonly writer: FrameWriter;
  private readonly frames: number[][];
  private readonly filled: Int32Array;
  private readonly counts: Uint32Array;
  private region: Region | undefined;
  private capacity = 0;
  private digest = 0;

  constructor(
    private readonly workspace: Workspace,
    readonly count: number,
    private readonly bucketOf: BucketOf,
    memoryLimit = 0,
  ) {
    this.writer = new FrameWriter(workspace, memoryLimit);
    this.frames = Array.from({ length: count }, () => []);
    this.filled = new Int32Array(count);
    this.counts = new Uint32Array(count);
  }

  add(rows: ByteReader, row: number): void {
    this.addTo(this.bucketOf(rows, row), rows, row);
  }

  addTo(bucket: number, rows: ByteReader, row: number): void {
    const region = this.region ?? this.takeRegion();
    const end = rowEnd(rows.view, row);
    this.counts[bucket]++;
    if (this.filled[bucket] + end - row > this.capacity) this.flush(bucket);
    if (end - row > this.capacity) {
      const large = rows.bytes.subarray(row, end);
      this.writer.write(large, this.frames[bucket]);
      this.digest = (this.digest + crc32(large, bucket)) | 0;
      return;
    }
    const source = rows.view;
    const target = region.rows.view;
    let hash = bucket;
    for (let from = row, to = bucket * this.capacity + this.filled[bucket]; from < end; from += 4, to += 4) {
      const word = source.getInt32(from, true);
      target.setInt32(to, word, true);
      hash = Math.imul(hash ^ word, MULTIPLIER);
      hash ^= hash >>> 15;
    }
    this.digest = (this.digest + hash) | 0;
    this.filled[bucket] += end - row;
  }

  finish(): MapOutput {
    for (let bucket = 0; bucket < this.count; bucket++) this.flush(bucket);
    this.workspace.memory.release(this.region);
    return { ...this.writer.finish(), buckets: this.frames, counts: this.counts, digest: this.digest };
  }

  private takeRegion(): Region {
    this.region = this.workspace.memory.take();
    const wanted = Math.min(LARGEST_FRAME, Math.max(SMALL_FRAME, ALL_FRAMES / this.count));
    this.capacity = Math.min(wanted, this.region.size / this.count) & ~3;
    return this.region;
  }

  private flush(bucket: number): void {
    if (!this.region || this.filled[bucket] === 0) return;
    const start = bucket * this.capacity;
    this.writer.write(this.region.rows.bytes.subarray(start, start + this.filled[bucket]), this.frames[bucket]);
    this.filled[bucket] = 0;
  }
}

/** A table that overflows is split this many ways by the keys' hashes, and each part is then worked on alone. */
export const SPILL_WAYS = 16;
/** After this many splits the bits of the hash are used up. */
export const DEEPEST_SPILL = 8;

export function spillWay(view: DataView, row: number, depth: number): number {
  // The table's index uses the low bits, so splitting starts from the high ones.
  return (view.getInt32(row, true) >>> (28 - 4 * depth)) & (SPILL_WAYS - 1);
}
