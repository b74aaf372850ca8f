import { describeBytes } from '../values/describe.js';
import { detectText } from './detect/detect.js';
import { type InputError, unreadable } from './input-error.js';
import { type LineEnds, lineEndsOf } from './line-ends.js';

/** Enough to tell UTF-16 by. */
const HEAD = 4 * 1024;

export function lineTooLong(name: string, longestLine: number, offset: number): InputError {
  return unreadable(
    name,
    `it has a line of more than ${describeBytes(longestLine)}, near byte ${offset}. ` +
      'If that is right, raise kindling.maxLineSize; to read a file whole, use wholeTextFiles or binaryFiles.',
  );
}

/**
 * Watches text that is unpacked, copied or searched before its lines are read, so that this work stops at a line that
 * the reader would refuse. It looks only at the last line of each piece, and leaves close cases to the reader.
 */
export class LineLimit {
  /** Where the line that has not ended yet starts. */
  lineStart = 0;
  private seen = 0;
  private ends: LineEnds | undefined;
  /** The head until it is complete, and then half a code unit at most. */
  private held: Buffer = Buffer.alloc(0);

  constructor(
    private readonly name: string,
    private readonly longestLine: number,
    private readonly encoding?: string,
  ) {}

  add(piece: Buffer): void {
    const text = this.ends?.width === 1 ? piece : this.afterHeld(piece);
    if (!this.ends && text.length < HEAD) {
      this.held = text;
      return;
    }
    this.ends ??= lineEndsOf(this.encodingOf(text));
    const whole = this.ends.align(text.length);
    const end = this.ends.afterLastOfAnyKind(text);
    if (end > 0) this.lineStart = this.seen + end;
    this.seen += whole;
    this.held = Buffer.from(text.subarray(whole));
    if (this.seen - this.lineStart > this.longestLine) throw lineTooLong(this.name, this.longestLine, this.lineStart);
  }

  /** A buffer of its own starts at an even address, as LineEnds needs. */
  private afterHeld(piece: Buffer): Buffer {
    const text = Buffer.allocUnsafeSlow(this.held.length + piece.length);
    piece.copy(text, this.held.copy(text));
    return text;
  }

  private encodingOf(head: Buffer): string | undefined {
    try {
      return detectText(this.name, Number.POSITIVE_INFINITY, [head.subarray(0, HEAD)], this.encoding).encoding;
    } catch {
      // Whether it is text at all is decided later, by more samples.
      return undefined;
    }
  }
}
