import { UTF8 } from './tags.js';

/** Up to this length a loop makes a string faster than a call into Node does. */
const SHORT_STRING = 8;

/** A position in some bytes. It reads what ByteWriter writes. */
export class ByteReader {
  readonly bytes: Buffer;
  readonly view: DataView;
  position = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  byte(): number {
    return this.bytes[this.position++];
  }

  int32(): number {
    this.position += 4;
    return this.view.getInt32(this.position - 4, true);
  }

  float64(): number {
    this.position += 8;
    return this.view.getFloat64(this.position - 8, true);
  }

  /** How many bytes or values follow. */
  count(): number {
    return this.natural();
  }

  /** A number that is written like a count, but says nothing of what follows. */
  natural(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (!(byte > 127)) return value;
    }
  }

  /** A string whose tag has not been read yet, or has and is given. */
  string(tag = this.byte()): string {
    const size = this.count();
    const start = this.position;
    this.position += size;
    return tag === UTF8 ? utf8At(this.bytes, start, start + size) : this.bytes.toString('utf16le', start, start + size);
  }

  skipIfNext(expected: Uint8Array): boolean {
    const { bytes, position } = this;
    for (let i = 0; i < expected.length; i++) if (bytes[position + i] !== expected[i]) return false;
    this.position += expected.length;
    return true;
  }
}

export function utf8At(bytes: Buffer, start: number, end: number): string {
  if (end - start <= SHORT_STRING) {
    let text = '';
    let at = start;
    for (; at < end && bytes[at] < 128; at++) text += String.fromCharCode(bytes[at]);
    if (at === end) return text;
  }
  return bytes.toString(undefined, start, end);
}
