import { UTF8, UTF16 } from './tags.js';

/** Hashing and copying go a word at a time, and may touch this many bytes past the end of what was written. */
export const SLACK = 8;

/** Up to this length a loop copies a string faster than a call into Node does. */
const SHORT_STRING = 40;

/** A buffer that grows as it is written to. Numbers are little-endian. */
export class ByteWriter {
  bytes: Buffer;
  view: DataView;
  length = 0;

  constructor(capacity = 1024) {
    this.bytes = Buffer.allocUnsafeSlow(capacity + SLACK);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes. `bytes` and `view` may be new objects afterwards. */
  reserve(count: number): void {
    if (this.length + count + SLACK > this.bytes.length) this.grow(count);
  }

  private grow(count: number): void {
    const larger = Buffer.allocUnsafeSlow(Math.max(this.length + count + SLACK, this.bytes.length * 2));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  /** What has been written, without a copy: it is good until the next write. */
  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  int32(value: number): void {
    this.reserve(4);
    this.view.setInt32(this.length, value, true);
    this.length += 4;
  }

  float64(value: number): void {
    this.reserve(8);
    this.view.setFloat64(this.length, value, true);
    this.length += 8;
  }

  /** An unsigned number, seven bits to a byte, the low bits first. */
  count(value: number): void {
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.byte((rest & 127) | 128);
    this.byte(rest);
  }

  raw(source: Uint8Array): void {
    this.reserve(source.length);
    this.bytes.set(source, this.length);
    this.length += source.length;
  }

  /** Appends a range of `source`, which must have SLACK after it. */
  range(source: DataView, start: number, end: number): void {
    this.reserve(end - start);
    copyRange(source, start, end, this.view, this.length);
    this.length += end - start;
  }

  /** A tagged string. Equal strings give equal bytes. */
  string(text: string): void {
    if (text.length <= SHORT_STRING && this.shortAscii(text)) return;
    const wellFormed = text.isWellFormed();
    const size = wellFormed ? Buffer.byteLength(text) : text.length * 2;
    this.byte(wellFormed ? UTF8 : UTF16);
    this.count(size);
    this.reserve(size);
    this.length += this.bytes.write(text, this.length, size, wellFormed ? 'utf8' : 'utf16le');
  }

  private shortAscii(text: string): boolean {
    const size = text.length;
    this.reserve(size + 2);
    const { bytes, length } = this;
    let seen = 0;
    for (let i = 0; i < size; i++) {
      const unit = text.charCodeAt(i);
      bytes[length + 2 + i] = unit;
      seen |= unit;
    }
    if (seen > 127) return false;
    bytes[length] = UTF8;
    bytes[length + 1] = size;
    this.length = length + 2 + size;
    return true;
  }
}

/** Copies whole words, so up to three bytes after the range are read, and overwritten in the target. */
export function copyRange(source: DataView, start: number, end: number, target: DataView, at: number): void {
  if (end - start > 256) {
    const range = new Uint8Array(source.buffer, source.byteOffset + start, end - start);
    new Uint8Array(target.buffer, target.byteOffset + at, end - start).set(range);
    return;
  }
  for (let from = start, to = at; from < end; from += 4, to += 4)
    target.setInt32(to, source.getInt32(from, true), true);
}
