import { isAscii } from 'node:buffer';
import { Chunks, CR, LF } from './chunks.js';
import { countLines, InputPosition } from './input-position.js';
import type { Split } from './splits.js';

/** The lines of one split. It knows which line is being worked on, for error messages and TaskContext. */
export class TextReader extends Chunks {
  /** Where in `bytes` the current line starts, or a line `ahead` lines before it. It is -1 between chunks. */
  lineStart = -1;
  onChunk: (() => void) | undefined;
  private ahead = 0;
  private counted = { offset: 0, line: 1 };

  constructor(
    split: Split,
    longestLine: number,
    /** The user's name for the file, which differs if the split is an unpacked copy. */
    readonly file = split.path,
  ) {
    super(split, longestLine);
  }

  override next(): boolean {
    this.lineStart = -1;
    this.ahead = 0;
    this.onChunk?.();
    return super.next();
  }

  *lines(): Generator<string> {
    while (this.next()) yield* this.linesOfChunk(this.start);
  }

  /** Decoding a chunk at once and slicing it costs a third of decoding each line. */
  *linesOfChunk(from: number): Generator<string> {
    const chunk = this.bytes.subarray(from, this.end);
    const text = chunk.toString(isAscii(chunk) ? 'latin1' : 'utf8');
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
    const offset = this.offset + this.catchUp();
    if (this.file === this.split.path) return new InputPosition(this.file, offset);
    // The unpacked copy is gone by the time anyone asks for the line number.
    this.counted = { offset, line: this.counted.line + countLines(this.split.path, this.counted.offset, offset) };
    return new InputPosition(this.file, offset, this.counted.line);
  }

  private catchUp(): number {
    for (; this.ahead > 0; this.ahead--) this.lineStart = this.bytes.indexOf(LF, this.lineStart) + 1;
    return this.lineStart;
  }
}
