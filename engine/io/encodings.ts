import { createRequire } from 'node:module';
import { describe } from '../values/describe.js';
import { KindlingError } from '../values/errors.js';

export const UTF_8 = 'utf-8';
export const UTF_16LE = 'utf-16le';
export const UTF_16BE = 'utf-16be';
/** Leaves the byte order to be detected. */
export const UTF_16 = 'utf-16';
export const GB18030 = 'gb18030';
export const WINDOWS_1252 = 'windows-1252';

const REPLACEMENT = '\ufffd';

/** How each encoding writes the byte-order mark and the replacement character, if it has them. */
const SPECIALS = new Map(
  [
    [UTF_8, 'efbbbf', 'efbfbd'],
    [UTF_16LE, 'fffe', 'fdff'],
    [UTF_16BE, 'feff', 'fffd'],
    [GB18030, '84319533', '8431a437'],
  ].map(([name, mark, replacement]) => [
    name,
    { mark: Buffer.from(mark, 'hex'), replacement: Buffer.from(replacement, 'hex') },
  ]),
);

/** Node's own TextDecoder reads Windows-1252 as Latin-1 in some versions, and has no GB18030 in some builds. */
function iconv(): typeof import('iconv-lite') {
  return createRequire(import.meta.url)('iconv-lite');
}

export function isUtf16(encoding: string | undefined): boolean {
  return encoding === UTF_16LE || encoding === UTF_16BE;
}

/** The name by which the rest of io/ knows the encoding that a user asked for. */
export function checkedEncoding(given: unknown): string | undefined {
  if (given === undefined) return undefined;
  const advice = 'Use a name such as utf-8, utf-16le, gb18030 or windows-1252.';
  const letters = (name: unknown): string => `${name}`.toLowerCase().replace(/[^a-z\d]/g, '');
  const usual = [UTF_8, UTF_16, UTF_16LE, UTF_16BE, GB18030].find((name) => letters(name) === letters(given));
  if (usual) return usual;
  if (typeof given !== 'string' || !iconv().encodingExists(given)) {
    const standard = standardName(given);
    if (standard !== given) return checkedEncoding(standard);
    throw new KindlingError(`The encoding ${describe(given)} is not known. ${advice}`);
  }
  // Lines are found before they are decoded, which works only if ASCII stands for itself.
  const ascii = Buffer.from(Array.from({ length: 128 }, (_, byte) => byte));
  if (!decodesAs(ascii, given, ascii.toString())) {
    throw new KindlingError(`The encoding ${describe(given)} is not supported. ${advice}`);
  }
  return given.toLowerCase();
}

/** The web knows some encodings by more names than iconv-lite does. */
function standardName(label: unknown): unknown {
  try {
    return new TextDecoder(label as string).encoding;
  } catch {
    return label;
  }
}

function decodesAs(bytes: Buffer, encoding: string, text: string): boolean {
  try {
    return iconv().decode(bytes, encoding) === text;
  } catch {
    return false;
  }
}

/** The encoding whose byte-order mark these bytes start with. */
export function markedEncoding(head: Buffer): string | undefined {
  return [...SPECIALS.keys()].find((encoding) => markLength(head, encoding) > 0);
}

export function markLength(head: Buffer, encoding: string): number {
  const mark = SPECIALS.get(encoding)?.mark;
  return mark?.equals(head.subarray(0, mark.length)) ? mark.length : 0;
}

export interface Decoded {
  text: string;
  /** How many sequences were not valid, and became U+FFFD. */
  replaced: number;
}

export function decode(bytes: Buffer, encoding: string): Decoded {
  const text = textOf(bytes, encoding);
  let replaced = 0;
  for (let at = text.indexOf(REPLACEMENT); at >= 0; at = text.indexOf(REPLACEMENT, at + 1)) replaced++;
  return { text, replaced: replaced && Math.max(0, replaced - replacementsIn(bytes, encoding)) };
}

function textOf(bytes: Buffer, encoding: string): string {
  if (encoding === UTF_8) return bytes.toString();
  if (!isUtf16(encoding)) return iconv().decode(bytes, encoding, { stripBOM: false }).toWellFormed();
  const units = bytes.subarray(0, bytes.length & ~1);
  const text = (encoding === UTF_16BE ? Buffer.from(units).swap16() : units).toString('utf16le').toWellFormed();
  return units.length < bytes.length ? text + REPLACEMENT : text;
}

/** A U+FFFD that the file itself holds has replaced nothing. */
function replacementsIn(bytes: Buffer, encoding: string): number {
  const sought = SPECIALS.get(encoding)?.replacement;
  if (!sought) return 0;
  let count = 0;
  for (let at = bytes.indexOf(sought); at >= 0; at = bytes.indexOf(sought, at + 1)) {
    if (at % 2 === 0 || !isUtf16(encoding)) count++;
  }
  return count;
}
