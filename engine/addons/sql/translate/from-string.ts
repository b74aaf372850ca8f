// Strings as Spark reads them. Each function gives null for a string that Spark would not take. DuckDB's own casts
// take more, such as '1.5' for an integer and '1_000' for any number, so they see only what has been vetted.
import { attempted, bound, duckType, fail, quote, type Sql, when } from '../duckdb/text.js';
import { type DataType, type Decimal, isIntegral } from '../types/data-type.js';
import type { Zone } from './zone.js';

const PADDING = '[\\x00-\\x20]*';
const DECIMAL = '[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?';
const DAY = '(\\d{4})(?:-(\\d\\d?)(?:-(\\d\\d?)';
const PLAIN_TIMESTAMP = '\\d{4}-\\d\\d-\\d\\d(?:[ T](?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d)?';
const TIME = '(?:[ T]([01]?\\d|2[0-3])(?::([0-5]?\\d)(?::([0-5]?\\d)(?:\\.(\\d*))? *([A-Za-z+-].*?)?)?)?)?';
/** A time without a date, a year that has not four digits, or a hexadecimal fraction. */
const UNCHECKED = { time: '(?:T\\d|\\d\\d?:\\d).*|(?:[+-]\\d{4,7}|\\d{5,7})(?:-.*)?', number: '[+-]?0[xX].*[pP].*' };

export const matches = (sql: Sql, pattern: string): string => `regexp_full_match(${sql}, ${quote(pattern)})`;
const padded = (pattern: string): string => `${PADDING}(?:${pattern})${PADDING}`;
const extracted = (sql: Sql, pattern: string): string => `regexp_extract(${sql}, ${quote(`^${padded(pattern)}$`)}, 1)`;
const tried = (sql: Sql, type: DataType): string => `TRY_CAST(${sql} AS ${duckType(type)})`;

/** DuckDB rounds up by the first digit of a number with an exponent, however far below the last place that digit is. */
export const decimalFrom = (text: Sql, type: Decimal): string =>
  bound(text, (digits) =>
    when(`abs(TRY_CAST(${digits} AS DOUBLE)) < 1e-${type.scale + 1}`, tried('0', type), tried(digits, type)),
  );

const refusing = (sql: Sql, pattern: string, otherwise: string): string =>
  when(matches(sql, padded(pattern)), fail('Reading a string of this form is not supported.', sql), otherwise);

/** Binds the groups of `pattern`, and gives null where it does not match. An absent group is empty. */
export function withGroups(sql: Sql, pattern: string, count: number, body: (groups: string[]) => Sql): string {
  const names = Array.from({ length: count }, (_, i) => `'g${i}'`);
  const groups = `regexp_extract(${sql}, ${quote(`^(?:${pattern})$`)}, [${names}])`;
  return when(
    matches(sql, pattern),
    bound(groups, (all) => body(names.map((name) => `${all}[${name}]`))),
  );
}

export const numberOr = (group: string, fallback: number): string => `coalesce(TRY_CAST(${group} AS INT), ${fallback})`;
export const microsOf = (fraction: string): string => `CAST(rpad(${fraction}, 6, '0') AS BIGINT)`;

/** The seconds of an offset such as +08, -0530 or +5:30. Null for anything else. */
export function offsetSeconds(text: Sql): string {
  const pattern = '(?:UTC|GMT)?([+-])(0?\\d|1[0-8]):?([0-5]\\d)?';
  const seconds = ([sign, hours, minutes]: string[]) =>
    `CAST(${sign} || '1' AS INT) * (${numberOr(hours, 0)} * 3600 + ${numberOr(minutes, 0)} * 60)`;
  return when(`${text} IN ('Z', 'UTC', 'GMT')`, '0', withGroups(text, pattern, 3, seconds));
}

const dateOf = ([year, month, day]: string[]): string =>
  `try(make_date(${numberOr(year, 0)}, ${numberOr(month, 1)}, ${numberOr(day, 1)}))`;

function timestampOf(sql: Sql, zone: Zone): string {
  const general = withGroups(sql, padded(`${DAY}${TIME})?)?`), 8, (groups) => {
    const [hour, minute, second, fraction, place] = groups.slice(3);
    const seconds = `${numberOr(hour, 0)} * 3600 + ${numberOr(minute, 0)} * 60 + ${numberOr(second, 0)}`;
    const inRegion = (local: string) => attempted(local, (time) => `timezone('UTC', timezone(${place}, ${time}))`);
    return bound(`${dateOf(groups)} + to_seconds(${seconds}) + to_microseconds(${microsOf(fraction)})`, (local) =>
      when(
        `${place} = ''`,
        zone.toInstant(local),
        `contains(${place}, '/')`,
        inRegion(local),
        `${offsetSeconds(place)} IS NOT NULL`,
        `${local} - to_seconds(${offsetSeconds(place)})`,
        matches(place, '[+-]\\d[\\d:]*|[A-Z][\\w:+-]*'),
        fail('This way to write a time zone is not supported.', sql),
      ),
    );
  });
  const plain = zone.toInstant(`TRY_CAST(${sql} AS TIMESTAMP)`);
  return when(matches(sql, PLAIN_TIMESTAMP), plain, refusing(sql, UNCHECKED.time, general));
}

export function parsed(sql: Sql, type: DataType, zone: Zone): string | undefined {
  // A string that survives the round trip is in the plainest form, and that test is cheaper than a pattern.
  const isPlain = `CAST(${tried(sql, type)} AS VARCHAR) = ${sql}`;
  if (isIntegral(type)) return when(isPlain, tried(sql, type), tried(extracted(sql, '([+-]?\\d+)'), type));
  switch (type.kind) {
    case 'float':
    case 'double': {
      const special = tried(extracted(sql, '((?i:[+-]?inf(?:inity)?|nan)|[+-]NaN)'), type);
      const general = `coalesce(${tried(extracted(sql, `(${DECIMAL})[dDfF]?`), type)}, ${special})`;
      return when(matches(sql, DECIMAL), tried(sql, type), refusing(sql, UNCHECKED.number, general));
    }
    case 'decimal':
      return decimalFrom(extracted(sql, `(${DECIMAL})`), type);
    case 'boolean':
      return when(
        matches(sql, padded('(?i:t|true|y|yes|1)')),
        'true',
        matches(sql, padded('(?i:f|false|n|no|0)')),
        'false',
      );
    case 'date': {
      const general = withGroups(sql, padded(`${DAY}(?s:[ T].*)?)?)?`), 3, dateOf);
      const plain = matches(sql, '[1-9]\\d{3}-\\d\\d-\\d\\d(?: .*)?');
      return when(plain, tried(`left(${sql}, 10)`, type), refusing(sql, UNCHECKED.time, general));
    }
    case 'timestamp':
      return timestampOf(sql, zone);
    default:
      return undefined;
  }
}
