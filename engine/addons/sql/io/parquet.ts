import type { DuckDBType } from '@duckdb/node-api';
import type { Database } from '../duckdb/database.js';
import type { Driver } from '../duckdb/driver.js';
import { fieldOf, mapped, pathList, quote, rebuilt, typed, when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import type { Loaded } from '../syntax/tree.js';
import { parseType } from '../syntax/type-names.js';
import {
  ArrayOf,
  type DataType,
  Decimal,
  isNested,
  MapOf,
  type Struct,
  sameName,
  structOf,
  TIMESTAMP,
} from '../types/data-type.js';
import type { InputFile, Lease } from './files.js';
import { fitsIn } from './parquet-types.js';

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

async function scanOf(paths: string[], isMixed: boolean, database: Database): Promise<Loaded> {
  const from = `FROM read_parquet(${pathList(paths)}, hive_partitioning = false, union_by_name = ${isMixed})`;
  const empty = await database.run(`${from} LIMIT 0`);
  const names = empty.columnNames();
  const columns = empty.columnTypes().map((type, i) => imported(`p${i}`, type, names[i], database.driver));
  return {
    sql: `SELECT ${columns.map(([sql], i) => `${sql} AS f${i}`).join(', ')} ${from} AS t(${names.map((_, i) => `p${i}`)})`,
    schema: structOf(columns.map(([, type], i) => [names[i], type])),
  };
}

/** One file for each schema that the files have. */
async function specimensOf(paths: string[], database: Database): Promise<string[]> {
  if (paths.length === 1) return paths;
  const column =
    '(name, type, type_length, repetition_type, num_children, converted_type, scale, precision, logical_type)';
  const schemas = `SELECT file_name, list(${column} ORDER BY column_id) AS columns FROM parquet_schema(${pathList(paths)}) GROUP BY 1`;
  const rows = await (
    await database.run(`SELECT min(file_name) FROM (${schemas}) GROUP BY columns ORDER BY 1`)
  ).getRows();
  return rows.map(String);
}

function checkFit(common: Struct, specimens: [path: string, schema: Struct][]): void {
  for (const { name, dataType } of common.fields) {
    const found = specimens.flatMap(([path, { fields }]) =>
      fields.filter((field) => sameName(field.name, name)).map((field) => ({ path, type: field.dataType })),
    );
    const misfit = found.find(({ type }) => !fitsIn(type, dataType));
    if (!misfit) continue;
    const other = found.find(({ type }) => String(type) !== String(misfit.type)) ?? misfit;
    throw new SqlError(
      `The Parquet column ${name} is ${misfit.type} in ${misfit.path}, but ${other.type} in ${other.path}. ` +
        'Read such files apart, cast the column, and combine them with unionByName.',
    );
  }
}

/** Files whose schemas differ are merged by name, if that changes no value. */
export async function readParquet(files: InputFile[], lease: Lease, database: Database): Promise<Loaded> {
  if (files.length === 0) throw new SqlError('There is no Parquet file to take a schema from.');
  const paths = files.map((file) => {
    const path = lease.pathOf(file);
    if (path) return path;
    throw new SqlError(`Cannot read ${file.path}: its size has changed since it was listed. Make the DataFrame again.`);
  });
  const specimens = await specimensOf(paths, database);
  if (specimens.length === 1) return scanOf(paths, false, database);
  const schemas: [string, Struct][] = [];
  for (const path of specimens) schemas.push([path, (await scanOf([path], false, database)).schema]);
  // Where timestamps with and without a zone meet, DuckDB gives the latter its own. No other SQL of ours uses that.
  await database.run("SET GLOBAL TimeZone = 'UTC'");
  const merged = await scanOf(paths, true, database);
  checkFit(merged.schema, schemas);
  return merged;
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
