import { ByteReader } from '../../values/codec/byte-reader.js';
import { SLACK } from '../../values/codec/byte-writer.js';

const SMALLEST_REGION = 512;
/** Offsets into a region are 32-bit. */
const LARGEST_SLAB = 2 ** 30;

const kept = new Int32Array(1);

/** Memory that one table, sorter or set of buckets may fill. */
export class Region {
  readonly rows: ByteReader;
  readonly words: Int32Array;
  readonly size: number;

  constructor(buffer: ArrayBuffer, start = 0, length = buffer.byteLength) {
    this.rows = new ByteReader(new Uint8Array(buffer, start, length));
    this.size = (length - SLACK) & ~7;
    this.words = new Int32Array(buffer, start, this.size / 4);
  }

  /**
   * Reads the first two cache lines at some offsets. Rows that are visited out of order each wait for main memory,
   * while here no read waits for another, so the waits overlap.
   */
  prefetch(offsets: Int32Array, from: number, to: number): void {
    const { words } = this;
    const last = words.length - 1;
    let seen = 0;
    for (let i = from; i < to && i < offsets.length; i++) {
      const at = offsets[i] >> 2;
      seen ^= words[at] ^ words[Math.min(at + 16, last)];
    }
    // Keeping what was read stops V8 from dropping the reads.
    kept[0] = seen;
  }

  /** A region outside the budget, for what cannot be split further. It starts with this one's first `kept` bytes. */
  enlarged(needed: number, kept: number): Region {
    const larger = new Region(new ArrayBuffer(Math.max(needed + 64, 2 * this.size)));
    this.rows.bytes.copy(larger.rows.bytes, 0, 0, kept);
    return larger;
  }
}

/** One buffer serves every task of a thread, so memory stays bounded however late garbage is collected. */
let spareSlab: ArrayBuffer | undefined;

/**
 * A task's share of the budget, cut into a half, a quarter, an eighth and so on. Whoever asks gets the largest part
 * that is free. The system commits pages only as they are touched, so a small task uses little of it.
 */
export class Memory {
  private readonly taken: (Region | undefined)[] = [];
  private readonly size: number;
  private slab: ArrayBuffer | undefined;

  constructor(allowance: number) {
    this.size = Math.min(allowance, LARGEST_SLAB) & ~7;
  }

  take(): Region {
    let part = 0;
    while (this.taken[part]) part++;
    const length = (this.size >> (part + 1)) & ~7;
    if (length < SMALLEST_REGION) return new Region(new ArrayBuffer(SMALLEST_REGION));
    if (!this.slab) {
      this.slab = spareSlab?.byteLength === this.size ? spareSlab : new ArrayBuffer(this.size);
      spareSlab = undefined;
    }
    this.taken[part] = new Region(this.slab, length, length);
    return this.taken[part] as Region;
  }

  release(region: Region | undefined): void {
    const part = region ? this.taken.indexOf(region) : -1;
    if (part >= 0) this.taken[part] = undefined;
  }

  /** Until then the buffer is this task's alone, since one that was given up may still be running. */
  close(): void {
    spareSlab = this.slab ?? spareSlab;
  }
}
