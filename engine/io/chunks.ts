import { closeSync, openSync, readSync } from 'node:fs';
import { describeBytes } from '../values/describe.js';
import { KindlingError } from '../values/errors.js';
import { attempt } from './find-files.js';
import type { Split } from './splits.js';

export const LF = 10;
export const CR = 13;

const CHUNK = 64 * 1024;
/** Room after the text, for readers that look ahead or keep working bytes there. */
export const SPARE = 8 * 1024;

/**
 * Reads a split as chunks of whole lines. In a chunk every line ends in LF or CRLF: a lone CR has become LF, and a
 * last line without an ending has been given one.
 */
export class Chunks {
  bytes = Buffer.allocUnsafeSlow(CHUNK + SPARE);
  /** The current chunk is `bytes` from `start` to `end`. */
  start = 0;
  end = 0;
  /** The place in the file of `bytes[0]`. */
  offset: number;
  private filled = 0;
  private descriptor: number | undefined;
  private first = true;

  constructor(
    readonly split: Split,
    private readonly longestLine: number,
  ) {
    this.offset = split.start;
  }

  next(): boolean {
    const { split } = this;
    do {
      this.discard(this.end);
      if (this.offset > split.end || !this.fill()) {
        this.close();
        return false;
      }
      if (this.first) this.start = this.firstLine();
      this.first = false;
      // The line after the one that holds the split's end belongs to the next split.
      const last = split.end - this.offset;
      if (last < this.end) this.end = this.bytes.indexOf(LF, last) + 1;
    } while (this.start >= this.end);
    return true;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private firstLine(): number {
    const { bytes, split } = this;
    if (split.start > 0) return bytes.indexOf(LF) + 1;
    if (this.end > 2 && bytes.readUInt16BE(0) >= 0xfeff && bytes[0] + bytes[1] === 0xfe + 0xff) {
      throw new KindlingError(`${split.path} is UTF-16 text. Save it as UTF-8.`);
    }
    if (!(this.end > 3 && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf)) return 0;
    return split.size === 3 ? this.end : 3;
  }

  private discard(count: number): void {
    this.bytes.copyWithin(0, count, this.filled);
    this.filled -= count;
    this.offset += count;
    this.start = this.end = 0;
  }

  /** Reads until the buffer holds a whole line, and sets `end` after the last one. */
  private fill(): boolean {
    for (;;) {
      const left = this.split.size - this.offset - this.filled;
      if (left > 0) this.read(left);
      const atEnd = this.offset + this.filled >= this.split.size;
      if (this.filled === 0) return false;
      if (atEnd && this.bytes[this.filled - 1] !== LF) this.bytes[this.filled++] = LF;
      const text = this.bytes.subarray(0, this.filled);
      replaceLoneCarriageReturns(text);
      this.end = text.lastIndexOf(LF) + 1;
      if ((this.end > 0 ? text.indexOf(LF) : this.filled - 1) > this.longestLine) throw this.tooLong();
      if (this.end > 0) return true;
    }
  }

  private read(left: number): void {
    const { path } = this.split;
    if (this.filled === this.bytes.length - SPARE) {
      const larger = Buffer.allocUnsafeSlow(2 * this.filled + SPARE);
      this.bytes.copy(larger);
      this.bytes = larger;
    }
    const count = attempt(path, () => {
      this.descriptor ??= openSync(path, 'r');
      // After a long line has made the buffer grow, chunks go back to a size that stays in the processor's cache.
      const wanted = Math.min(left, this.bytes.length - SPARE - this.filled, Math.max(CHUNK, this.filled));
      return readSync(this.descriptor, this.bytes, this.filled, wanted, this.offset + this.filled);
    });
    if (count === 0) {
      throw new KindlingError(
        `${path} has become shorter since it was first read. Call textFile again to read it anew.`,
      );
    }
    this.filled += count;
  }

  private tooLong(): KindlingError {
    return new KindlingError(
      `${this.split.path} has a line of more than ${describeBytes(this.longestLine)}, near byte ${this.offset}. ` +
        'If that is right, raise kindling.maxLineSize; to read a file whole, use wholeTextFiles or binaryFiles.',
    );
  }
}

/** A CR at the very end is left alone, since an LF may follow it. */
export function replaceLoneCarriageReturns(text: Buffer): void {
  const first = text.indexOf(CR);
  if (first < 0) return;
  for (let at = first; at < text.length - 1; at++) if (text[at] === CR && text[at + 1] !== LF) text[at] = LF;
}
