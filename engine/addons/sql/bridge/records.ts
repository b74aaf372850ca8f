// From an RDD or an array into DuckDB. Each task streams its partition into a file of its own.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { RDD } from 'kindling-rdd';
import type { Database } from '../duckdb/database.js';
import { duckType, pathList } from '../duckdb/text.js';
import { SqlError } from '../errors.js';
import type { Loaded } from '../syntax/tree.js';
import type { Field, Struct } from '../types/data-type.js';
import { recordEncoder } from './encoding.js';
import { merged, numbersOnly, type Shape, shapeOfRecord, typeOf, UNKNOWN } from './inference.js';

export type Records = RDD<unknown> | readonly unknown[];

const BATCH = 1 << 16;

export const isArray = (records: Records): records is readonly unknown[] => Array.isArray(records);

function writeRecords(
  records: Iterable<unknown>,
  fields: readonly Field[],
  path: string,
): { path: string; longest: number }[] {
  const encode = recordEncoder(fields);
  const file = openSync(path, 'w');
  try {
    let [text, longest] = ['', BATCH];
    for (const record of records) {
      text += `${encode(record)}\n`;
      if (text.length < BATCH) continue;
      longest = Math.max(longest, text.length);
      writeFileSync(file, text);
      text = '';
    }
    writeFileSync(file, text);
    return [{ path, longest }];
  } finally {
    closeSync(file);
  }
}

export async function stored(records: Records, schema: Struct, database: Database): Promise<Loaded> {
  const [path, { fields }] = [database.newPath(), schema];
  database.makeRoom();
  const written = isArray(records)
    ? writeRecords(records, fields, path)
    : await records.mapPartitionsWithIndex((index, part) => writeRecords(part, fields, `${path}-${index}`)).collect();
  const files = written.length > 0 ? written : writeRecords([], fields, path);
  // DuckDB's buffers are a multiple of this. A UTF-16 unit takes up to three bytes.
  const largest = files.reduce((most, { longest }) => Math.max(most, 3 * longest), 1 << 20);
  const columns = fields.map(({ dataType }, i) => `f${i}: '${duckType(dataType)}'`).join(', ') || "nothing: 'INT'";
  return {
    sql: `FROM read_json(${pathList(files.map((file) => file.path))}, maximum_object_size = ${largest}, format = 'newline_delimited', hive_partitioning = false, columns = {${columns}})`,
    schema,
  };
}

/** Looks at every record, since the last number may be the first with a fraction. */
export async function inferred(records: Records): Promise<Struct> {
  const merge = (a: Shape, b: Shape) => merged(a, b, numbersOnly);
  const add = (shape: Shape, record: unknown) => merge(shape, shapeOfRecord(record));
  const shape = isArray(records) ? records.reduce(add, UNKNOWN) : await records.aggregate(UNKNOWN, add, merge);
  if (shape.kind === 'void') throw new SqlError('There is no record to infer a schema from. Give createDataFrame one.');
  return typeOf(shape) as Struct;
}
