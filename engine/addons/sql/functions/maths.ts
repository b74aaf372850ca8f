import { attempted, bound, fieldOf, type Sql, structFrom, typed, when } from '../duckdb/text.js';
import { unsupported } from '../errors.js';
import { arithmetic } from '../translate/arithmetic.js';
import { cast, unified } from '../translate/casts.js';
import { signed } from '../translate/operators.js';
import { constantOf, ifKnown, Value } from '../translate/value.js';
import { BIGINT, type DataType, Decimal, DOUBLE, INT, isIntegral, isNumeric } from '../types/data-type.js';
import { custom, type Definition, type Family, LIKE_FIRST, scalar } from './definition.js';

const NAN = "CAST('nan' AS DOUBLE)";
const MOST_PLACES = 17;

/** Java gives NaN outside a function's domain, where DuckDB fails. */
const real = (shownAs: string, sql: (x: Value) => string, outside?: (x: Value) => string): Definition =>
  scalar('double', DOUBLE, ([x]) => (outside ? when(outside(x), NAN, sql(x)) : sql(x)), { shownAs });
const plain = (name: string, outside?: (x: Value) => string) =>
  real(name.toUpperCase(), (x) => `${name}(${x})`, outside);
const logarithm = (name: string, x: Sql): string => when(`${x} > 0`, `${name}(${x})`);
const isInfinite = (x: Value) => `isinf(${x})`;
const isBeyondOne = (x: Value) => `abs(${x}) > 1`;

/** At a tie, half of the number rounds to the nearest without one, and twice that is even. */
function roundedDecimal(sql: Sql, places: number, toEven: boolean): string {
  const nearest = `round(${sql}, ${places})`;
  if (!toEven) return nearest;
  const half = places >= 0 ? `0.${'0'.repeat(places)}5` : `5${'0'.repeat(-places - 1)}`;
  return when(`abs(${sql} - ${nearest}) = ${half}`, `round(${sql} * 0.5, ${places}) * 2`, nearest);
}

function rounded(x: Value, places: number, toEven: boolean): Value {
  const { type } = x;
  if (Math.abs(places) > MOST_PLACES) throw unsupported(`Rounding to ${places} places`);
  if (isIntegral(type)) {
    return new Value(
      places >= 0 ? x.sql : typed(roundedDecimal(`CAST(${x} AS DECIMAL(30,0))`, places, toEven), type),
      type,
    );
  }
  if (type.kind === 'decimal') {
    const [whole, scale] = [type.precision - type.scale + 1, Math.min(type.scale, Math.max(places, 0))];
    const result = new Decimal(Math.min(38, places < 0 ? Math.max(whole, 1 - places) : whole + scale), scale);
    return new Value(
      typed(places >= type.scale ? x : roundedDecimal(typed(x, new Decimal(38, type.scale)), places, toEven), result),
      result,
    );
  }
  // Spark rounds the digits that a double prints as, so 1.005 goes up although its binary value is below the tie.
  const digits = `CAST(CAST(CAST(${x} AS DOUBLE) AS VARCHAR) AS DECIMAL(37,19))`;
  const exact = bound(digits, (decimal) => typed(`CAST(${roundedDecimal(decimal, places, toEven)} AS VARCHAR)`, type));
  return new Value(when(`abs(${x}) < 1e-18`, typed('0', type), `abs(${x}) < 1e17`, exact, x), type);
}

const toWhole = (name: string, shownAs?: string): Definition =>
  custom(
    'number',
    ([x], { zone }) => {
      const { type } = x;
      if (isIntegral(type)) return cast(x, BIGINT, zone).named(x.name);
      if (type.kind !== 'decimal')
        return cast(new Value(when(`isnan(${x})`, '0', `${name}(${x})`), type, x.name), BIGINT, zone);
      const whole = type.scale === 0 ? type : new Decimal(type.precision - type.scale + 1);
      return new Value(typed(`${name}(${x})`, whole), whole);
    },
    { shownAs },
  );

/** Null instead of an overflow. Operands are computed outside, so that their own failures are not hidden. */
const lenient = (operator: string): Definition =>
  custom('any any', ([a, b], { name, zone }) => {
    const strict = arithmetic(operator, a, b, zone);
    if (!isNumeric(a.type) || !isNumeric(b.type))
      throw unsupported(`${name} of ${a.type} and ${b.type}`, 'Cast them to numbers.');
    if (!isIntegral(strict.type)) return strict;
    const both = structFrom(unified([a, b], zone, name));
    return new Value(
      attempted(both, (pair) => `${fieldOf(pair, 0)} ${operator} ${fieldOf(pair, 1)}`),
      strict.type,
    );
  });

const shiftedType = ([{ type }]: Value[]): DataType => (type.kind === 'bigint' ? BIGINT : INT);
const widthOf = (args: Value[]): number => (shiftedType(args) === BIGINT ? 64 : 32);

