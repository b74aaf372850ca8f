import { utf8At } from './strings.js';
import { UTF8 } from './tags.js';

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
    const first = this.byte();
    if (first < 128) return first;
    let value = first & 127;
    for (let scale = 128; ; scale *= 128) {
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

  skipIfNext(expected: DataView): boolean {
    const { view, position } = this;
    const length = expected.byteLength;
    if (position + length > view.byteLength) return false;
    // It has at least four bytes. The last word may overlap the one before it.
    for (let i = 0; i < length - 4; i += 4)
      if (view.getInt32(position + i, true) !== expected.getInt32(i, true)) return false;
    if (view.getInt32(position + length - 4, true) !== expected.getInt32(length - 4, true)) return false;
    this.position += length;
    return true;
  }
}
