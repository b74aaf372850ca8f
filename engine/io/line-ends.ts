import { UTF_16BE, UTF_16LE } from './encodings.js';

export const LF = 10;
export const CR = 13;

/**
 * Finds line ends in text that has not been decoded. Outside UTF-16, the bytes LF and CR are never part of another
 * character. Places are in bytes, and a buffer must start at a code unit and at an even address.
 */
export class LineEnds {
  /** The bytes in a code unit. */
  readonly width: number;
  private readonly lf: number;
  private readonly cr: number;

  constructor(private readonly spell: (unit: number) => number[]) {
    this.width = spell(LF).length;
    [this.lf, this.cr] = this.units(Buffer.from([...spell(LF), ...spell(CR)]));
  }

  /** The start of the code unit that holds this byte. */
  align(place: number): number {
    return place - (place % this.width);
  }

  /** The place after the first LF at or after `from`, or 0 if there is none. */
  after(text: Buffer, from: number): number {
    return (this.units(text).indexOf(this.lf, from / this.width) + 1) * this.width;
  }

  afterLast(text: Buffer): number {
    return (this.units(text).lastIndexOf(this.lf) + 1) * this.width;
  }

  /** The same, where a lone CR has not been replaced. */
  afterLastOfAnyKind(text: Buffer): number {
    const from = this.afterLast(text);
    return from + (this.units(text.subarray(from)).lastIndexOf(this.cr) + 1) * this.width;
  }

  count(text: Buffer): number {
    const units = this.units(text);
    let count = 0;
    for (let at = units.indexOf(this.lf); at >= 0; at = units.indexOf(this.lf, at + 1)) count++;
    return count;
  }

  /** A CR at the very end is left alone, since an LF may follow it. */
  replaceLoneCarriageReturns(text: Buffer): void {
    const { lf, cr } = this;
    const units = this.units(text);
    const first = units.indexOf(cr);
    if (first < 0) return;
    for (let at = first; at < units.length - 1; at++) if (units[at] === cr && units[at + 1] !== lf) units[at] = lf;
  }

  /** Gives the text in the first `length` bytes an LF at its end if it has none, and returns its new length. */
  finish(bytes: Buffer, length: number): number {
    let end = this.align(length);
    const add = (unit: number): void => {
      bytes.set(this.spell(unit), end);
      end += this.width;
    };
    // Half a code unit becomes half a surrogate pair, which decoding replaces and counts.
    if (end < length) add(0xd800);
    if (this.units(bytes)[end / this.width - 1] !== this.lf) add(LF);
    return end;
  }

  private units(text: Buffer): Uint8Array | Uint16Array {
    return this.width === 1 ? text : new Uint16Array(text.buffer, text.byteOffset, text.length >>> 1);
  }
}

const BYTES = new LineEnds((unit) => [unit]);
const LITTLE_ENDIAN = new LineEnds((unit) => [unit & 0xff, unit >> 8]);
const BIG_ENDIAN = new LineEnds((unit) => [unit >> 8, unit & 0xff]);

export function lineEndsOf(encoding: string | undefined): LineEnds {
  return encoding === UTF_16LE ? LITTLE_ENDIAN : encoding === UTF_16BE ? BIG_ENDIAN : BYTES;
}
