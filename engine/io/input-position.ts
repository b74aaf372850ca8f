import { KindlingError } from '../values/errors.js';
import { withOpen } from './identity.js';
import { shownName } from './input-error.js';
import { lineEndsOf } from './line-ends.js';
import type { InputFile } from './splits.js';

const BLOCK = 1024 * 1024;

/** The number of line ends in the bytes of a file before `base`. */
type LinesBefore = (file: string, base: number) => number;

let linesBefore: LinesBefore | undefined;

/** A backend whose tasks see only parts of files tells the driver here how to count the lines before a part. */
export function setLinesBefore(count: LinesBefore | undefined): void {
  linesBefore = count;
}

/** Where a line of text input starts. It can be put in a record or an accumulator. */
export class InputPosition {
  /** @internal */
  constructor(
    /** An absolute path, or `-` for standard input. */
    readonly file: string,
    /** In bytes from the start of the file, or of its contents if it is compressed. */
    readonly offset: number,
    private readonly line: number | InputFile,
    /** @internal The place in the file from which `line` is counted. */
    readonly base = 0,
  ) {}

  /** Counts from 1. It reads the file up to the line, so ask only for lines that you report. */
  lineNumber(): number {
    if (this.base === 0) return this.lineFromBase();
    if (linesBefore) return linesBefore(this.file, this.base) + this.lineFromBase();
    throw new KindlingError(
      `This task has only a part of ${shownName(this.file)}, so it cannot number the lines. ` +
        'Put the position in a record or an accumulator, and call lineNumber on the driver.',
    );
  }

  /** @internal */
  lineFromBase(): number {
    return typeof this.line === 'number' ? this.line : 1 + countLines(this.line, 0, this.offset);
  }
}

/** The number of lines between two line starts. */
export function countLines(file: InputFile, from: number, to: number): number {
  if (from === to) return 0;
  const ends = lineEndsOf(file.encoding);
  return withOpen(file, (open) => {
    // One code unit more than is counted shows whether a last CR stands alone.
    const buffer = Buffer.allocUnsafeSlow(Math.min(to - from, BLOCK) + ends.width);
    let lines = 0;
    for (let at = from; at < to; at += BLOCK) {
      buffer.fill(0, ends.align(open.read(buffer, at).length));
      ends.replaceLoneCarriageReturns(buffer);
      lines += ends.count(buffer.subarray(0, Math.min(BLOCK, to - at)));
    }
    return lines;
  });
}
