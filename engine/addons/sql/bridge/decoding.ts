// Rows leave DuckDB as JSON arrays, whether for `collect` or for an RDD. Numbers that JSON would round go as strings.
// Spark's rows are decoded here too. Its JSON has objects for those arrays, and its Arrow batches have exact numbers.
import { GenericRow, type Row } from '../api/row.js';
import { fieldOf, mapped, when } from '../duckdb/text.js';
import type { Loaded } from '../syntax/tree.js';
import type { DataType, Struct } from '../types/data-type.js';

type Decoder = (json: unknown) => unknown;

function encoded(sql: string, type: DataType): string {
  switch (type.kind) {
    case 'bigint':
    case 'decimal':
      return `CAST(${sql} AS VARCHAR)`;
    case 'float':
    case 'double':
      return `CAST(CAST(${sql} AS DOUBLE) AS VARCHAR)`;
    case 'date':
      return `epoch_ms(${sql})`;
    case 'timestamp':
      return `epoch_ms(date_trunc('millisecond', ${sql}))`;
    case 'array': {
      // DuckDB takes twice as long for each lambda inside another, and most arrays of arrays need none.
      let [leaf, brackets] = [type.elementType, '[]'];
      for (; leaf.kind === 'array'; leaf = leaf.elementType) brackets += '[]';
      if (leaf.kind === 'bigint' || leaf.kind === 'decimal') return `CAST(${sql} AS VARCHAR${brackets})`;
      if (['string', 'boolean', 'void', 'tinyint', 'smallint', 'int'].includes(leaf.kind)) return sql;
      return mapped(sql, (item) => encoded(item, type.elementType));
    }
    case 'map':
      return mapped(
        `map_entries(${sql})`,
        (pair) =>
          `json_array(${encoded(`${pair}['key']`, type.keyType)}, ${encoded(`${pair}['value']`, type.valueType)})`,
      );
    case 'struct':
      return when(
        `${sql} IS NOT NULL`,
        `json_array(${type.fields.map(({ dataType }, i) => encoded(fieldOf(sql, i), dataType))})`,
      );
    default:
      return sql;
  }
}

/** A query whose one column has each row as a line of JSON. */
export function asJsonLines({ sql, schema }: Loaded): string {
  return `SELECT CAST(json_array(${schema.fields.map(({ dataType }, i) => encoded(`f${i}`, dataType))}) AS VARCHAR) FROM (${sql})`;
}

const partsOf = (json: unknown): unknown[] => (Array.isArray(json) ? json : Object.values(json as object));

function wholeNumber(text: unknown): number | bigint {
  const number = Number(text);
  return Number.isSafeInteger(number) ? number : BigInt(text as string);
}

/** Undefined where JSON has the value as it is. */
function decoderOf(type: DataType): Decoder | undefined {
  switch (type.kind) {
    case 'bigint':
      return wholeNumber;
    case 'decimal':
      return type.scale === 0 ? wholeNumber : Number;
    case 'float':
    case 'double':
      return (text) => (typeof text === 'string' ? Number(text.replace('inf', 'Infinity')) : text);
    case 'date':
    case 'timestamp':
      return (millis) => new Date(millis as number);
    case 'array': {
      const element = orNull(type.elementType);
      return (items) => (items as unknown[]).map(element);
    }
    case 'map': {
      const [key, value] = [orNull(type.keyType), orNull(type.valueType)];
      return (pairs) => new Map((pairs as unknown[]).map(partsOf).map((pair) => [key(pair[0]), value(pair[1])]));
    }
    case 'struct':
      return rowDecoder(type);
    default:
      return undefined;
  }
}

function orNull(type: DataType): Decoder {
  const decode = decoderOf(type);
  return (json) => (decode && json !== null ? decode(json) : json);
}

export function rowDecoder({ fields }: Pick<Struct, 'fields'>): (json: unknown) => Row {
  const names = fields.map(({ name }) => name);
  const decoders = fields.map(({ dataType }) => decoderOf(dataType));
  return (json) => {
    const values = partsOf(json);
    for (let i = 0; i < values.length; i++) {
      const decode = decoders[i];
      if (decode && values[i] !== null) values[i] = decode(values[i]);
    }
    return new GenericRow(values, names);
  };
}
