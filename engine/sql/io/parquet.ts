import type { DuckDBType } from '@duckdb/node-api';
import type { Database } from '../duckdb/database.js';
import type { Driver } from '../duckdb/driver.js';
import { fieldOf, mapped, pathList, quote, rebuilt, typed, when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import type { Loaded } from '../syntax/tree.js';
import { parseType } from '../syntax/type-names.js';
import { ArrayOf, type DataType, Decimal, isNested, MapOf, structOf, TIMESTAMP } from '../types/data-type.js';

const TYPES: Record<string, string> = {
  BOOLEAN: 'boolean',
  TINYINT: 'tinyint',
  SMALLINT: 'smallint',
  INTEGER: 'int',
  BIGINT: 'bigint',
  FLOAT: 'float',
  DOUBLE: 'double',
  UTINYINT: 'smallint',
  USMALLINT: 'int',
  UINTEGER: 'bigint',
  UBIGINT: 'decimal(20)',
  VARCHAR: 'string',
  DATE: 'date',
  TIMESTAMP: 'timestamp',
};

/** A Parquet file stores names, so here alone they are identifiers in our SQL. */
const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** The value with its struct fields by position and its timestamps in UTC, and its type. */
function imported(sql: string, type: DuckDBType, name: string, driver: Driver): [sql: string, type: DataType] {
  const inner = (part: string, partType: DuckDBType) => imported(part, partType, name, driver);
  if (type instanceof driver.DuckDBListType) {
    return [mapped(sql, (item) => inner(item, type.valueType)[0]), new ArrayOf(inner('', type.valueType)[1])];
  }
  if (type instanceof driver.DuckDBMapType) {
    const map = new MapOf(inner('', type.keyType)[1], inner('', type.valueType)[1]);
    return [rebuilt(sql, map, (part, _, i) => inner(part, i === 0 ? type.keyType : type.valueType)[0]), map];
  }
  if (type instanceof driver.DuckDBStructType) {
    const parts = type.entryTypes.map((entry, i) => inner(`struct_extract_at(${sql}, ${i + 1})`, entry));
    const struct = structOf(parts.map(([, partType], i) => [type.entryNames[i], partType]));
    return [rebuilt(sql, struct, (_part, _type, i) => parts[i][0]), struct];
  }
  if (type instanceof driver.DuckDBDecimalType) return [sql, new Decimal(type.width, type.scale)];
  if (type instanceof driver.DuckDBTimestampTZType) return [`timezone('UTC', ${sql})`, TIMESTAMP];
  const known = TYPES[driver.DuckDBTypeId[type.typeId]];
  if (!known) throw unsupported(`The Parquet column ${name}, of type ${type},`);
  return [typed(sql, parseType(known)), parseType(known)];
}

export async function readParquet(files: string[], database: Database): Promise<Loaded> {
  if (files.length === 0) throw new SqlError('There is no Parquet file to take a schema from.');
  const from = `FROM read_parquet(${pathList(files)}, hive_partitioning = false)`;
  const empty = await database.run(`${from} LIMIT 0`);
  const names = empty.columnNames();
  const columns = empty.columnTypes().map((type, i) => imported(`p${i}`, type, names[i], database.driver));
  return {
    sql: `SELECT ${columns.map(([sql], i) => `${sql} AS f${i}`).join(', ')} ${from} AS t(${names.map((_, i) => `p${i}`)})`,
    schema: structOf(columns.map(([, type], i) => [names[i], type])),
  };
}

function exported(sql: string, type: DataType): string {
  if (type.kind === 'timestamp') return `timezone('UTC', ${sql})`;
  if (type.kind !== 'struct') return isNested(type) ? rebuilt(sql, type, exported) : sql;
  const fields = type.fields.map(
    ({ name, dataType }, i) => `${identifier(name)} := ${exported(fieldOf(sql, i), dataType)}`,
  );
  return when(`${sql} IS NOT NULL`, `struct_pack(${fields.join(', ')})`);
}

export function copyToParquet({ sql, schema }: Loaded, path: string): string {
  const columns = schema.fields.map(
    ({ name, dataType }, i) => `${exported(`t.f${i}`, dataType)} AS ${identifier(name)}`,
  );
  return `COPY (SELECT ${columns.join(', ')} FROM (${sql}) AS t) TO ${quote(path)} (FORMAT parquet)`;
}
