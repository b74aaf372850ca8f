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

/** Rewrites encoded keys as sort keys: bytes whose order is that of the keys. No sort key is the start of another. */
export abstract class SortKeys {
  readonly out = new ByteWriter();

  constructor(private readonly ascending: boolean) {}

  /** Leaves the bytes in `out`, padded to whole words. False means that this key needs a comparator. */
  write(rows: ByteReader, at: number): boolean {
    const { out } = this;
    out.length = 0;
    if (!this.parts(rows, at)) return false;
    out.view.setInt32(out.length, 0);
    out.length = (out.length + 3) & ~3;
    if (!this.ascending)
      for (let i = 0; i < out.length; i += 4) out.view.setInt32(i, ~out.view.getInt32(i, true), true);
    return true;
  }

  /** Calls `number` or `string` for each part of the key, the weightiest first. */
  protected abstract parts(rows: ByteReader, at: number): boolean;

  number(value: number): true {
    this.out.reserve(8);
    const { view, length } = this.out;
    view.setFloat64(length, value + 0);
    if (Number.isNaN(value)) view.setBigInt64(length, -1n);
    else if (value >= 0) view.setInt32(length, view.getInt32(length) | 0x80000000);
    else for (let at = length; at < length + 8; at += 4) view.setInt32(at, ~view.getInt32(at));
    this.out.length += 8;
    return true;
  }

  /** Takes UTF-8. A `mask` of 255 turns the order of this part around. */
  string(source: Uint8Array, start: number, size: number, mask = 0): true {
    this.out.reserve(size + 1);
    const { bytes, length } = this.out;
    for (let i = 0; i < size; i++) bytes[length + i] = STRING_BYTES[source[start + i]] ^ mask;
    bytes[length + size] = mask;
    this.out.length += size + 1;
    return true;
  }
}

const MIXED = -1;

/** For the natural order of numbers, strings, dates and tuples of them, as long as every key is built like the first. */
export class NaturalKeys extends SortKeys {
  /** The kinds of the first key's parts, in the order met. */
  private readonly kinds: number[] = [];
  private part = 0;

  protected parts(rows: ByteReader, at: number): boolean {
    rows.position = at;
    this.part = 0;
    return this.value(rows);
  }

  private expect(kind: number): boolean {
    if (this.part === this.kinds.length) this.kinds.push(kind);
    return this.kinds[this.part++] === kind && kind !== MIXED;
  }

  private value(input: ByteReader): boolean {
    const tag = input.byte();
    if (tag === INT32) return this.expect(FLOAT64) && this.number(input.int32());
    if (tag === FLOAT64 || tag === DATE) return this.expect(tag) && this.number(input.float64());
    if (tag === UTF8) {
      const size = input.count();
      input.position += size;
      return this.expect(UTF8) && this.string(input.bytes, input.position - size, size);
    }
    if (tag !== ARRAY) return this.expect(MIXED);
    const length = input.count();
    if (!this.expect(256 + length)) return false;
    for (let i = 0; i < length; i++) if (!this.value(input)) return false;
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
