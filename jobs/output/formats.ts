import { printable } from './printable.js';
import type { Cell, Result } from './result.js';

const CHUNK_LENGTH = 1 << 16;

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet runs a cell that starts with one of these as a formula, in quotes or not.
  const text = /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  const needsQuotes = /[",;]/.test(text) || !Number.isNaN(Number(text));
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One item to a line, which keeps a long result readable and clear of the limit on a string's length. */
function* jsonLines(value: unknown): Iterable<string> {
  if (!Array.isArray(value)) return yield* JSON.stringify(value, null, 2).split('\n');
  yield '[';
  for (const [index, item] of value.entries()) yield `  ${JSON.stringify(item)}${index < value.length - 1 ? ',' : ''}`;
  yield ']';
}

function* csvLines({ columns, rows }: Result): Iterable<string> {
  yield columns.map(csvCell).join(',');
  for (const row of rows) yield row.map(csvCell).join(',');
}

export const formats = {
  text: (result) => result.text(),
  json: (result) => jsonLines(result.json()),
  csv: csvLines,
} satisfies Record<string, (result: Result) => Iterable<string>>;

export type Format = keyof typeof formats;

/** The result as text that is safe to show, in pieces of a good size for writing. */
export function* render(result: Result, format: Format): Iterable<string> {
  let chunk = '';
  for (const line of formats[format](result)) {
    chunk += `${printable(line)}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
