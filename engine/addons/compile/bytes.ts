/** What generated code calls. Each function gives exactly what its namesake on strings would, for valid UTF-8. */

export { finishHash } from '../../core/shuffle/rows.js';
export { utf8At } from '../../values/codec/strings.js';
export { callApart } from './slow-call.js';

/** The most fields that one split can hold. A line with more goes to the original function. */
export const MOST_FIELDS = 1024;
export const MOST_SPLITS = 8;

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** A sign, up to 15 digits and a point: both operands of the division are exact, so its rounding is the parser's. */
function plainDecimal(bytes: Buffer, start: number, end: number): number {
  const negative = bytes[start] === 45;
  let digits = 0;
  let point = -1;
  let whole = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit === -2 && point < 0) point = digits;
    else if (digit >>> 0 > 9 || ++digits > 15) return Number.NaN;
    else whole = whole * 10 + digit;
  }
  if (digits === 0) return Number.NaN;
  return (negative ? -whole : whole) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
}

export function toNumber(bytes: Buffer, start: number, end: number): number {
  const plain = plainDecimal(bytes, start, end);
  return Number.isNaN(plain) ? Number(bytes.toString('utf8', start, end)) : plain;
}

export function toFloat(bytes: Buffer, start: number, end: number): number {
  const plain = plainDecimal(bytes, start, end);
  return Number.isNaN(plain) ? Number.parseFloat(bytes.toString('utf8', start, end)) : plain;
}

export function toInteger(bytes: Buffer, start: number, end: number, radix: number): number {
  const first = bytes[bytes[start] === 45 ? start + 1 : start];
  const plain = first === 46 ? Number.NaN : plainDecimal(bytes, start, end);
  return Number.isNaN(plain) ? Number.parseInt(bytes.toString('utf8', start, end), radix) : Math.trunc(plain);
}

/** The number of bytes of the white space character at `at`, or 0. */
function spaceAt(bytes: Buffer, at: number): number {
  const lead = bytes[at];
  if (lead < 128) return lead === 32 || (lead >= 9 && lead <= 13) ? 1 : 0;
  if (lead === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  if (lead >> 4 !== 0xe || (lead > 0xe3 && lead !== 0xef)) return 0;
  const code = ((lead & 15) << 12) | ((bytes[at + 1] & 63) << 6) | (bytes[at + 2] & 63);
  return String.fromCharCode(code).trim() === '' ? 3 : 0;
}

export function hasWideSpace(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] >= 0xc2 && spaceAt(bytes, at) > 0) return true;
  return false;
}

export function trimStart(bytes: Buffer, start: number, end: number): number {
  let at = start;
  for (let size = 1; at < end && size > 0; at += size) size = spaceAt(bytes, at);
  return at;
}

export function trimEnd(bytes: Buffer, start: number, end: number): number {
  let at = end;
  while (at > start) {
    let lead = at - 1;
    while (bytes[lead] >> 6 === 2) lead--;
    if (spaceAt(bytes, lead) === 0) break;
    at = lead;
  }
  return at;
}

export function isAscii(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > 127) return false;
  return true;
}

/** The length in UTF-16 code units. */
export function lengthOf(bytes: Buffer, start: number, end: number): number {
  let length = 0;
  for (let at = start; at < end; at++) if (bytes[at] >> 6 !== 2) length += bytes[at] >= 0xf0 ? 2 : 1;
  return length;
}

export function same(bytes: Buffer, start: number, other: Uint8Array, otherStart: number, size: number): boolean {
  for (let i = 0; i < size; i++) if (bytes[start + i] !== other[otherStart + i]) return false;
  return true;
}

/** The place in the buffer of the first match of a text that is not empty, or -1. */
export function find(bytes: Buffer, start: number, end: number, text: Uint8Array): number {
  const first = text[0];
  for (let at = start; at + text.length <= end; at++) {
    if (bytes[at] === first && same(bytes, at, text, 0, text.length)) return at;
  }
  return -1;
}

export function findLast(bytes: Buffer, start: number, end: number, text: Uint8Array): number {
  for (let at = end - text.length; at >= start; at--) if (same(bytes, at, text, 0, text.length)) return at;
  return -1;
}

/** Where the run of bytes ends for which `table` holds `member`. */
export function skip(bytes: Buffer, start: number, end: number, table: Uint8Array, member: number): number {
  let at = start;
  while (at < end && table[bytes[at]] === member) at++;
  return at;
}

/** These three write the start and end of each field to `edges`, and give their number, or -1 for too many. */
export function splitAtText(
  bytes: Buffer,
  start: number,
  end: number,
  text: Uint8Array,
  edges: Int32Array,
  base: number,
): number {
  for (let count = 0, from = start; count < MOST_FIELDS; count++) {
    const at = find(bytes, from, end, text);
    edges[base + 2 * count] = from;
    edges[base + 2 * count + 1] = at < 0 ? end : at;
    if (at < 0) return count + 1;
    from = at + text.length;
  }
  return -1;
}

export function splitAtClass(
  bytes: Buffer,
  start: number,
  end: number,
  table: Uint8Array,
  runs: boolean,
  edges: Int32Array,
  base: number,
): number {
  for (let count = 0, from = start; count < MOST_FIELDS; count++) {
    const at = skip(bytes, from, end, table, 0);
    edges[base + 2 * count] = from;
    edges[base + 2 * count + 1] = at;
    if (at === end) return count + 1;
    from = runs ? skip(bytes, at, end, table, 1) : at + 1;
  }
  return -1;
}

export function matchRuns(
  bytes: Buffer,
  start: number,
  end: number,
  table: Uint8Array,
  edges: Int32Array,
  base: number,
): number {
  for (let count = 0, from = start; count < MOST_FIELDS; count++) {
    const at = skip(bytes, from, end, table, 0);
    if (at === end) return count;
    from = skip(bytes, at, end, table, 1);
    edges[base + 2 * count] = at;
    edges[base + 2 * count + 1] = from;
  }
  return -1;
}

/** Copies ASCII text to `to`, with the 26 letters from `first` on in the other case. */
export function changeCase(bytes: Buffer, start: number, end: number, to: number, first: number): void {
  for (let i = 0; i < end - start; i++) {
    const byte = bytes[start + i];
    bytes[to + i] = (byte - first) >>> 0 < 26 ? byte ^ 32 : byte;
  }
}

/** Copies whole words, so up to three bytes after the range are overwritten. Gives the end of the copy. */
export function copy(source: DataView, start: number, end: number, target: DataView, to: number): number {
  for (let i = 0; i < end - start; i += 4) target.setInt32(to + i, source.getInt32(start + i, true), true);
  return to + end - start;
}

/** The codec's count that starts at `at`, and the place after it. */
export function countAt(bytes: Buffer, at: number): number {
  return bytes[at] < 128 ? bytes[at] : (bytes[at] & 127) + 128 * countAt(bytes, at + 1);
}

export function afterCount(bytes: Buffer, at: number): number {
  return bytes[at] < 128 ? at + 1 : afterCount(bytes, at + 1);
}

/** A double, and the same memory as two integers, the low one first. */
export const double = new Float64Array(1);
export const halves = new Int32Array(double.buffer);
