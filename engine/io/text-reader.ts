import { isAscii, isUtf8 } from 'node:buffer';
import { Chunks, SPARE } from './chunks.js';
import { isPlainlyUtf8 } from './detect/guess.js';
import { type Decoded, decode, isUtf16, UTF_8 } from './encodings.js';
import { survey } from './examine.js';
import { countLines, InputPosition } from './input-position.js';
import { CR, LF } from './line-ends.js';
import { nameOf, type Split } from './splits.js';

/** What a reader has to tell as it goes. */
export interface ReadingListener {
  /** It has moved on to a chunk, or to its end, past this many more bytes of its split. */
  advanced?(bytes: number): void;
  /** The chunk at this offset had sequences that were not valid. */
  replaced?(count: number, offset: number): void;
  /** The split came without an encoding, and the file has proved to be in this one. */
  detected?(encoding: string): void;
}

/**
 * The lines of one split, in chunks of valid UTF-8 whatever the file holds. It knows which line is being worked on,
 * for error messages and TaskContext.
 */
export class TextReader {
  /** The current chunk is `bytes` from `start` to `end`, and `bytes` has SPARE room after it. */
  bytes: Buffer;
  start = 0;
  end = 0;
  ascii = true;
  /** Where in `bytes` the current line starts, or a line `ahead` lines before it. It is -1 between chunks. */
  lineStart = -1;
  private ahead = 0;
  private readonly stored: Chunks;
  private transcoded: Buffer | undefined;
  private surveyed: string | undefined;
  private reached: number;
  /** A line's start in `bytes`, the same line's start in the stored chunk, and the lines of the chunk before it. */
  private cursor = { at: 0, stored: 0, lines: 0 };
  private counted = { offset: 0, line: 1 };

  constructor(
    readonly split: Split,
    private readonly longestLine: number,
    private readonly listener: ReadingListener = {},
  ) {
    this.stored = new Chunks(split, longestLine);
    this.bytes = this.stored.bytes;
    this.reached = split.start;
  }

  next(): boolean {
    const { stored, split } = this;
    this.lineStart = -1;
    this.ahead = 0;
    const found = stored.next();
    const reached = found ? Math.min(split.end, stored.offset + stored.end) : split.end;
    this.listener.advanced?.(reached - this.reached);
    this.reached = reached;
    if (found) this.takeChunk();
    return found;
  }

  close(): void {
    this.stored.close();
  }

  *lines(): Generator<string> {
    while (this.next()) yield* this.linesOfChunk(this.start);
  }

  /** Decoding a chunk at once and slicing it costs a third of decoding each line. */
  *linesOfChunk(from: number): Generator<string> {
    const text = this.bytes.toString(this.ascii ? 'latin1' : 'utf8', from, this.end);
    this.lineStart = from;
    this.ahead = 0;
    for (let at = 0; at < text.length; this.ahead++) {
      const lf = text.indexOf('\n', at);
      yield text.slice(at, lf > at && text.charCodeAt(lf - 1) === CR ? lf - 1 : lf);
      at = lf + 1;
    }
  }

  currentLine(): string {
    const start = this.catchUp();
    const lf = this.bytes.indexOf(LF, start);
    return this.bytes.toString('utf8', start, lf > start && this.bytes[lf - 1] === CR ? lf - 1 : lf);
  }

  position(): InputPosition {
    const { split, stored } = this;
    const { path, size, identity, name, encoding, base = 0 } = split;
    const start = this.catchUp();
    if (name === undefined || split.lasting) {
      const offset = stored.offset + (this.bytes === stored.bytes ? start : this.follow(start).stored);
      return new InputPosition(nameOf(split), offset, { path, size, identity, encoding });
    }
    // The copy is gone by the time anyone asks for the line number.
    const offset = stored.offset + stored.start;
    const { counted } = this;
    if (counted.offset < offset)
      this.counted = { offset, line: counted.line + countLines(split, counted.offset, offset) };
    const cursor = this.follow(start);
    return new InputPosition(name, base + stored.offset + cursor.stored, this.counted.line + cursor.lines, base);
  }

  private catchUp(): number {
    for (; this.ahead > 0; this.ahead--) this.lineStart = this.bytes.indexOf(LF, this.lineStart) + 1;
    return this.lineStart;
  }

  /** Decoding neither makes nor loses a line end, so the two forms of a chunk can be walked in step. */
  private follow(lineStart: number): TextReader['cursor'] {
    const { cursor, stored } = this;
    for (; cursor.at < lineStart; cursor.lines++) {
      cursor.at = this.bytes.indexOf(LF, cursor.at) + 1;
      cursor.stored = stored.ends.after(stored.bytes, cursor.stored);
    }
    return cursor;
  }

  private takeChunk(): void {
    const { bytes, start, end, offset } = this.stored;
    const chunk = bytes.subarray(start, end);
    this.ascii = !isUtf16(this.split.encoding) && isAscii(chunk);
    const decoded = this.ascii ? undefined : this.decoded(chunk);
    if (decoded) {
      const room = 3 * decoded.text.length + SPARE;
      if (!this.transcoded || this.transcoded.length < room) this.transcoded = Buffer.allocUnsafeSlow(room + SPARE);
      this.bytes = this.transcoded;
      this.start = 0;
      this.end = this.bytes.write(decoded.text);
      this.ascii = this.end === decoded.text.length;
      if (decoded.replaced > 0) this.listener.replaced?.(decoded.replaced, offset + start);
    } else {
      this.bytes = bytes;
      this.start = start;
      this.end = end;
    }
    this.cursor = { at: this.start, stored: start, lines: 0 };
  }

  /** Undefined if the chunk can be used as it is. */
  private decoded(chunk: Buffer): Decoded | undefined {
    const { split } = this;
    if (split.encoding === undefined && this.surveyed === undefined) {
      if (isPlainlyUtf8(chunk)) return undefined;
      this.surveyed = survey(split, this.longestLine);
      if (this.surveyed !== UTF_8) this.listener.detected?.(this.surveyed);
    }
    const encoding = split.encoding ?? (this.surveyed as string);
    if (encoding === UTF_8) return isUtf8(chunk) ? undefined : decode(chunk, encoding);
    return split.encoding ? decode(chunk, encoding) : decodeUnlessPlainlyUtf8(chunk, encoding);
  }
}

/** Another task may have read such lines without a survey, and a line must not depend on the split that it is in. */
function decodeUnlessPlainlyUtf8(chunk: Buffer, encoding: string): Decoded {
  const all = { text: '', replaced: 0 };
  for (let at = 0; at < chunk.length; ) {
    const line = chunk.subarray(at, chunk.indexOf(LF, at) + 1);
    const { text, replaced } = decode(line, isPlainlyUtf8(line) ? UTF_8 : encoding);
    all.text += text;
    all.replaced += replaced;
    at += line.length;
  }
  return all;
}
