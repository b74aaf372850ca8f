// The ways in which the rows of a query reach the program.
import { rmSync } from 'node:fs';
import type { RDD } from 'kindling-rdd';
import type { Row } from '../api/row.js';
import { SqlError } from '../errors.js';
import { once, type Runtime } from '../runtime.js';
import type { Loaded, Relation } from '../syntax/tree.js';
import { asJsonLines, rowDecoder } from './decoding.js';
import { readRowFile, writeRowFile } from './row-file.js';

export async function collect(query: Loaded, { database }: Runtime): Promise<Row[]> {
  const result = await database.run(asJsonLines(query));
  const decode = rowDecoder(query.schema);
  const rows: Row[] = [];
  let size = 0;
  for (let chunk = await result.fetchChunk(); chunk?.rowCount; chunk = await result.fetchChunk()) {
    const text = `[${chunk.getColumnValues(0)}]`;
    size += text.length;
    if (size > database.largestResult) {
      throw new SqlError('The result is larger than spark.driver.maxResultSize. Use toLocalIterator, limit or write.');
    }
    for (const json of JSON.parse(text)) rows.push(decode(json));
  }
  return rows;
}

export async function* iterate(plan: Relation, runtime: Runtime): AsyncGenerator<Row> {
  const path = runtime.database.newPath();
  try {
    await writeRowFile(await runtime.compile(plan), path, runtime.database);
    yield* readRowFile(path, 0, 1);
  } finally {
    for (const file of [path, `${path}.schema`]) rmSync(file, { force: true });
  }
}

/** The query runs once, when the first action needs it. */
export function toRdd(plan: Relation, runtime: Runtime): RDD<Row> {
  const { database } = runtime;
  const [path, count] = [database.newPath(), database.sc.defaultParallelism];
  return database.sc
    .range(0, count, 1, count)
    .mapPartitionsWithIndex((share) => readRowFile(path, share, count))
    .preparedBy(once(async () => writeRowFile(await runtime.compile(plan), path, database)));
}
