import { typed } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import { BOOLEAN, DATE, DOUBLE, INT, isIntegral, isNumeric, isTemporal } from '../types/data-type.js';
import { arithmetic } from './arithmetic.js';
import { cast, orderable, unified } from './casts.js';
import { namesOf, sharing, Value } from './value.js';
import type { Zone } from './zone.js';

export function condition(value: Value, where: string): Value {
  if (value.type.kind === 'boolean') return value;
  if (value.type.kind === 'void') return new Value(typed('NULL', BOOLEAN), BOOLEAN, value.name);
  throw new SqlError(`${where} needs a boolean, but ${value.name} is ${value.type}.`);
}

export function comparison(operator: string, left: Value, right: Value, zone: Zone): Value {
  const name = `(${left.name} ${operator} ${right.name})`;
  const [a, b] = unified([left, right], zone, name).map((value) => orderable(value, value.type));
  return new Value(`(${a} ${operator === '<=>' ? 'IS NOT DISTINCT FROM' : operator} ${b})`, BOOLEAN, name);
}

export function signed(sign: string, operand: Value, zone: Zone): Value {
  const name = `(${sign} ${operand.name})`;
  const value = ['string', 'void'].includes(operand.type.kind) ? cast(operand, DOUBLE, zone) : operand;
  if (!isNumeric(value.type)) throw new SqlError(`${name} needs a number, but has ${value.type}.`);
  return new Value(`(${sign} ${value})`, value.type, name);
}

function bitwise(operator: string, operands: Value[], zone: Zone): Value {
  const name = operator === '~' ? `~${operands[0].name}` : `(${operands[0].name} ${operator} ${operands[1].name})`;
  const [a, b] = unified(operands, zone, name);
  if (!isIntegral(a.type)) throw new SqlError(`${name} needs whole numbers, but has ${a.type}.`);
  return new Value(
    operator === '~' ? `(~ ${a})` : operator === '^' ? `xor(${a}, ${b})` : `(${a} ${operator} ${b})`,
    a.type,
    name,
  );
}

function onDates(operator: string, left: Value, right: Value): Value {
  const [day, days] = operator === '+' && isTemporal(right.type) ? [right, left] : [left, right];
  if (day.type.kind !== 'date' || !isIntegral(days.type) || days.type.kind === 'bigint') {
    const what = `${left.name} ${operator} ${right.name}, on ${left.type} and ${right.type},`;
    throw unsupported(what, 'Use datediff, timestampdiff or an INTERVAL literal.');
  }
  const name = `${operator === '+' ? 'date_add' : 'date_sub'}(${day.name}, ${days.name})`;
  return new Value(`(${day} ${operator} ${typed(days, INT)})`, DATE, name);
}

export function operation(operator: string, operands: Value[], zone: Zone): Value {
  const [a, b] = operands;
  switch (operator) {
    case 'NOT':
      return new Value(`(NOT ${condition(a, operator)})`, BOOLEAN, `(NOT ${a.name})`);
    case 'BETWEEN': {
      const within = ([x, low, high]: Value[]) =>
        new Value(`(${comparison('>=', x, low, zone)} AND ${comparison('<=', x, high, zone)})`, BOOLEAN);
      return sharing(operands, within).named(`between(${namesOf(operands)})`);
    }
    case 'IN': {
      const name = `(${a.name} IN (${namesOf(operands.slice(1))}))`;
      const [sought, ...choices] = unified(operands, zone, name).map((value) => orderable(value, value.type));
      return new Value(choices.length > 0 ? `(${sought} IN (${choices.join(', ')}))` : 'false', BOOLEAN, name);
    }
    case '&':
    case '|':
    case '^':
    case '~':
      return bitwise(operator, operands, zone);
    case '+':
    case '-':
      if (!b) return signed(operator, a, zone);
      return isTemporal(a.type) || isTemporal(b.type) ? onDates(operator, a, b) : arithmetic(operator, a, b, zone);
    case '*':
    case '/':
    case '%':
    case 'DIV':
      return arithmetic(operator, a, b, zone);
    default:
      return comparison(operator, a, b, zone);
  }
}
