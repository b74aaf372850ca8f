import { parsed } from './numbers.js';
import { concatenate, equality, sizeOf } from './slices.js';
import type { Trace } from './trace.js';
import { constant, isNullish, isPrimitive, primitive, type Scalar, typeOf, Unsupported, type Value } from './values.js';

type Operation = (a: number, b: number) => unknown;

/** They are applied to samples of any primitive type. */
const BINARY: Record<string, Operation> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '===': (a, b) => a === b,
};

export function toNumber(trace: Trace, value: Value): Scalar {
  const scalar = primitive(value);
  if (scalar.kind === 'slice') return parsed(trace, scalar, 'toNumber');
  if (scalar.kind === 'constant') return constant(Number(scalar.sample));
  return typeOf(scalar) === 'number' ? scalar : trace.dynamic(`+${scalar.code}`, Number(scalar.sample));
}

export function toBoolean(trace: Trace, value: Value): Scalar {
  if (value.kind === 'constant') return constant(Boolean(value.sample));
  if (value.kind === 'slice') return trace.dynamic(`${sizeOf(value)} > 0`, value.sample !== '');
  if (value.kind !== 'dynamic') return constant(true);
  return typeOf(value) === 'boolean' ? value : trace.dynamic(`!!${value.code}`, Boolean(value.sample));
}

/** Whether the value is truthy on this path. */
export function isTruthy(trace: Trace, value: Value): boolean {
  const truth = toBoolean(trace, value);
  return truth.kind === 'constant' ? Boolean(truth.sample) : trace.branch(trace.code(truth), Boolean(truth.sample));
}

export function unary(trace: Trace, operator: string, value: Value): Value {
  switch (operator) {
    case '+':
      return toNumber(trace, value);
    case '-':
      return binary(trace, '*', value, constant(-1));
    case '~':
      return binary(trace, '^', value, constant(-1));
    case '!':
      return apply(trace, '===', toBoolean(trace, value), constant(false));
    case 'typeof':
      return constant(typeOf(value));
    case 'void':
      return constant(undefined);
    default:
      throw new Unsupported(`the operator ${operator}`);
  }
}

export function binary(trace: Trace, operator: string, left: Value, right: Value): Value {
  if (operator === '!==' || operator === '!=')
    return unary(trace, '!', binary(trace, `=${operator.slice(1)}`, left, right));
  if (operator === '===') return strictlyEqual(trace, left, right);
  if (operator === '==') {
    if (isNullish(left) || isNullish(right)) return constant(isNullish(left) && isNullish(right));
    if (typeOf(left) === typeOf(right)) return strictlyEqual(trace, left, right);
    return apply(trace, '===', toNumber(trace, left), toNumber(trace, right));
  }
  if (!Object.hasOwn(BINARY, operator)) throw new Unsupported(`the operator ${operator}`);
  const operands = [primitive(left), primitive(right)];
  const strings = operands.filter((operand) => typeOf(operand) === 'string').length;
  if (operator === '+' && strings > 0) return concatenate(trace, operands);
  if (/^[<>]=?$/.test(operator) && strings === 2) return apply(trace, operator, operands[0], operands[1]);
  return apply(trace, operator, toNumber(trace, left), toNumber(trace, right));
}

function apply(trace: Trace, operator: string, left: Scalar, right: Scalar): Scalar {
  const sample = BINARY[operator](left.sample as number, right.sample as number);
  if (left.kind === 'constant' && right.kind === 'constant') return constant(sample);
  return trace.dynamic(`${trace.code(left)} ${operator} ${trace.code(right)}`, sample);
}

function strictlyEqual(trace: Trace, left: Value, right: Value): Value {
  if (typeOf(left) !== typeOf(right) || isNullish(left) !== isNullish(right)) return constant(false);
  if (!isPrimitive(left) || !isPrimitive(right)) {
    const existing = (value: Value): value is Scalar => value.kind === 'constant' || value.kind === 'dynamic';
    if (existing(left) && existing(right)) return apply(trace, '===', left, right);
    return constant(left === right);
  }
  const condition =
    left.kind === 'slice'
      ? equality(trace, left, right)
      : right.kind === 'slice'
        ? equality(trace, right, left)
        : undefined;
  return condition ? trace.dynamic(condition, left.sample === right.sample) : apply(trace, '===', left, right);
}
