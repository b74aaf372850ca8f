import { SqlError, unsupported } from '../errors.js';
import { DEEPEST, tooDeep } from '../limits.js';
import * as types from '../types/data-type.js';
import { Cursor } from './cursor.js';
import { call, type Expression, type Interval, type Literal, literal } from './tree.js';

const SUFFIXES: Record<string, types.DataType> = {
  Y: types.TINYINT,
  S: types.SMALLINT,
  L: types.BIGINT,
  F: types.FLOAT,
  D: types.DOUBLE,
};
const UNITS = ['YEAR', 'MONTH', 'WEEK', 'DAY', 'HOUR', 'MINUTE', 'SECOND'];

const fits = (digits: string, type: types.DataType): boolean =>
  BigInt.asIntN(Number(types.BITS[type.kind]), BigInt(digits)) === BigInt(digits);

export function numberLiteral(text: string): Literal {
  const [, digits, suffix] = /^(.*?)(BD|[YSLFD]?)$/.exec(text.toUpperCase()) as string[];
  const hasExponent = digits.includes('E');
  if (suffix === 'BD' && hasExponent) throw unsupported(`The decimal ${text}`, 'Write it without an exponent.');
  const type = SUFFIXES[suffix] ?? (hasExponent ? types.DOUBLE : undefined);
  if (type) {
    const isWhole = types.isIntegral(type);
    if (isWhole ? !fits(digits, type) : !Number.isFinite(Number(digits))) {
      throw new SqlError(`${text} is out of range for ${type}.`);
    }
    return literal(type, isWhole ? String(BigInt(digits)) : digits);
  }
  const whole = suffix === '' && !digits.includes('.') && [types.INT, types.BIGINT].find((size) => fits(digits, size));
  if (whole) return literal(whole, String(BigInt(digits)));
  const [, sign, before, after] = /^(-?)0*(\d*)\.?(\d*)$/.exec(digits) as string[];
  const decimal = new types.Decimal(Math.max(1, before.length + after.length), after.length);
  return literal(decimal, `${sign}${before || 0}${after && `.${after}`}`);
}

/** A JavaScript value as a constant of the query. */
export const valueLiteral = (value: unknown): Expression => literalAt(0, value);

function literalAt(depth: number, value: unknown): Expression {
  if (depth > DEEPEST) throw tooDeep('An array that is a value in a query');
  const constant = (type: types.DataType, text: string | null): Literal => ({
    ...literal(type, text),
    parameter: true,
  });
  if (value === null || value === undefined) return constant(types.VOID, null);
  if (typeof value === 'string') return constant(types.STRING, value);
  if (typeof value === 'boolean') return constant(types.BOOLEAN, String(value));
  if (typeof value === 'bigint' && fits(String(value), types.BIGINT)) return constant(types.BIGINT, String(value));
  if (typeof value === 'bigint' || Number.isSafeInteger(value))
    return { ...numberLiteral(String(value)), parameter: true };
  if (typeof value === 'number') return constant(types.DOUBLE, String(value));
  if (value instanceof Date && !Number.isNaN(value.getTime())) return constant(types.TIMESTAMP, value.toISOString());
  if (Array.isArray(value)) return { ...call('array'), args: Array.from(value, (item) => literalAt(depth + 1, item)) };
  throw new SqlError(
    `${value instanceof Date ? 'An invalid Date' : `This ${typeof value}`} cannot be a value in a query. ` +
      'Give a string, number, bigint, boolean, Date, null or an array of them.',
  );
}

const unitAt = (cursor: Cursor, ahead = 0): string | undefined =>
  UNITS.find((unit) => [unit, `${unit}S`].includes(cursor.keyword(ahead)));

function seesAmount(cursor: Cursor): boolean {
  const ahead = cursor.sees('-') || cursor.sees('+') ? 1 : 0;
  return ['number', 'string'].includes(cursor.peek(ahead).kind) && unitAt(cursor, ahead + 1) !== undefined;
}

/** What follows the word INTERVAL: `1 day 2 hours`, `'1' day` or `'1 day'`. */
export function readInterval(cursor: Cursor): Interval {
  if (cursor.peek().kind !== 'string' || seesAmount(cursor)) return readAmounts(cursor);
  const inner = new Cursor(cursor.next().text);
  return inner.finish(readAmounts(inner));
}

function readAmounts(cursor: Cursor): Interval {
  const parts: Interval['parts'] = [];
  while (seesAmount(cursor)) {
    const sign = cursor.takeOneOf('-', '+') === '-' ? -1 : 1;
    const { text } = cursor.next();
    if (!/^[+-]?\d{1,9}$/.test(text)) throw unsupported(`The interval amount ${text}`, 'Give whole numbers of units.');
    parts.push([sign * Number(text), unitAt(cursor) as string]);
    cursor.next();
  }
  if (parts.length === 0) throw cursor.expected(`a number and one of ${UNITS.join(', ')}`);
  return { kind: 'interval', parts };
}
