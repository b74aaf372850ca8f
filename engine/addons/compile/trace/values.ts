/**
 * While a function is traced, each of its values is one of these. A value says how generated code can get it, and
 * carries what it was for the sample line, which decides the branches that the trace takes.
 */
import type { Function as FunctionNode } from 'acorn';

/** The same for every line. */
export interface Constant {
  kind: 'constant';
  sample: unknown;
}

/** Held in a variable of the generated code. Its `typeof` is always that of the sample, and it is never null. */
export interface Dynamic {
  kind: 'dynamic';
  sample: unknown;
  code: string;
}

/** A string that is still only a range of valid UTF-8 in the read buffer. */
export interface Slice {
  kind: 'slice';
  sample: string;
  start: string;
  end: string;
  /** Set if the bytes were made by the generated code, and are not part of the input. */
  made?: boolean;
}

/** The result of a split, as places in the buffer. */
export interface Fields {
  kind: 'fields';
  sample: string[];
  count: string;
  edges(index: string): [start: string, end: string];
  made: boolean | undefined;
  /** The maps and filters that a flatMap's function applies to each field before returning them. */
  perField: { method: 'map' | 'filter'; fn: Value }[];
}

/** An array that the traced code made. Unless it has to be handed over, it never exists. */
export interface Tuple {
  kind: 'tuple';
  items: Value[];
}

/** The same for an object. */
export interface Struct {
  kind: 'struct';
  prototype: object;
  fields: Map<string, Value>;
}

/** The same for a function. */
export interface Lambda {
  kind: 'lambda';
  node: FunctionNode;
  scope: Names;
}

export interface Names {
  read(name: string): Value;
  write(name: string, value: Value): void;
}

export type Value = Constant | Dynamic | Slice | Fields | Tuple | Struct | Lambda;
export type Scalar = Constant | Dynamic | Slice;

/** The traced code does something that the compiler cannot prove harmless. The message completes "it uses ...". */
export class Unsupported extends Error {}

export function constant(sample: unknown): Constant {
  return { kind: 'constant', sample };
}

export const UNDEFINED = constant(undefined);

export function typeOf(value: Value): string {
  if (value.kind === 'lambda') return 'function';
  return value.kind === 'constant' || value.kind === 'dynamic' || value.kind === 'slice'
    ? typeof value.sample
    : 'object';
}

export function isNullish(value: Value): boolean {
  return value.kind === 'constant' && (value.sample === undefined || value.sample === null);
}

/** Operators on these call no code of the user's and never throw. */
export function isPrimitive(value: Value): value is Scalar {
  return isNullish(value) || ['number', 'string', 'boolean'].includes(typeOf(value));
}

export function primitive(value: Value): Scalar {
  if (isPrimitive(value)) return value;
  throw new Unsupported(`a value of type ${typeOf(value)} where a number or a string is usual`);
}

/** A constant string that has one spelling in UTF-8. */
export function textOf(value: Value | undefined): string | undefined {
  return value?.kind === 'constant' && typeof value.sample === 'string' && value.sample.isWellFormed()
    ? value.sample
    : undefined;
}
