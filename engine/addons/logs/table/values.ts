import type { Column } from './columns.js';
import { readNumber, readWholeNumber } from './numbers.js';
import { Problem } from './problem.js';
import type { Style } from './style.js';
import { readDate, readTime } from './times.js';

/** Accents, the parts of Hangul syllables and the voicing marks of kana, which macOS stores apart from their letters. */
const SEPARATE_MARK = /[\u0300-\u036f]|[\u1100-\u11ff]|[\u3099-\u309a]/;

export const isFigure = ({ kind }: Column<unknown>): boolean =>
  ['wholeNumber', 'number', 'time', 'date'].includes(kind);

/** U+FFFD stands for any undecodable byte, so it would make one name of two. A separate accent makes two of one. */
function readText(text: string): string | Problem {
  if (text.includes('\ufffd'))
    return new Problem("has bytes that are not in the file's encoding. Set encoding (--encoding)");
  // Normalising sorts each run of marks, in quadratic time. No language has runs as long as thirty.
  return SEPARATE_MARK.test(text) && !/\p{M}{30}/u.test(text) ? text.normalize() : text;
}

/** The value of a field without its padding and quotes, or a Problem. */
export function readValue(column: Column<unknown>, field: string, style: Style): unknown {
  if (field === '') return column.optional ? null : new Problem('is empty');
  if (column.kind === 'wholeNumber') return readWholeNumber(field, style.decimalMark);
  if (column.kind === 'number') return readNumber(field, style);
  if (column.kind === 'time') return readTime(field, style, column.unit ?? 'ms');
  if (column.kind === 'date') return readDate(field, style);
  const text = readText(field);
  if (!column.parse || text instanceof Problem) return text;
  const value = column.parse(text);
  return value === undefined ? new Problem(`is not ${column.expected}`) : value;
}
