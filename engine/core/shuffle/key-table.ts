import type { ByteReader } from '../../values/codec/byte-reader.js';
import { equals } from '../../values/equality.js';
import { Region } from './memory.js';
import { COMPARE_BY_VALUE, copyWords, decodeAt, HEADER, KEY_SIZE, rowEnd, valueStart } from './rows.js';
import type { Workspace } from './workspace.js';

const FIRST_SLOTS = 8;
/** A table with fewer keys stays in the processor's cache. */
const CACHED_KEYS = 8192;
const UNWATCHED_BYTES = 16 * 1024;
const batch = new Int32Array(64);
/** Stands in until the first row arrives, so that a table which is still waiting for input holds no memory. */
const EMPTY = new Region(new ArrayBuffer(32));

/**
 * A hash table of rows, with open addressing. Rows fill a region from its start, in the order in which their keys
 * were first seen. The index is at the region's end: for each slot, a hash and a row's offset plus one.
 */
export class KeyTable {
  rows: ByteReader = EMPTY.rows;
  /** The number of keys. */
  count = 0;
  /** Where the rows end. */
  top = 0;
  private words = EMPTY.words;
  private mask = 0;
  private indexStart = 0;
  private granted: Region | undefined;
  private region = EMPTY;

  constructor(private readonly workspace: Workspace) {}

  /** The row whose key equals that of `row` in `source`, or -1. */
  find(source: ByteReader, row: number): number {
    const { words, mask, indexStart } = this;
    const view = source.view;
    const own = this.rows.view;
    const hash = view.getInt32(row, true);
    const end = HEADER + view.getInt32(row + KEY_SIZE, true);
    for (let slot = (hash >> 1) & mask; ; slot = (slot + 1) & mask) {
      const found = words[indexStart + 2 * slot + 1] - 1;
      if (found < 0) return -1;
      if (words[indexStart + 2 * slot] !== hash) continue;
      if (own.getInt32(found + KEY_SIZE, true) === end - HEADER) {
        let at = HEADER;
        while (at < end && own.getInt32(found + at, true) === view.getInt32(row + at, true)) at += 4;
        if (at === end) return found;
      }
      if (hash & COMPARE_BY_VALUE && this.equalByValue(source, row, found)) return found;
    }
  }

  /**
   * Brings what `find` will need for the next rows of a frame into the processor's cache, and gives where they end.
   */
  prefetch(source: DataView, first: number, end: number): number {
    if (this.count < CACHED_KEYS) return Math.min(end, first + UNWATCHED_BYTES);
    const { words, mask, indexStart } = this;
    let count = 0;
    let row = first;
    for (; row < end && count < batch.length; row = rowEnd(source, row)) {
      batch[count++] = indexStart + 2 * ((source.getInt32(row, true) >> 1) & mask) + 1;
    }
    for (let i = 0; i < count; i++) batch[i] = words[batch[i]];
    this.region.prefetch(batch, 0, count);
    return row;
  }

  /** What is left of the budget after one more key. It is negative once the table has outgrown its region. */
  get room(): number {
    this.granted ??= this.moveTo(this.workspace.memory.take(), FIRST_SLOTS);
    return this.granted.size - this.top - 8 * this.slotsFor(this.count + 1);
  }

  /** Adds a key that is not in the table, with `size` bytes for the caller to fill with a value. */
  insert(source: DataView, row: number, size: number, form: number): number {
    const keyEnd = valueStart(source, row);
    const at = this.allocate(keyEnd - row + size);
    const { view } = this.rows;
    copyWords(source, row, keyEnd, view, at);
    view.setInt32(at + 8, size | form, true);
    this.index(view.getInt32(at, true), at);
    this.count++;
    return at;
  }

  /** Adds a row with no key, which the index and `next` pass over. */
  insertCell(size: number): number {
    const at = this.allocate(HEADER + size);
    this.rows.view.setInt32(at + KEY_SIZE, 0, true);
    this.rows.view.setInt32(at + 8, size, true);
    return at;
  }

  /** The first row is at 0, and `top` comes after the last. */
  next(row: number): number {
    const { view } = this.rows;
    let at = rowEnd(view, row);
    while (at < this.top && view.getInt32(at + KEY_SIZE, true) === 0) at = rowEnd(view, at);
    return at;
  }

  /** Empties the table and gives its memory back. */
  clear(): void {
    this.workspace.memory.release(this.granted);
    this.granted = undefined;
    this.top = this.count = this.mask = this.indexStart = 0;
    this.region = EMPTY;
    this.rows = EMPTY.rows;
    this.words = EMPTY.words;
  }

  /** At most half of the slots are in use. */
  private slotsFor(count: number): number {
    return 2 * count > this.mask + 1 ? 2 * (this.mask + 1) : this.mask + 1;
  }

  private allocate(size: number): number {
    this.granted ??= this.moveTo(this.workspace.memory.take(), FIRST_SLOTS);
    const slots = this.slotsFor(this.count + 1);
    const needed = this.top + size + 8 * slots;
    if (needed > this.region.size) this.moveTo(this.region.enlarged(needed, this.top), slots);
    else if (slots > this.mask + 1) this.moveTo(this.region, slots);
    this.top += size;
    return this.top - size;
  }

  /** Going by the old index, and not by the rows, fills the new one almost in order, which spares the cache misses. */
  private moveTo(region: Region, slots: number): Region {
    const old = this.words.slice(this.indexStart);
    this.region = region;
    this.rows = region.rows;
    this.words = region.words;
    this.mask = slots - 1;
    this.indexStart = region.words.length - 2 * slots;
    region.words.fill(0, this.indexStart);
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.index(old[at], old[at + 1] - 1);
    return region;
  }

  private index(hash: number, row: number): void {
    const { words, mask, indexStart } = this;
    let slot = (hash >> 1) & mask;
    while (words[indexStart + 2 * slot + 1] !== 0) slot = (slot + 1) & mask;
    words[indexStart + 2 * slot] = hash;
    words[indexStart + 2 * slot + 1] = row + 1;
  }

  private equalByValue(source: ByteReader, row: number, found: number): boolean {
    const { decoder } = this.workspace;
    return equals(decodeAt(this.rows, found + HEADER, decoder), decodeAt(source, row + HEADER, decoder));
  }
}
