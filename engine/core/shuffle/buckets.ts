import { crc32 } from 'node:zlib';
import type { ByteReader } from '../../values/codec/byte-reader.js';
import type { MapOutput } from './block.js';
import { type FrameEntry, FrameIndex } from './frame-index.js';
import { FrameWriter } from './frames.js';
import type { Region } from './memory.js';
import { MULTIPLIER, rowEnd } from './rows.js';
import { placeForOutput } from './shared-memory.js';
import type { Workspace } from './workspace.js';

const LARGEST_FRAME = 256 * 1024;
/** Buffers that together stay in the processor's cache are quicker to fill and to write. */
const ALL_FRAMES = 2 * 1024 * 1024;
const SMALL_FRAME = 32 * 1024;
const NO_BUFFER = -1;

export type BucketOf = (rows: ByteReader, row: number) => number;

/**
 * Deals rows into buckets. Each bucket has a buffer, which becomes a frame whenever it is full. While the output fits
 * in memory, the frame stays where it is and the bucket takes another buffer. After that, frames go to one common file.
 */
export class Buckets {
  private readonly writer: FrameWriter;
  private readonly entries: FrameEntry[] = [];
  /** The frames that are still in the region. They need checksums only if the output ends up in a file. */
  private readonly staying: [FrameEntry, Uint8Array][] = [];
  /** For each bucket: where its buffer starts, and how many bytes and rows are in it. */
  private readonly starts: Int32Array;
  private readonly filled: Int32Array;
  private readonly counts: Int32Array;
  private region: Region | undefined;
  private capacity = 0;
  /** The buckets that have a buffer. Each gets one with its first row, so a task that fills few touches little memory. */
  private readonly used: number[] = [];
  /** Where the buffers end, and how much of the region is left once every bucket has one. */
  private top = 0;
  private spare = 0;
  private digest = 0;

  constructor(
    private readonly workspace: Workspace,
    readonly count: number,
    private readonly bucketOf: BucketOf,
    memoryLimit = 0,
  ) {
    this.writer = new FrameWriter(workspace, memoryLimit);
    const words = new Int32Array(3 * count);
    [this.starts, this.filled, this.counts] = [0, 1, 2].map((i) => words.subarray(i * count, (i + 1) * count));
    this.starts.fill(NO_BUFFER);
  }

  add(rows: ByteReader, row: number): void {
    this.addTo(this.bucketOf(rows, row), rows, row);
  }

  addTo(bucket: number, rows: ByteReader, row: number): void {
    const region = this.region ?? this.takeRegion();
    const end = rowEnd(rows.view, row);
    if (this.filled[bucket] + end - row > this.capacity) this.empty(bucket);
    if (end - row > this.capacity) {
      const large = rows.bytes.subarray(row, end);
      this.addFrame(bucket, large, 1, false);
      this.digest = (this.digest + crc32(large, bucket)) | 0;
      return;
    }
    if (this.starts[bucket] === NO_BUFFER) {
      this.used.push(bucket);
      this.newBuffer(bucket);
    }
    const source = rows.view;
    const target = region.rows.view;
    let hash = bucket;
    for (let from = row, to = this.starts[bucket] + this.filled[bucket]; from < end; from += 4, to += 4) {
      const word = source.getInt32(from, true);
      target.setInt32(to, word, true);
      hash = Math.imul(hash ^ word, MULTIPLIER);
      hash ^= hash >>> 15;
    }
    this.digest = (this.digest + hash) | 0;
    this.filled[bucket] += end - row;
    this.counts[bucket]++;
  }

  finish(): MapOutput {
    const { count, filled, workspace } = this;
    for (const bucket of this.used) if (filled[bucket] > 0) this.flush(bucket, true);
    let start = 0;
    const storage = this.writer.finish((size) => {
      const place = placeForOutput(size, workspace.stage);
      start = place.start;
      return place;
    });
    if (storage.file) for (const [entry, frame] of this.staying) entry.checksum = crc32(frame);
    workspace.memory.release(this.region);
    return { ...storage, numBuckets: count, index: FrameIndex.of(this.entries, start).words, digest: this.digest };
  }

  private takeRegion(): Region {
    this.region = this.workspace.memory.take();
    const wanted = Math.min(LARGEST_FRAME, Math.max(SMALL_FRAME, ALL_FRAMES / this.count));
    this.capacity = Math.min(wanted, this.region.size / this.count) & ~3;
    this.spare = this.region.size - this.count * this.capacity;
    return this.region;
  }

  /** Gives a bucket an empty buffer. */
  private empty(bucket: number): void {
    const length = this.filled[bucket];
    if (length === 0) return;
    const stays = this.writer.hasRoomFor(length) && this.spare >= this.capacity;
    this.flush(bucket, stays);
    if (!stays) return;
    this.spare -= this.capacity;
    this.newBuffer(bucket);
  }

  private newBuffer(bucket: number): void {
    this.starts[bucket] = this.top;
    this.top += this.capacity;
  }

  private flush(bucket: number, stays: boolean): void {
    const { buffer, byteOffset } = (this.region as Region).words;
    const frame = new Uint8Array(buffer, byteOffset + this.starts[bucket], this.filled[bucket]);
    this.addFrame(bucket, frame, this.counts[bucket], stays);
    this.filled[bucket] = this.counts[bucket] = 0;
  }

  private addFrame(bucket: number, frame: Uint8Array, records: number, stays: boolean): void {
    const entry = { bucket, offset: this.writer.size, length: frame.length, checksum: 0, records };
    this.entries.push(entry);
    if (stays) this.staying.push([entry, frame]);
    else entry.checksum = crc32(frame);
    this.writer.append(frame, stays);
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
