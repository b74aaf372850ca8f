// A query's rows in a temporary file, which any thread can read a share of in bounded memory.
import { closeSync, fstatSync, openSync, readFileSync, readSync, writeFileSync } from 'node:fs';
import type { Row } from '../api/row.js';
import type { Database } from '../duckdb/database.js';
import { quote } from '../duckdb/text.js';
import type { Loaded } from '../syntax/tree.js';
import { asJsonLines, rowDecoder } from './decoding.js';

/** Small enough for a chunk's rows to die young. */
const CHUNK = 1 << 16;
const NEWLINE = 10;

/** Writes the one column of a query as it is, a line for each row. */
export const copyLines = (sql: string, path: string): string =>
  `COPY (${sql}) TO ${quote(path)} (FORMAT csv, HEADER false, QUOTE '', ESCAPE '', COMPRESSION none, USE_TMP_FILE false)`;

export async function writeRowFile(query: Loaded, path: string, database: Database): Promise<void> {
  await database.run(copyLines(asJsonLines(query), path));
  writeFileSync(`${path}.schema`, JSON.stringify(query.schema));
}

/** Where the first line that starts at or after `position` starts. */
function lineStart(file: number, position: number): number {
  const buffer = Buffer.allocUnsafe(4096);
  if (position === 0) return 0;
  for (let at = position - 1; ; at += buffer.length) {
    const size = readSync(file, buffer, 0, buffer.length, at);
    const found = buffer.subarray(0, size).indexOf(NEWLINE);
    if (found >= 0 || size === 0) return at + found + 1;
  }
}

/** The rows of one of `count` shares, in order. */
export function* readRowFile(path: string, share: number, count: number): Generator<Row> {
  const decode = rowDecoder(JSON.parse(readFileSync(`${path}.schema`, 'utf8')));
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const [start, end] = [share, share + 1].map((edge) => lineStart(file, Math.floor((size * edge) / count)));
    let buffer = Buffer.allocUnsafe(CHUNK);
    for (let at = start; at < end; ) {
      const read = readSync(file, buffer, 0, Math.min(buffer.length, end - at), at);
      const last = buffer.lastIndexOf(NEWLINE, read - 1);
      if (read === 0) throw new Error(`${path} is cut short.`);
      if (last < 0) {
        buffer = Buffer.allocUnsafe(buffer.length * 2);
        continue;
      }
      at += last + 1;
      const rows: unknown[] = JSON.parse(`[${buffer.toString('utf8', 0, last).replaceAll('\n', ',')}]`);
      for (let i = 0; i < rows.length; i++) yield decode(rows[i]);
    }
  } finally {
    closeSync(file);
  }
}
