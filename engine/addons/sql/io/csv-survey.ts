// DuckDB reads CSV several times as fast as we can, but parts from Spark on stray quotes and escapes, bytes that are not UTF-8,
// mixed line ends and lines of spaces. One pass at the speed of memchr tells whether a file has any of them.
import { isUtf8 } from 'node:buffer';
import { open } from 'node:fs/promises';
import { SqlError } from '../errors.js';
import { type Dialect, isBlank } from './csv-dialect.js';

/** Also the longest line that DuckDB is given. */
const CHUNK = 1 << 20;
const [NEWLINE, RETURN] = [10, 13];

function wellQuoted({ separator, quote, escape: marker }: Dialect): RegExp {
  const [s, q, e] = [separator, quote, marker || quote].map(
    (text) => `\\u${text.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const field = `(?:${q}[^${q}${e}]*(?:${e}${q}[^${q}${e}]*)*${q}|[^${q}${e}${s}]*)`;
  return new RegExp(`^${field}(?:${s}${field})*$`);
}

/** Whether each line that holds `needle` passes. */
function linesPass(chunk: Buffer, needle: string, passes: (line: string) => boolean): boolean {
  for (let at = chunk.indexOf(needle); at >= 0; ) {
    const found = chunk.indexOf(NEWLINE, at);
    const end = found < 0 ? chunk.length : found;
    if (
      !passes(chunk.toString('latin1', chunk.lastIndexOf(NEWLINE, at) + 1, chunk[end - 1] === RETURN ? end - 1 : end))
    )
      return false;
    at = chunk.indexOf(needle, end + 1);
  }
  return true;
}

function isRegular(chunk: Buffer, lineEnd: string, quoting: RegExp | undefined, marks: Set<string>): boolean {
  const hasOneLineEnd =
    lineEnd === '\n' ? !chunk.includes(RETURN) : !/\r(?!\n)|(?<!\r)\n/.test(chunk.toString('latin1'));
  const lastLine = chunk.toString('latin1', chunk.lastIndexOf(NEWLINE) + 1);
  return (
    hasOneLineEnd &&
    isUtf8(chunk) &&
    (lastLine === '' || !isBlank(lastLine)) &&
    [' ', '\t', '\0'].every((space) => linesPass(chunk, space + lineEnd, (line) => !isBlank(line))) &&
    (!quoting || [...marks].every((mark) => linesPass(chunk, mark, (line) => quoting.test(line))))
  );
}

/** The first line of a file that DuckDB reads just as Spark does, and undefined for any other file. */
export async function firstLineIfRegular(
  path: string,
  dialect: Dialect,
  longestLine: number,
): Promise<string | undefined> {
  // A line that does not fit in a chunk goes to the tasks, which refuse it if it is past the limit.
  const size = Math.min(CHUNK, longestLine);
  const { separator, quote, escape: marker } = dialect;
  const marks = separator + quote + marker;
  if (/\.(?:gz|zst|bz2)$/.test(path) || separator.length > 1 || /[^\t!-~]/.test(marks) || (quote && !marker))
    return undefined;
  const quoting = quote ? wellQuoted(dialect) : undefined;
  const file = await open(path).catch((cause: Error) => {
    throw new SqlError(`Cannot read ${path}: ${cause.message}`, { cause });
  });
  const buffers = [Buffer.allocUnsafe(size), Buffer.allocUnsafe(size)];
  let reading = file.read(buffers[0], 0, size, 0);
  try {
    let first: string | undefined;
    for (let at = 0, turn = 1; ; turn ^= 1) {
      const { buffer, bytesRead } = await reading;
      const chunk = buffer.subarray(0, bytesRead < size ? bytesRead : buffer.lastIndexOf(NEWLINE) + 1);
      if (bytesRead === 0) return first?.replace(/^\ufeff|\r?\n$/g, '');
      at += chunk.length;
      reading = file.read(buffers[turn], 0, size, at);
      first ??= chunk.toString('utf8', 0, chunk.indexOf(NEWLINE) + 1 || chunk.length);
      const lineEnd = first.endsWith('\r\n') ? '\r\n' : '\n';
      if (
        chunk.length === 0 ||
        isBlank(first.replace('\ufeff', '')) ||
        !isRegular(chunk, lineEnd, quoting, new Set([quote, marker]))
      )
        return undefined;
    }
  } finally {
    await reading.catch(() => {});
    await file.close();
  }
}
