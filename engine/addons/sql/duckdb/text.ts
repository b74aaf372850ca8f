// Pieces of DuckDB's SQL. Whatever a user wrote enters it through `quote`, and never as a name.
import type { DataType } from '../types/data-type.js';

/** Text, or a Value, which prints as its SQL. */
export type Sql = string | { toString(): string; sql: string };

/** Marks the messages that our own SQL raises, to tell them from DuckDB's. */
export const OURS = 'kindling: ';

export function quote(text: string): string {
  const pieces = text.toWellFormed().split('\0');
  const quoted = pieces.map((piece) => `'${piece.replaceAll("'", "''")}'`);
  return pieces.length === 1 ? quoted[0] : `(${quoted.join(' || chr(0) || ')})`;
}

/** Struct fields go by position. Their names live only in our types. */
export function duckType(type: DataType): string {
  switch (type.kind) {
    case 'array':
      return `${duckType(type.elementType)}[]`;
    case 'map':
      return `MAP(${duckType(type.keyType)}, ${duckType(type.valueType)})`;
    case 'struct':
      return `STRUCT(${type.fields.map(({ dataType }, i) => `f${i} ${duckType(dataType)}`).join(', ')})`;
    case 'void':
      return 'INT';
    case 'string':
      return 'VARCHAR';
    default:
      return type.simpleString().toUpperCase();
  }
}

export const typed = (sql: Sql, type: DataType): string => `CAST(${sql} AS ${duckType(type)})`;
export const fieldOf = (sql: Sql, index: number): string => `struct_extract(${sql}, 'f${index}')`;
export const structFrom = (fields: Sql[]): string => `{${fields.map((sql, i) => `f${i}: ${sql}`).join(', ')}}`;

/** Fails the query when it is evaluated. */
export function fail(message: string, culprit?: Sql): string {
  const shown =
    culprit === undefined ? '' : ` || ' The value is ''' || left(CAST(${culprit} AS VARCHAR), 200) || '''.'`;
  return `error(${quote(OURS + message)}${shown})`;
}

/** `CASE`, from conditions and results in turn, and perhaps a last result. */
export function when(...parts: Sql[]): string {
  const clauses = parts.map((part, i) => `${i % 2 ? 'THEN' : i === parts.length - 1 ? 'ELSE' : 'WHEN'} ${part}`);
  return `(CASE ${clauses.join(' ')} END)`;
}

/** How many lambdas are being written around the current one. */
let depth = 0;

/**
 * Applies a list function that takes a lambda. `index` counts from 1. Parameters are named by their depth, so none
 * hides one that its body uses, and equal expressions stay equal and can be matched with a key of GROUP BY.
 */
function withLambda(name: string, list: Sql, body: (item: string, index: string) => Sql): string {
  const [item, index] = [`item${depth}`, `index${depth}`];
  depth++;
  try {
    return `${name}(${list}, lambda ${body.length > 1 ? `${item}, ${index}` : item}: ${body(item, index)})`;
  } finally {
    depth--;
  }
}

export const mapped = withLambda.bind(null, 'list_transform');
export const filtered = withLambda.bind(null, 'list_filter');

/** Evaluates `sql` once, however often `body` mentions it. */
export const bound = (sql: Sql, body: (value: string) => Sql): string => `${mapped(`[${sql}]`, body)}[1]`;

/** Null where `body` would fail. A failure of `sql` itself is not hidden. */
export const attempted = (sql: Sql, body: (value: string) => Sql): string => bound(sql, (x) => `try(${body(x)})`);

/** Rebuilds an array, map or struct with `change` applied to what is directly inside it. */
export function rebuilt(
  sql: Sql,
  type: DataType,
  change: (part: string, type: DataType, index: number) => Sql,
): string {
  if (type.kind === 'array') return mapped(sql, (item) => change(item, type.elementType, 0));
  if (type.kind === 'map') {
    const entry = (pair: string) =>
      `{key: ${change(`${pair}['key']`, type.keyType, 0)}, value: ${change(`${pair}['value']`, type.valueType, 1)}}`;
    return `map_from_entries(${mapped(`map_entries(${sql})`, entry)})`;
  }
  const fields = type.kind === 'struct' ? type.fields : [];
  return when(`${sql} IS NOT NULL`, structFrom(fields.map(({ dataType }, i) => change(fieldOf(sql, i), dataType, i))));
}

/** DuckDB takes every path for a glob, so the characters that it would expand are put in brackets. */
export const pathList = (paths: string[]): string =>
  `[${paths.map((path) => quote(path.replace(/[*?[]/g, '[$&]'))).join(', ')}]`;
