// JavaScript values as Spark Connect's Literal messages. syntax/literals.ts has chosen their types.
import { SqlError } from '../errors.js';
import { valueLiteral } from '../syntax/literals.js';
import type { Call, Expression } from '../syntax/tree.js';
import { ArrayOf, type DataType, isNumeric, sameType, VOID } from '../types/data-type.js';
import { wider } from '../types/widening.js';
import type { Message } from './connect.js';

function typeMessage(type: DataType): Message {
  if (type.kind === 'array') return { array: { element: typeMessage(type.elementType), containsNull: true } };
  return { [type.kind]: type.kind === 'decimal' ? { precision: type.precision, scale: type.scale } : {} };
}

function common(a: DataType, b: DataType): DataType {
  if (a.kind === 'void' || sameType(a, b)) return b;
  if (b.kind === 'void') return a;
  if (a.kind === 'array' && b.kind === 'array') return new ArrayOf(common(a.elementType, b.elementType));
  if (isNumeric(a) && isNumeric(b)) return wider(a, b) as DataType;
  throw new SqlError(`An array that is a parameter holds both ${a} and ${b} values. Make them alike.`);
}

const typeOf = (node: Expression): DataType =>
  node.kind === 'literal' ? node.type : new ArrayOf((node as Call).args.map(typeOf).reduce(common, VOID));

/** `node` is what `valueLiteral` gave. Undefined for a type that it never chooses. */
export function literalOf(node: Expression, type = typeOf(node)): Message | undefined {
  if (node.kind !== 'literal') {
    const { elementType } = type as ArrayOf;
    const elements = (node as Call).args.map((element) => literalOf(element, elementType));
    return { array: { type: typeMessage(elementType), elements } };
  }
  const { text } = node;
  if (text === null) return { null: typeMessage(type) };
  switch (type.kind) {
    case 'string':
      return { string: text.toWellFormed() };
    case 'boolean':
      return { boolean: text === 'true' };
    case 'int':
    case 'double':
      return { [type.kind]: Number(text) };
    case 'bigint':
      return { bigint: text };
    case 'decimal':
      return { decimal: { digits: text, precision: type.precision, scale: type.scale } };
    case 'timestamp':
      return { timestamp: String(BigInt(Date.parse(text)) * 1000n) };
    default:
      return undefined;
  }
}

/** Spark takes no cast in a parameter, so an array goes as one literal whose elements have the same type. */
export const parameterOf = (value: unknown): Message => ({ literal: literalOf(valueLiteral(value)) });
