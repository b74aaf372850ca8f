import { fail, type Sql, typed, when } from '../duckdb/text.js';
import { SqlError } from '../errors.js';
import { BIGINT, type DataType, Decimal, DOUBLE, isFloating, isIntegral, isNumeric } from '../types/data-type.js';
import { asDecimal, fitted } from '../types/widening.js';
import { cast, unified } from './casts.js';
import { ifKnown, sharing, Value } from './value.js';
import type { Zone } from './zone.js';

/** A decimal's digits as a whole number. */
export function unscaled(sql: Sql, scale: number): string {
  return `CAST(${scale === 0 ? sql : `replace(CAST(${sql} AS VARCHAR), '.', '')`} AS HUGEINT)`;
}

const powerOfTen = (exponent: number): string => `CAST('1${'0'.repeat(exponent)}' AS HUGEINT)`;
const shifted = (digits: Sql, places: number): string =>
  places > 0 ? `(${digits} * ${powerOfTen(places)})` : `${digits}`;

function scaled(digits: Sql, type: Decimal): string {
  const unit = type.scale === 0 ? '1' : `0.${'1'.padStart(type.scale, '0')}`;
  return typed(`CAST(${digits} AS DECIMAL(38,0)) * CAST('${unit}' AS DECIMAL(38,${type.scale}))`, type);
}

/** `top / bottom * 10^places` in whole numbers, with a half rounded away from zero. DuckDB would divide as doubles. */
export function quotient(top: Sql, bottom: Sql, places: number, type: Decimal): string {
  const [n, d] = [shifted(top, places), shifted(bottom, -places)];
  return scaled(`((${n} + sign(${top}) * (abs(${d}) // 2)) // ${d})`, type);
}

/** Beside a decimal, a whole-number literal counts only the digits that it has. */
function decimalTypeOf({ type, constant }: Value): Decimal {
  return isIntegral(type) && constant ? new Decimal(constant.replace('-', '').length) : asDecimal(type);
}

function onDecimals(operator: string, a: Value, b: Value): Value {
  const [x, y] = [decimalTypeOf(a), decimalTypeOf(b)];
  const [wholeX, wholeY, scale] = [x.precision - x.scale, y.precision - y.scale, Math.max(x.scale, y.scale)];
  const [digitsA, digitsB] = [unscaled(a, x.scale), unscaled(b, y.scale)];
  const [alignedA, alignedB] = [shifted(digitsA, scale - x.scale), shifted(digitsB, scale - y.scale)];
  const rounded = (digits: string, from: number, type: Decimal) =>
    new Value(from === type.scale ? scaled(digits, type) : quotient(digits, '1', type.scale - from, type), type);
  switch (operator) {
    case '*':
      return rounded(
        `(${digitsA} * ${digitsB})`,
        x.scale + y.scale,
        fitted(x.precision + y.precision + 1, x.scale + y.scale),
      );
    case '/': {
      const places = Math.max(6, x.scale + y.precision + 1);
      const type = fitted(wholeX + y.scale + places, places);
      return new Value(quotient(digitsA, digitsB, type.scale - x.scale + y.scale, type), type);
    }
    case 'DIV':
      return new Value(typed(`${alignedA} // ${alignedB}`, BIGINT), BIGINT);
    case '%':
      return rounded(`(${alignedA} % ${alignedB})`, scale, fitted(Math.min(wholeX, wholeY) + scale, scale));
    default:
      return rounded(
        `(${alignedA} ${operator} ${alignedB})`,
        scale,
        fitted(Math.max(wholeX, wholeY) + scale + 1, scale),
      );
  }
}

function operandsFor(operator: string, operands: Value[], zone: Zone, where: string): Value[] {
  const types = operands.map(({ type }) => type);
  const isExact = (type: DataType) => isIntegral(type) || type.kind === 'decimal';
  if (types.some(({ kind }) => kind === 'decimal') && types.every(isExact)) return operands;
  const both = unified(operands, zone, where);
  const { type } = both[0];
  if (type.kind === 'void' || (operator === '/' && isNumeric(type) && type.kind !== 'decimal')) {
    return both.map((value) => cast(value, operator === 'DIV' ? BIGINT : DOUBLE, zone));
  }
  if (isNumeric(type) && !(operator === 'DIV' && isFloating(type))) return both;
  const wanted = operator === 'DIV' ? 'whole numbers or decimals' : 'numbers';
  throw new SqlError(`${where} needs ${wanted}, but has ${types.join(' and ')}. Cast them first.`);
}

/** `+`, `-`, `*`, `/`, `%` and `DIV`. Dividing by zero fails, or gives null if `lenient`. */
export function arithmetic(operator: string, left: Value, right: Value, zone: Zone, lenient = false): Value {
  const name = `(${left.name} ${operator.toLowerCase()} ${right.name})`;
  const result = sharing(operandsFor(operator, [left, right], zone, name), ([a, b]) => {
    const type = operator === 'DIV' ? BIGINT : a.type;
    const plain = () =>
      new Value(typed(operator === 'DIV' ? `${typed(a, type)} // ${b}` : `${a} ${operator} ${b}`, type), type);
    const value = a.type.kind === 'decimal' || b.type.kind === 'decimal' ? onDecimals(operator, a, b) : plain();
    if ('+-*'.includes(operator) || Number(b.constant)) return value;
    const byZero = lenient
      ? 'NULL'
      : ifKnown([a], fail(`Division by zero in ${name}. To get NULL instead, use try_divide.`));
    return new Value(when(`${b} = 0`, byZero, value), value.type);
  });
  return result.named(name);
}
