import { markLength, UTF_8 } from './encodings.js';
import { OpenFile } from './identity.js';
import { type LineEnds, lineEndsOf } from './line-ends.js';
import { lineTooLong } from './line-limit.js';
import { nameOf, type Split } from './splits.js';

export { LF } from './line-ends.js';

const CHUNK = 64 * 1024;
/** Room after the text, for readers that look ahead or keep working bytes there. */
export const SPARE = 8 * 1024;

/**
 * Reads a split as chunks of whole lines, still in the file's encoding. In a chunk every line ends in LF or CRLF: a
 * lone CR has become LF, and a last line without an ending has been given one.
 */
export class Chunks {
  readonly ends: LineEnds;
  bytes = Buffer.allocUnsafeSlow(CHUNK + SPARE);
  /** The current chunk is `bytes` from `start` to `end`. */
  start = 0;
  end = 0;
  /** The place in the file of `bytes[0]`. */
  offset: number;
  private filled = 0;
  private file: OpenFile | undefined;
  private first = true;

  constructor(
    private readonly split: Split,
    private readonly longestLine: number,
  ) {
    this.ends = lineEndsOf(split.encoding);
    this.offset = this.ends.align(split.start);
  }

  next(): boolean {
    const { split, ends } = this;
    do {
      this.discard(this.end);
      if (this.offset > split.end || !this.fill()) {
        this.close();
        return false;
      }
      if (this.first) this.start = this.firstLine();
      this.first = false;
      // The line after the one that holds the split's end belongs to the next split.
      const last = ends.align(split.end) - this.offset;
      if (last < this.end) this.end = ends.after(this.bytes, last);
    } while (this.start >= this.end);
    return true;
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }

  private firstLine(): number {
    const { bytes, split } = this;
    if (split.start > 0) return this.ends.after(bytes, 0);
    if (split.base) return 0;
    const mark = markLength(bytes.subarray(0, this.end), split.encoding ?? UTF_8);
    return split.size === mark ? this.end : mark;
  }

  private discard(count: number): void {
    this.bytes.copyWithin(0, count, this.filled);
    this.filled -= count;
    this.offset += count;
    this.start = this.end = 0;
  }

  /** Reads until the buffer holds a whole line, and sets `end` after the last one. */
  private fill(): boolean {
    const { ends } = this;
    for (;;) {
      const left = this.split.size - this.offset - this.filled;
      if (left > 0) this.read();
      if (this.filled === 0) return false;
      if (this.offset + this.filled >= this.split.size) this.filled = ends.finish(this.bytes, this.filled);
      const text = this.bytes.subarray(0, this.filled);
      ends.replaceLoneCarriageReturns(text);
      this.end = ends.afterLast(text);
      if ((this.end > 0 ? ends.after(text, 0) : this.filled) - ends.width > this.longestLine) {
        throw lineTooLong(nameOf(this.split), this.longestLine, this.offset);
      }
      if (this.end > 0) return true;
    }
  }

  private read(): void {
    const { filled, longestLine } = this;
    if (filled === this.bytes.length - SPARE) {
      const room = 2 * filled < longestLine ? 2 * filled : this.ends.align(longestLine) + CHUNK;
      const larger = Buffer.allocUnsafeSlow(room + SPARE);
      this.bytes.copy(larger);
      this.bytes = larger;
    }
    // After a long line has made the buffer grow, chunks go back to a size that stays in the processor's cache.
    const wanted = Math.min(this.bytes.length - SPARE - filled, Math.max(CHUNK, filled));
    this.file ??= new OpenFile(this.split);
    this.filled += this.file.read(this.bytes.subarray(filled, filled + wanted), this.offset + filled).length;
  }
}
