import { csvLines, isAscii } from './csv.js';
import { printable } from './printable.js';
import type { Result } from './result.js';

const CHUNK_LENGTH = 1 << 16;

/** One item to a line, which keeps a long result readable and clear of the limit on a string's length. */
function* jsonLines(value: unknown): Iterable<string> {
  if (!Array.isArray(value)) return yield* JSON.stringify(value, null, 2).split('\n');
  yield '[';
  for (const [index, item] of value.entries()) yield `  ${JSON.stringify(item)}${index < value.length - 1 ? ',' : ''}`;
  yield ']';
}

export const formats = {
  text: (result) => result.text(),
  json: (result) => jsonLines(result.json()),
  csv: csvLines,
} satisfies Record<string, (result: Result) => Iterable<string>>;

export type Format = keyof typeof formats;

/** The result as text that is safe to show, in pieces of a good size for writing. */
export function* render(result: Result, format: Format, { toFile = false } = {}): Iterable<string> {
  // Without a byte-order mark, Excel reads a file in the system's legacy encoding. A pipe's reader would trip over one.
  let chunk = format === 'csv' && toFile && !isAscii(result) ? '\ufeff' : '';
  for (const line of formats[format](result)) {
    chunk += `${printable(line)}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
