import type { ByteReader } from '../../values/codec/byte-reader.js';
import { ByteWriter } from '../../values/codec/byte-writer.js';
import { ARRAY, DATE, FLOAT64, INT32, UTF8 } from '../../values/codec/tags.js';

/**
 * What each UTF-8 byte becomes. Adding one frees 0 to end the string. The lead bytes of U+E000 to U+FFFF move past
 * those of the other planes, since strings are ordered by UTF-16 code unit, where surrogates come before them.
 */
const STRING_BYTES = Uint8Array.from({ length: 256 }, (_, byte) =>
  byte === 0xee || byte === 0xef ? byte + 8 : byte + 1,
);

const MIXED = -1;

/**
 * Rewrites encoded keys as bytes whose order is the keys' natural order. That works for numbers, strings, dates and
 * tuples of them, as long as every key is built like the first. No such key is the start of another.
 */
export class SortKeys {
  readonly out = new ByteWriter();
  /** The kinds of the first key's parts, in the order met. */
  private readonly kinds: number[] = [];
  private part = 0;

  constructor(private readonly ascending: boolean) {}

  /** Leaves the bytes in `out`, padded to whole words. False means that this key needs a comparator. */
  write(rows: ByteReader, at: number): boolean {
    const { out } = this;
    rows.position = at;
    out.length = this.part = 0;
    if (!this.value(rows)) return false;
    out.view.setInt32(out.length, 0);
    out.length = (out.length + 3) & ~3;
    if (!this.ascending)
      for (let i = 0; i < out.length; i += 4) out.view.setInt32(i, ~out.view.getInt32(i, true), true);
    return true;
  }

  private expect(kind: number): boolean {
    if (this.part === this.kinds.length) this.kinds.push(kind);
    return this.kinds[this.part++] === kind && kind !== MIXED;
  }

  private value(input: ByteReader): boolean {
    const tag = input.byte();
    if (tag === INT32) return this.expect(FLOAT64) && this.number(input.int32());
    if (tag === FLOAT64 || tag === DATE) return this.expect(tag) && this.number(input.float64());
    if (tag === UTF8) return this.expect(UTF8) && this.string(input);
    if (tag !== ARRAY) return this.expect(MIXED);
    const length = input.count();
    if (!this.expect(256 + length)) return false;
    for (let i = 0; i < length; i++) if (!this.value(input)) return false;
    return true;
  }

  private number(value: number): true {
    this.out.reserve(8);
    const { view, length } = this.out;
    view.setFloat64(length, value + 0);
    if (Number.isNaN(value)) view.setBigInt64(length, -1n);
    else if (value >= 0) view.setInt32(length, view.getInt32(length) | 0x80000000);
    else for (let at = length; at < length + 8; at += 4) view.setInt32(at, ~view.getInt32(at));
    this.out.length += 8;
    return true;
  }

  private string(input: ByteReader): true {
    const size = input.count();
    this.out.reserve(size + 1);
    const { bytes, length } = this.out;
    const { bytes: source, position } = input;
    for (let i = 0; i < size; i++) bytes[length + i] = STRING_BYTES[source[position + i]];
    bytes[length + size] = 0;
    this.out.length += size + 1;
    input.position += size;
    return true;
  }
}

/** Compares two sort keys, of which the first has `size` bytes. */
export function compareSortKeys(a: DataView, aStart: number, b: DataView, bStart: number, size: number): number {
  for (let at = 0; at < size; at += 4) {
    const left = a.getUint32(aStart + at);
    const right = b.getUint32(bStart + at);
    if (left !== right) return left < right ? -1 : 1;
  }
  return 0;
}
