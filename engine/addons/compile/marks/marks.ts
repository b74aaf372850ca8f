/**
 * Finds every separator and line end of a chunk in one pass. WebAssembly's SIMD tests 64 bytes for each branch where
 * JavaScript can test four, and needs no warming up.
 */

import { LF } from '../../../io/chunks.js';
import { assemble, bytes16, type Code, get, I32, I64, i32, i64, set, until } from './assembler.js';

/** Only a chunk with a very long line is larger. */
const LARGEST_TEXT = 128 * 1024;
const BLOCK = 64;
const MARKS_AT = LARGEST_TEXT + BLOCK;
const LINES_AT = MARKS_AT + 4 * (LARGEST_TEXT + 2);
const PAGES = Math.ceil((LINES_AT + 4 * (LARGEST_TEXT + 2)) / 65536);

function searchCode(): Uint8Array {
  const [at, end, separator, mark, line, ends, hits, bit] = [0, 1, 2, 3, 4, 5, 6, 7];
  const times4 = (local: number): Code => i32.shiftLeft(get(local), i32.constant(2));
  /** A bit for each of the next 64 bytes that equals this one. */
  const matching = (byte: Code): Code =>
    [0, 16, 32, 48]
      .map((offset) => {
        const equal = bytes16.equal(bytes16.load(offset, get(at)), bytes16.repeat(byte));
        return i64.shiftLeft(i64.fromI32(bytes16.bitmask(equal)), i64.constant(offset));
      })
      .reduce((a, b) => i64.or(a, b));
  const isLineEnd = i32.fromI64(i64.and(i64.shiftRight(get(ends), get(bit)), i64.constant(1)));
  return assemble(
    PAGES,
    3,
    [I32, I32, I64, I64, I64],
    until(
      i32.atLeast(get(at), get(end)),
      set(ends, matching(i32.constant(LF))),
      set(hits, i64.or(get(ends), matching(get(separator)))),
      until(
        i64.isZero(get(hits)),
        set(bit, i64.trailingZeros(get(hits))),
        set(mark, i32.add(get(mark), i32.constant(1))),
        i32.store(MARKS_AT, times4(mark), i32.add(get(at), i32.fromI64(get(bit)))),
        // Each mark is written as the line's last. Only a line end moves on, so there is no branch to mispredict.
        i32.store(LINES_AT + 4, times4(line), get(mark)),
        set(line, i32.add(get(line), isLineEnd)),
        set(hits, i64.and(get(hits), i64.subtract(get(hits), i64.constant(1)))),
      ),
      set(at, i32.add(get(at), i32.constant(BLOCK))),
    ),
    get(line),
  );
}

interface Search {
  memory: { buffer: ArrayBuffer };
  run(at: number, end: number, separator: number): number;
}

declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { exports: Search };
};

/** Undefined where there is no WebAssembly, no SIMD, or too little address space for its memory. */
function loadSearch(): Search | undefined {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(searchCode())).exports;
  } catch {
    return undefined;
  }
}

export const simdSearch = loadSearch();

export class Marks {
  /** From index 1 on, the place of each separator and line end. */
  places = new Int32Array(0);
  /** From index 1 on, the index in `places` of each line's end. */
  lineEnds = new Int32Array(0);

  /** `bytes` from `start` to `end` are whole lines. */
  find(bytes: Buffer, start: number, end: number, separator: number, search = simdSearch): void {
    if (!search || end > LARGEST_TEXT) {
      this.findPlainly(bytes, start, end, separator);
      return;
    }
    const { buffer } = search.memory;
    const text = new Uint8Array(buffer, 0, MARKS_AT);
    text.set(bytes.subarray(start, end), start);
    text.fill(0xff, end, end + BLOCK);
    const lineEnds = new Int32Array(buffer, LINES_AT, search.run(start, end, separator) + 1);
    const places = new Int32Array(buffer, MARKS_AT, lineEnds[lineEnds.length - 1] + 1);
    // Copied out, since a task may read two files side by side.
    this.reserve(places.length);
    this.places.set(places);
    this.lineEnds.set(lineEnds);
  }

  private findPlainly(bytes: Buffer, start: number, end: number, separator: number): void {
    let count = 0;
    for (let at = start; at < end; at++) if (bytes[at] === LF || bytes[at] === separator) count++;
    this.reserve(count + 1);
    for (let at = start, mark = 0, line = 0; at < end; at++) {
      if (bytes[at] === LF || bytes[at] === separator) this.places[++mark] = at;
      if (bytes[at] === LF) this.lineEnds[++line] = mark;
    }
  }

  private reserve(count: number): void {
    if (count <= this.places.length) return;
    this.places = new Int32Array(2 * count);
    this.lineEnds = new Int32Array(2 * count);
  }
}
