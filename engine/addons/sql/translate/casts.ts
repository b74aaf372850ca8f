import { bound, duckType, fail, fieldOf, mapped, rebuilt, type Sql, structFrom, typed, when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import {
  BITS,
  type DataType,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  partsOf,
  sameType,
  VOID,
} from '../types/data-type.js';
import { asDecimal, wider } from '../types/widening.js';
import { decimalFrom, parsed } from './from-string.js';
import { textOf } from './to-string.js';
import { sharing, Value } from './value.js';
import type { Zone } from './zone.js';

/** Past this many digits, DuckDB's own conversion of a decimal to a double may round twice. */
const EXACT_DIGITS = 15;

export const wholeSeconds = (instant: Sql): string => `(epoch_us(date_trunc('second', ${instant})) // 1000000)`;

function holdsAll(to: DataType, from: DataType): boolean {
  if (to.kind !== 'decimal' || isFloating(from)) return Number(BITS[from.kind]) <= Number(BITS[to.kind]);
  const { precision, scale } = asDecimal(from);
  return scale <= to.scale && precision - scale <= to.precision - to.scale;
}

/** Conversions that always succeed. */
function total(sql: Sql, from: DataType, to: DataType, zone: Zone): string | undefined {
  if (to.kind === 'string') return textOf(sql, from, zone);
  if (from.kind === 'timestamp' && to.kind === 'date') return typed(zone.toLocal(sql), to);
  if (from.kind === 'date' && to.kind === 'timestamp') return zone.toInstant(typed(sql, to));
  if (from.kind === 'timestamp' && isFloating(to)) return typed(`epoch_us(${sql}) / 1e6`, to);
  if (from.kind === 'boolean' && isNumeric(to)) return typed(`CAST(${sql} AS INT)`, to);
  if (!isNumeric(from)) return undefined;
  if (to.kind === 'boolean') return `(${sql} <> 0)`;
  if (to.kind === 'timestamp') {
    const micros = isIntegral(from) ? `CAST(${sql} AS BIGINT) * 1000000` : `trunc(${sql} * 1000000)`;
    return `make_timestamp(CAST(${micros} AS BIGINT))`;
  }
  if (to.kind === 'float' && from.kind === 'double') {
    return `coalesce(TRY_CAST(${sql} AS FLOAT), CAST(${sql} * CAST('inf' AS DOUBLE) AS FLOAT))`;
  }
  const isLong = from.kind === 'decimal' && from.precision > EXACT_DIGITS;
  if (isFloating(to)) return typed(isLong ? `CAST(${sql} AS VARCHAR)` : sql, to);
  return holdsAll(to, from) ? typed(sql, to) : undefined;
}

/** Conversions that give null for a value that does not fit. */
function partial(sql: Sql, from: DataType, to: DataType, zone: Zone): string | undefined {
  if (from.kind === 'string') return parsed(sql, to, zone);
  const tried = (number: Sql) => `TRY_CAST(${number} AS ${duckType(to)})`;
  if (from.kind === 'timestamp' && isIntegral(to)) return tried(wholeSeconds(sql));
  if (!isNumeric(from) || !isNumeric(to)) return undefined;
  if (isIntegral(to)) return tried(isIntegral(from) ? sql : `trunc(${sql})`);
  // Spark rounds the digits that a double prints as, not its binary value.
  return isFloating(from) && to.kind === 'decimal'
    ? decimalFrom(`CAST(CAST(${sql} AS DOUBLE) AS VARCHAR)`, to)
    : tried(sql);
}

function converted(value: Value, to: DataType, zone: Zone, lenient: boolean): string {
  const { type: from, name } = value;
  if (from.kind === 'void' || value.constant === null) return typed('NULL', to);
  if (isNested(from) && from.kind === to.kind && partsOf(from).length === partsOf(to).length) {
    const part = (sql: string, type: DataType, i: number) =>
      cast(new Value(sql, type, name), partsOf(to)[i], zone, lenient);
    return typed(rebuilt(value, from, part), to);
  }
  const always = total(value, from, to, zone);
  if (always) return always;
  const sometimes = partial(value, from, to, zone);
  if (!sometimes) throw new SqlError(`Cannot cast ${name} from ${from} to ${to}.`);
  const complaint = fail(`Cannot cast ${name} to ${to}. To get NULL for such a value, use try_cast.`, value);
  return lenient ? sometimes : `coalesce(${sometimes}, ${when(`${value} IS NOT NULL`, complaint)})`;
}

/** The result keeps the value's name, as an implicit cast does. `lenient` gives null where a cast would fail. */
export function cast(value: Value, to: DataType, zone: Zone, lenient = false): Value {
  if (sameType(value.type, to)) return value;
  const { sql } = sharing([value], ([shared]) => new Value(converted(shared, to, zone, lenient), to));
  const keepsText = value.constant === null || (isIntegral(value.type) && (isNumeric(to) || to.kind === 'string'));
  return new Value(sql, to, value.name, keepsText ? value.constant : undefined);
}

export function commonType(values: { type: DataType }[], where: string): DataType {
  return values.reduce<DataType>((common, { type }) => {
    const both = wider(common, type);
    if (!both) throw new SqlError(`${where} mixes ${common} and ${type}. Cast one to the type of the other.`);
    return both;
  }, VOID);
}

export function unified(values: Value[], zone: Zone, where: string): Value[] {
  const type = commonType(values, where);
  return values.map((value) => cast(value, type, zone));
}

/** What to compare in place of a value. Inside an array or struct Spark puts nulls first, and DuckDB last. */
export function orderable(sql: Sql, type: DataType): string {
  if (type.kind === 'map') throw unsupported('Comparing or sorting maps', 'Use map_entries to get an array.');
  const part = (inner: string, partType: DataType) => structFrom([`${inner} IS NOT NULL`, orderable(inner, partType)]);
  if (type.kind === 'array') return mapped(sql, (item) => part(item, type.elementType));
  if (type.kind !== 'struct') return String(sql);
  const fields = (all: string) => type.fields.map(({ dataType }, i) => part(fieldOf(all, i), dataType));
  return bound(sql, (all) => when(`${all} IS NOT NULL`, structFrom(fields(all))));
}
