// The ways in which the rows of a query reach the program.

import { rmSync } from 'node:fs';
import type { RDD } from 'kindling-rdd';
import type { Row } from '../api/row.js';
import type { Database } from '../duckdb/database.js';
import { tooLargeToCollect } from '../errors.js';
import { preparedBy } from '../preparation.js';
import { once } from '../runtime.js';
import type { Loaded } from '../syntax/tree.js';
import { asJsonLines, rowDecoder } from './decoding.js';
import { readRowFile, writeRowFile } from './row-file.js';

export async function collect(query: Loaded, database: Database): Promise<Row[]> {
  const result = await database.run(asJsonLines(query));
  const decode = rowDecoder(query.schema);
  const rows: Row[] = [];
  let size = 0;
  for (let chunk = await result.fetchChunk(); chunk?.rowCount; chunk = await result.fetchChunk()) {
    const text = `[${chunk.getColumnValues(0)}]`;
    size += text.length;
    if (size > database.largestResult) throw tooLargeToCollect();
    for (const json of JSON.parse(text)) rows.push(decode(json));
  }
  return rows;
}

/** Compiles a query, and has `use` run it. That may happen more than once, if an input changes meanwhile. */
export type Run = (use: (query: Loaded) => Promise<void>) => Promise<void>;

export async function* iterate(run: Run, database: Database): AsyncGenerator<Row> {
  const path = database.newPath();
  try {
    await run((query) => writeRowFile(query, path, database));
    yield* readRowFile(path, 0, 1);
  } finally {
    for (const file of [path, `${path}.schema`]) rmSync(file, { force: true });
  }
}

/** The query runs once, when the first action needs it. */
export function toRdd(run: Run, database: Database): RDD<Row> {
  const [path, count] = [database.newPath(), database.sc.defaultParallelism];
  const rows = database.sc.range(0, count, 1, count).mapPartitionsWithIndex((share) => readRowFile(path, share, count));
  return preparedBy(
    rows,
    once(() => run((query) => writeRowFile(query, path, database))),
  );
}
