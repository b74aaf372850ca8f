import { bound, fieldOf, quote, type Sql, structFrom, when } from '../duckdb/text.js';
import { unsupported } from '../errors.js';
import { checkLength } from '../limits.js';
import type { DataType } from '../types/data-type.js';

/** A column of a translated relation. */
export interface Attribute {
  /** Its name in DuckDB, which no other column of the whole query has. */
  id: string;
  name: string;
  type: DataType;
  qualifier?: string;
  /** One side of a USING column, which only a qualified name reaches. */
  hidden?: boolean;
  /** The column that it is a plain copy of. */
  origin?: string;
  /** The DataFrames that it has passed through unchanged. */
  frames?: Passage;
}

/** The last DataFrame first. Each step adds to this for every column, so it is not copied. */
export interface Passage {
  id: number;
  before?: Passage;
}

/** A translated expression: DuckDB's SQL for it, its type in Spark, and the name Spark gives its column. */
export class Value {
  constructor(
    readonly sql: string,
    readonly type: DataType,
    readonly name = '',
    /** The text of a literal, or null for NULL. */
    readonly constant?: string | null,
    readonly attribute?: Attribute,
  ) {
    checkLength(sql);
    checkLength(name);
  }

  static of(attribute: Attribute, name = attribute.name): Value {
    return new Value(attribute.id, attribute.type, name, undefined, attribute);
  }

  named(name: string): Value {
    return new Value(this.sql, this.type, name, this.constant);
  }

  toString(): string {
    return this.sql;
  }
}

export const namesOf = (values: Value[]): string => values.map(({ name }) => name).join(', ');

/** The text of an argument that has to be known before the query runs. */
export function constantOf(value: Value, role: string): string | null {
  if (value.constant !== undefined) return value.constant;
  throw unsupported(
    `${role} that is not a literal (${value.name})`,
    'Write it as a literal, or pass it as a parameter.',
  );
}

/** Null if any of `values` is, and otherwise `sql`. */
export function ifKnown(values: Value[], sql: Sql): string {
  const tests = values.filter(({ constant }) => typeof constant !== 'string').map((value) => `${value} IS NOT NULL`);
  return tests.length === 0 ? String(sql) : when(tests.join(' AND '), sql);
}

const CHEAP_LENGTH = 200;

/**
 * Lets `build` mention a value any number of times. A large one is evaluated once, or else nested calls would grow
 * exponentially. A subquery is kept outside the lambdas of `build`, where DuckDB allows none.
 */
export function sharing(values: Value[], build: (values: Value[]) => Value): Value {
  const direct = build(values);
  const needy = values.filter(({ sql, constant }) => {
    if (constant !== undefined) return false;
    const repeats = () => direct.sql.indexOf(sql) !== direct.sql.lastIndexOf(sql);
    return sql.includes('(SELECT ')
      ? direct.sql.includes('lambda ') || repeats()
      : sql.length > CHEAP_LENGTH && repeats();
  });
  if (needy.length === 0) return direct;
  const chosen = values.filter(
    (value) => needy.includes(value) || (value.constant === undefined && value.sql.includes('(SELECT ')),
  );
  // Operands that name one alias are one value.
  const shared = [...new Set(chosen.map(({ sql }) => sql))];
  const sql = bound(structFrom(shared), (all) => {
    const standIn = (value: Value) => new Value(fieldOf(all, shared.indexOf(value.sql)), value.type, value.name);
    return build(values.map((value) => (chosen.includes(value) ? standIn(value) : value)));
  });
  return new Value(sql, direct.type, direct.name);
}

export const textValue = (text: string, type: DataType): Value => new Value(quote(text), type, text, text);
