/**
 * A row is one key and one value as bytes. It looks the same in a table, in a shuffle block and in a spill file, so
 * it moves between them by copying:
 *
 *     hash (4) | key size (4) | value size + form (4) | key | value
 *
 * Key and value are padded to whole 4-byte words, which leaves the two low bits of the value's size for its form.
 */
import { ByteReader } from '../../values/codec/byte-reader.js';
import { ByteWriter } from '../../values/codec/byte-writer.js';
import type { Decoder } from '../../values/codec/decoder.js';
import { type Encoder, writePrimitive } from '../../values/codec/encoder.js';
import { ARRAY } from '../../values/codec/tags.js';
import { keyFields } from '../../values/equality.js';
import { isBareArray, isProxy } from '../../values/fields.js';
import { fingerprint } from '../../values/hash.js';

export const KEY_SIZE = 4;
export const VALUE_INFO = 8;
export const HEADER = 12;

/** Written by the codec. */
export const ENCODED = 0;
/** Bare doubles, in the order of a layout. */
export const PACKED = 1;
/** An index into a table's list of objects. It never leaves the table. */
export const HELD = 2;
/** Written by the codec, and not yet made into a combiner. */
export const UNCOMBINED = 3;

/** The hash's low bit marks a key, such as an object, that can equal another whose bytes differ. */
export const COMPARE_BY_VALUE = 1;

export function valueStart(view: DataView, row: number): number {
  return row + HEADER + view.getInt32(row + KEY_SIZE, true);
}

export function valueForm(view: DataView, row: number): number {
  return view.getInt32(row + VALUE_INFO, true) & 3;
}

export function rowEnd(view: DataView, row: number): number {
  return valueStart(view, row) + (view.getInt32(row + VALUE_INFO, true) & ~3);
}

export function decodeAt(rows: ByteReader, at: number, decoder: Decoder): unknown {
  rows.position = at;
  return decoder.decode(rows);
}

export function decodePair(rows: ByteReader, row: number, decoder: Decoder): [unknown, unknown] {
  return [decodeAt(rows, row + HEADER, decoder), decodeAt(rows, valueStart(rows.view, row), decoder)];
}

export function copyWords(source: DataView, start: number, end: number, target: DataView, at: number): void {
  for (let from = start, to = at; from < end; from += 4, to += 4) {
    target.setInt32(to, source.getInt32(from, true), true);
  }
}

export const MULTIPLIER = 0x9e3779b1 | 0;

export function finishHash(hash: number): number {
  const mixed = Math.imul(hash, 0x85ebca6b | 0);
  return (mixed ^ (mixed >>> 16)) & ~COMPARE_BY_VALUE;
}

/** Ends the key of the row at 0, whose bytes reach to `end`. */
function sealKey(view: DataView, end: number): void {
  view.setInt32(end, 0, true);
  const padded = (end + 3) & ~3;
  let hash = 0;
  for (let at = HEADER; at < padded; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), MULTIPLIER);
    hash ^= hash >>> 15;
  }
  view.setInt32(0, finishHash(hash), true);
  view.setInt32(KEY_SIZE, padded - HEADER, true);
}

/** Ends the value of the row at 0, whose bytes reach from `start` to `end`. */
function sealValue(view: DataView, start: number, end: number, form: number): void {
  view.setInt32(end, 0, true);
  view.setInt32(VALUE_INFO, ((end - start + 3) & ~3) | form, true);
}

/** Builds one row at a time, at offset 0. */
export class RowBuilder {
  readonly out = new ByteWriter(4096);
  private reader = new ByteReader(this.out.bytes);
  private readerOf = this.out.bytes;

  constructor(private readonly encoder: Encoder) {}

  get rows(): ByteReader {
    if (this.readerOf !== this.out.bytes) {
      this.readerOf = this.out.bytes;
      this.reader = new ByteReader(this.out.bytes);
    }
    return this.reader;
  }

  /** A key for a table. Equal primitives, and equal tuples of them, get equal bytes. */
  groupingKey(key: unknown): void {
    this.out.length = HEADER;
    if (this.simpleKey(key, 0)) {
      sealKey(this.out.view, this.out.length);
      return;
    }
    this.key(key);
    this.out.view.setInt32(0, fingerprint(key) | COMPARE_BY_VALUE, true);
  }

  /** A key that only has to arrive as it is. */
  key(key: unknown): void {
    this.out.length = HEADER;
    this.encoder.encode(key, this.out);
    sealKey(this.out.view, this.out.length);
  }

  copyKey(source: DataView, row: number): void {
    this.out.length = 0;
    this.out.range(source, row, valueStart(source, row));
  }

  value(value: unknown, form = ENCODED): void {
    const start = this.startValue(0);
    this.encoder.encode(value, this.out);
    sealValue(this.out.view, start, this.out.length, form);
  }

  /** Makes room for a value that the caller writes, and gives its place. */
  blankValue(size: number, form: number): number {
    const start = this.startValue(size);
    sealValue(this.out.view, start, start + size, form);
    return start;
  }

  private startValue(size: number): number {
    this.out.length = valueStart(this.out.view, 0);
    this.out.reserve(size);
    return this.out.length;
  }

  private simpleKey(key: unknown, depth: number): boolean {
    if (typeof key !== 'object' || key === null) {
      if (typeof key === 'function' || typeof key === 'symbol') return false;
      writePrimitive(key === 0 ? 0 : key, this.out);
      return true;
    }
    if (!Array.isArray(key) || Object.getPrototypeOf(key) !== Array.prototype || depth > 32) return false;
    // A hole equals undefined, so it must not make a key one that is compared by value.
    if (!isBareArray(key) && (isProxy(key) || keyFields(key).length > 0)) return false;
    this.out.byte(ARRAY);
    this.out.count(key.length);
    for (let i = 0; i < key.length; i++) if (!this.simpleKey(key[i], depth + 1)) return false;
    return true;
  }
}
