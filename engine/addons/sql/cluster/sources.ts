// Where the rows of a query on a cluster come from, other than files: SQL text, or the program's own records.
import type { RDD } from 'kindling-rdd';
import { recordEncoder } from '../bridge/encoding.js';
import { isArray, type Records } from '../bridge/records.js';
import { SqlError } from '../errors.js';
import type { Parameters } from '../syntax/queries.js';
import type { Field, Struct } from '../types/data-type.js';
import type { Cluster, Message } from './connect.js';
import { decoded, parsedJson } from './json.js';
import { parameterOf } from './literals.js';

/** An array with no more characters than this goes inside the plan, which needs no task. */
const LONGEST_INLINE = 1 << 20;

export function sqlRelation(text: string, parameters: Parameters = {}): Message {
  if (typeof parameters !== 'object' || parameters === null) {
    throw new SqlError('Give sql an array of parameters for ?, or an object for :name.');
  }
  const query = text.toWellFormed();
  const pairs = Object.entries(parameters).map(([key, value]) => ({ key, value: parameterOf(value) }));
  return {
    sql: Array.isArray(parameters) ? { query, positional: pairs.map(({ value }) => value) } : { query, named: pairs },
  };
}

function* jsonLines(records: Iterable<unknown>, fields: readonly Field[]): Generator<string> {
  const encode = recordEncoder(fields);
  for (const record of records) yield encode(record);
}

export async function recordsRelation(
  records: Records,
  schema: Struct,
  parallelize: (lines: string[]) => RDD<string>,
): Promise<Message> {
  const { fields } = schema;
  const columns = fields.map(({ dataType }, i) => decoded(`record.f${i}`, dataType));
  const rowsOf = (lines: string, parameters?: Parameters): Message => {
    const query = `SELECT ${columns.join(', ') || 1} FROM (SELECT ${parsedJson('value', schema)} AS record FROM (${lines}))`;
    const input = sqlRelation(query, parameters);
    return fields.length > 0 ? { toDf: { input, names: schema.fieldNames() } } : { project: { input } };
  };
  const lines = isArray(records)
    ? [...jsonLines(records, fields)]
    : records.mapPartitions((part) => jsonLines(part, fields));
  if (Array.isArray(lines) && lines.reduce((sum, line) => sum + line.length, 0) <= LONGEST_INLINE) {
    return rowsOf("SELECT value FROM explode(split(?, '\\n')) AS t(value) WHERE value <> ''", [lines.join('\n')]);
  }
  const rdd = Array.isArray(lines) ? parallelize(lines) : lines;
  const view = await (rdd.context().engine.backend as Cluster).toView(rdd);
  return rowsOf(`SELECT value FROM ${view} ORDER BY part, seq`);
}
