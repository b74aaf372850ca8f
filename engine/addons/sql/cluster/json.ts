// Rows cross both bridges as lines of JSON, in the forms of bridge/encoding.ts and bridge/decoding.ts.
// These are the Spark expressions at the other end of each.
import type { Row } from '../api/row.js';
import { rowDecoder } from '../bridge/decoding.js';
import { ArrayOf, type DataType, isNested, MapOf, STRING, type Struct, structOf } from '../types/data-type.js';
import { WALL_CLOCK } from './schema.js';
import { stringLiteral, typeName } from './spelling.js';

const unlessNull = (sql: string, value: string): string => `if(${sql} IS NULL, NULL, ${value})`;
const structFrom = (fields: string[][]): string => `named_struct(${fields.flat().join(', ')})`;

/** `sql` is an expression, and a struct in it has the fields f0, f1 and so on. An inner `x` hides an outer one. */
function encoded(sql: string, type: DataType): string {
  switch (type.kind) {
    case 'bigint':
    case 'decimal':
      return `string(${sql})`;
    case 'float':
    case 'double':
      return `string(double(${sql}))`;
    case 'date':
      return `unix_date(${sql}) * 86400000L`;
    case 'timestamp':
      if (type !== WALL_CLOCK) return `unix_millis(${sql})`;
      return `unix_millis(timestamp(string(${sql}) || 'Z'))`;
    case 'array':
      return `transform(${sql}, x -> ${encoded('x', type.elementType)})`;
    case 'map': {
      const pair = [encoded('x.key', type.keyType), encoded('x.value', type.valueType)];
      return `transform(map_entries(${sql}), x -> ${structFrom(pair.map((part, i) => [`'f${i}'`, part]))})`;
    }
    case 'struct':
      return unlessNull(sql, encodedFields(`${sql}.`, type));
    default:
      return sql;
  }
}

const encodedFields = (prefix: string, { fields }: Struct): string =>
  structFrom(fields.map(({ dataType }, i) => [`'f${i}'`, encoded(`${prefix}f${i}`, dataType)]));

/** The same shape with the fields of each struct named by position, and each other type replaced by `leaf`. */
function positional(type: DataType, leaf: (type: DataType) => DataType, key?: DataType): DataType {
  const inner = (part: DataType) => positional(part, leaf, key);
  if (type.kind === 'array') return new ArrayOf(inner(type.elementType));
  if (type.kind === 'map') return new MapOf(key ?? inner(type.keyType), inner(type.valueType));
  return type.kind === 'struct'
    ? structOf(type.fields.map(({ dataType }, i) => [`f${i}`, inner(dataType)]))
    : leaf(type);
}

/** A query with each row of `view`, whose columns are f0, f1 and so on, as JSON in the column `value`. */
export function asJsonLines(view: string, schema: Struct): string {
  // The fields of a struct may have the same name, so a cast renames them first.
  const columns = schema.fields.map(({ dataType }, i) =>
    isNested(dataType) ? `CAST(f${i} AS ${typeName(positional(dataType, (leaf) => leaf))}) AS f${i}` : `f${i}`,
  );
  const json = `to_json(${encodedFields('', schema)}, map('ignoreNullFields', 'false'))`;
  return `SELECT ${json} AS value FROM (SELECT ${columns.join(', ') || 1} FROM ${view})`;
}

/** The rows in those lines. Tasks are sent this function before the schema is known, so a first line has that. */
export function* rowsOfLines(lines: Iterable<string>): Generator<Row> {
  let decode: ((json: unknown) => Row) | undefined;
  for (const line of lines) {
    if (decode) yield decode(JSON.parse(line));
    else decode = rowDecoder(JSON.parse(line));
  }
}

const SENT_AS_TEXT = ['float', 'double', 'decimal', 'date', 'timestamp', 'void'];

/** The type that Spark's JSON reader is asked for. The keys of a JSON object can only be strings. */
const sentAs = (type: DataType): DataType =>
  positional(type, (leaf) => (SENT_AS_TEXT.includes(leaf.kind) ? STRING : leaf), STRING);

export const parsedJson = (sql: string, type: DataType): string =>
  `from_json(${sql}, ${stringLiteral(typeName(sentAs(type)))}, map('mode', 'FAILFAST'))`;

/** The value of `type` from what `parsedJson` gave for it. */
export function decoded(sql: string, type: DataType): string {
  switch (type.kind) {
    case 'void':
      return 'NULL';
    case 'timestamp':
      return `timestamp(${sql} || 'Z')`;
    case 'array':
      return `transform(${sql}, x -> ${decoded('x', type.elementType)})`;
    case 'map': {
      const key = decoded(isNested(type.keyType) ? parsedJson('x', type.keyType) : 'x', type.keyType);
      const value = decoded('x', type.valueType);
      return `map_from_arrays(transform(map_keys(${sql}), x -> ${key}), transform(map_values(${sql}), x -> ${value}))`;
    }
    case 'struct': {
      const fields = type.fields.map(({ name, dataType }, i) => [
        stringLiteral(name),
        decoded(`${sql}.f${i}`, dataType),
      ]);
      return unlessNull(sql, structFrom(fields));
    }
    default:
      return `CAST(${sql} AS ${type})`;
  }
}
