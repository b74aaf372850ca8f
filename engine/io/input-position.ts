import { closeSync, openSync, readSync } from 'node:fs';
import { LF, replaceLoneCarriageReturns } from './chunks.js';
import { attempt } from './find-files.js';

/** Where a line of text input starts. It can be put in a record or an accumulator. */
export class InputPosition {
  /** @internal */
  constructor(
    readonly file: string,
    /** In bytes from the start of the file, or of its contents if it is compressed. */
    readonly offset: number,
    private readonly line?: number,
  ) {}

  /** Counts from 1. It reads the file up to the line, so ask only for lines that you report. */
  lineNumber(): number {
    return this.line ?? 1 + countLines(this.file, 0, this.offset);
  }
}

/** The number of lines between two line starts. */
export function countLines(path: string, from: number, to: number): number {
  const descriptor = attempt(path, () => openSync(path, 'r'));
  try {
    const buffer = Buffer.allocUnsafe(Math.min(to - from, 1 << 20) + 1);
    let lines = 0;
    for (let at = from; at < to; at += buffer.length - 1) {
      // One byte more than is counted shows whether a last CR stands alone.
      const text = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, at));
      replaceLoneCarriageReturns(text);
      const end = Math.min(buffer.length - 1, to - at);
      for (let lf = text.indexOf(LF); lf >= 0 && lf < end; lf = text.indexOf(LF, lf + 1)) lines++;
    }
    return lines;
  } finally {
    closeSync(descriptor);
  }
}