export const maths: Family = {
  abs: scalar('number', LIKE_FIRST, ([x]) => `abs(${x})`),
  negative: custom('number', ([x], { zone }) => signed('-', x, zone)),
  positive: custom('number', ([x], { zone }) => signed('+', x, zone), { label: ([x]) => `(+ ${x.name})` }),
  sign: scalar('double', DOUBLE, ([x]) => when(`isnan(${x}) OR ${x} = 0`, x, `sign(${x})`)),
  signum: real('SIGNUM', (x) => when(`isnan(${x}) OR ${x} = 0`, x, `sign(${x})`)),
  mod: custom('any any', ([a, b], { zone }) => arithmetic('%', a, b, zone)),
  pmod: custom('any any', ([a, b], { zone }) => {
    const rest = arithmetic('%', a, b, zone);
    const raised = arithmetic('%', arithmetic('+', rest, b, zone), b, zone);
    return new Value(when(`${rest} < 0`, typed(raised, rest.type), rest), rest.type);
  }),
  ceil: toWhole('ceil', 'CEIL'),
  ceiling: toWhole('ceil'),
  floor: toWhole('floor', 'FLOOR'),
  rint: real('rint', (x) => when(`abs(${x} - trunc(${x})) = 0.5`, `round(${x} / 2) * 2`, `round(${x})`)),
  'round bround': custom(
    'number int',
    ([x, places], { name }) => {
      const text = constantOf(places, 'A number of places');
      return text === null ? new Value(typed('NULL', x.type), x.type) : rounded(x, Number(text), name === 'bround');
    },
    { defaults: [0] },
  ),
  sqrt: plain('sqrt', (x) => `${x} < 0`),
  cbrt: plain('cbrt'),
  exp: plain('exp'),
  // Kahan's corrections keep the digits that exp(x) - 1 and ln(1 + x) lose near 0.
  expm1: real('EXPM1', (x) =>
    when(`exp(${x}) = 1`, x, `abs(${x}) > 1`, `exp(${x}) - 1`, `(exp(${x}) - 1) * ${x} / ln(exp(${x}))`),
  ),
  log1p: real('LOG1P', (x) =>
    when(`1 + ${x} = 1 OR ${x} > 1e308`, x, `${x} > -1`, `ln(1 + ${x}) * (${x} / ((1 + ${x}) - 1))`),
  ),
  ln: real('ln', (x) => logarithm('ln', x)),
  log10: real('LOG10', (x) => logarithm('log10', x)),
  log2: real('LOG2', (x) => `${logarithm('ln', x)} / ln(2)`),
  log: scalar(
    'double double?',
    DOUBLE,
    ([a, b]) => (b ? `${logarithm('ln', b)} / ${logarithm('ln', a)}` : logarithm('ln', a)),
    {
      label: ([a, b]) => (b ? `LOG(${a.name}, ${b.name})` : `LOG(E(), ${a.name})`),
    },
  ),
  'pow power': scalar(
    'double double',
    DOUBLE,
    ([a, b]) => when(`abs(${a}) = 1 AND NOT isfinite(${b})`, NAN, `pow(${a}, ${b})`),
    {
      label: ([a, b], name) => `${name === 'pow' ? name : 'POWER'}(${a.name}, ${b.name})`,
    },
  ),
  hypot: scalar(
    'double double',
    DOUBLE,
    ([a, b]) => {
      const [large, small] = [`greatest(abs(${a}), abs(${b}))`, `least(abs(${a}), abs(${b}))`];
      return ifKnown(
        [a, b],
        when(
          `isinf(${a}) OR isinf(${b})`,
          "CAST('inf' AS DOUBLE)",
          `${large} BETWEEN 1e-150 AND 1e150 OR ${large} = 0`,
          `sqrt(${a} * ${a} + ${b} * ${b})`,
          `${large} * sqrt(1 + pow(${small} / ${large}, 2))`,
        ),
      );
    },
    { shownAs: 'HYPOT' },
  ),
  sin: plain('sin', isInfinite),
  cos: plain('cos', isInfinite),
  tan: plain('tan', isInfinite),
  asin: plain('asin', isBeyondOne),
  acos: plain('acos', isBeyondOne),
  atan: plain('atan'),
  atan2: scalar('double double', DOUBLE, ([y, x]) => `atan2(${y} + 0, ${x} + 0)`, { shownAs: 'ATAN2' }),
  sinh: plain('sinh'),
  cosh: plain('cosh'),
  tanh: plain('tanh'),
  degrees: plain('degrees'),
  radians: plain('radians'),
  pi: scalar('', DOUBLE, () => 'pi()', { shownAs: 'PI' }),
  e: scalar('', DOUBLE, () => 'exp(1)', { shownAs: 'E' }),
  factorial: scalar('int', BIGINT, ([n]) => when(`${n} BETWEEN 0 AND 20`, `factorial(${n})`)),
  shiftleft: scalar('whole int', shiftedType, (args) => {
    const [width, [x, n]] = [widthOf(args), args];
    const [half, mask] = [2n ** BigInt(width - 1), 2n ** BigInt(width) - 1n];
    return `((CAST(${x} AS HUGEINT) * (CAST(1 AS HUGEINT) << (${n} & ${width - 1})) + ${half}) & ${mask}) - ${half}`;
  }),
  shiftright: scalar(
    'whole int',
    shiftedType,
    (args) => `CAST(${args[0]} AS BIGINT) >> (${args[1]} & ${widthOf(args) - 1})`,
  ),
  bit_count: scalar('whole', INT, ([x]) => `bit_count(${typed(x, BIGINT)})`),
  width_bucket: scalar('double double double bigint', BIGINT, ([x, from, to, count]) => {
    const share = `(${x} - ${from}) / (${to} - ${from})`;
    const isValid = `${count} > 0 AND ${from} <> ${to} AND isfinite(${from}) AND isfinite(${to}) AND NOT isnan(${x})`;
    return when(
      isValid,
      when(
        `${share} < 0`,
        '0',
        `${share} >= 1`,
        `${count} + 1`,
        `floor(${count} * (${x} - ${from}) / (${to} - ${from})) + 1`,
      ),
    );
  }),
  try_add: lenient('+'),
  try_subtract: lenient('-'),
  try_multiply: lenient('*'),
  try_divide: custom('any any', ([a, b], { zone }) => arithmetic('/', a, b, zone, true)),
  try_mod: custom('any any', ([a, b], { zone }) => arithmetic('%', a, b, zone, true)),
};
