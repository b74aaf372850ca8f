// From the strings of a CSV file to typed columns.
import type { Database } from '../duckdb/database.js';
import { duckType, when } from '../duckdb/text.js';
import { unsupported } from '../errors.js';
import { parsedWith } from '../functions/date-patterns.js';
import { cast } from '../translate/casts.js';
import { matches } from '../translate/from-string.js';
import { Value } from '../translate/value.js';
import type { Zone } from '../translate/zone.js';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  type DataType,
  Decimal,
  DOUBLE,
  INT,
  isIntegral,
  isNested,
  isTemporal,
  STRING,
  TIMESTAMP,
} from '../types/data-type.js';
import type { Options } from './options.js';

const WHOLE = '[+-]?\\d+';
const FRACTION = '\\s*[+-]?(?:(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?[dDfF]?|NaN|Infinity)\\s*|-?Inf';
const DAY = '\\s*\\d{4}(?:-\\d\\d?(?:-\\d\\d?(?:[ T].*)?)?)?\\s*';

/** Null where Spark's reader, which is stricter than its casts, would not take the string. */
export function fieldAs(sql: string, type: DataType, options: Options, zone: Zone): string {
  if (isNested(type) || type.kind === 'void') throw unsupported(`A CSV column of type ${type}`);
  const pattern = isTemporal(type) ? options.text(`${type.kind}Format`) : undefined;
  if (pattern) return cast(new Value(parsedWith(sql, pattern, zone), TIMESTAMP), type, zone).sql;
  if (isIntegral(type)) return when(matches(sql, WHOLE), `TRY_CAST(${sql} AS ${duckType(type)})`);
  const text = type.kind === 'decimal' ? `replace(${sql}, ',', '')` : sql;
  const converted = cast(new Value(text, STRING), type, zone, true).sql;
  const shape = { boolean: '(?i)true|false', float: FRACTION, double: FRACTION, decimal: '\\S+' }[type.kind as string];
  return shape ? when(matches(sql, shape), converted) : converted;
}

/** For each column, the first type that takes all its strings. */
export async function inferTypes(
  sql: string,
  count: number,
  options: Options,
  zone: Zone,
  database: Database,
): Promise<DataType[]> {
  const candidates = [INT, BIGINT, new Decimal(38), DOUBLE, DATE, TIMESTAMP, BOOLEAN];
  const takes = (field: string, type: DataType): string => {
    if (type.kind === 'decimal') return matches(field, '[+-]?\\d{1,38}');
    const isKnown = `${fieldAs(field, type, options, zone)} IS NOT NULL`;
    if (!isTemporal(type) || options.text(`${type.kind}Format`)) return isKnown;
    return when(matches(field, type === DATE ? '\\d{4}-\\d\\d-\\d\\d' : DAY), isKnown, 'false');
  };
  const tests = Array.from({ length: count }, (_, i) => [
    `max(length(ltrim(f${i}, '+-0')))`,
    ...candidates.map((type) => `bool_and(${when(`f${i} IS NOT NULL`, takes(`f${i}`, type))})`),
  ]);
  const [row] = await (await database.run(`SELECT ${tests.flat().join(', ')} FROM (${sql})`)).getRows();
  return tests.map(({ length }, i) => {
    const [digits, ...passed] = row.slice(i * length, (i + 1) * length);
    const type = candidates[passed.indexOf(true)] ?? STRING;
    return type.kind === 'decimal' ? new Decimal(Number(digits)) : type;
  });
}
