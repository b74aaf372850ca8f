/** What the records of a batch look like, as learnt from some of them. A shape is plain data, and travels as JSON. */

import { types } from 'node:util';
import type { Workspace } from '../../../core/shuffle/workspace.js';
import { isBuiltInPrototype } from '../../../values/codec/built-ins.js';
import { PLAIN_TOKEN } from '../../../values/codec/tags.js';
import { isBareArray } from '../../../values/fields.js';

export type Shape =
  | { kind: 'int' | 'number' | 'string' | 'boolean' | 'null' | 'undefined' | 'date' }
  | { kind: 'tuple'; parts: Shape[] }
  | { kind: 'object'; token: string; names: string[]; parts: Shape[] }
  /** An array of any length. Its one part is the shape of every element. */
  | { kind: 'list'; parts: [Shape] }
  /** Any one of its parts, which are all of different families. */
  | { kind: 'union'; parts: Shape[] };

const LONGEST_TUPLE = 16;
/** Learning is slow, so of a large record it sees only a part. */
const SAMPLED_ELEMENTS = 64;
const SAMPLED_OBJECTS = 1024;
const DEEPEST = 12;
const MOST_OPTIONS = 8;
/** V8 does not optimise the code for a much larger shape. */
const MOST_NODES = 160;

/** All the shapes within one, each before its parts. */
export function nodesOf(shape: Shape): Shape[] {
  return 'parts' in shape ? [shape, ...shape.parts.flatMap(nodesOf)] : [shape];
}

/** A value's family shows without a look at its parts, and values of different families are never the same object. */
export function familyOf(shape: Shape): string {
  if (shape.kind === 'object') return JSON.stringify([shape.token, shape.names]);
  return shape.kind === 'int' ? 'number' : shape.kind === 'tuple' ? 'list' : shape.kind;
}

/** The narrowest shape that both fit, unless that is too large. */
export function widened(a: Shape, b: Shape): Shape | undefined {
  return modest(merged(a, b));
}

function modest(shape: Shape | undefined): Shape | undefined {
  const nodes = shape ? nodesOf(shape) : [];
  const tooMany = nodes.some((node) => node.kind === 'union' && node.parts.length > MOST_OPTIONS);
  return tooMany || nodes.length > MOST_NODES ? undefined : shape;
}

function merged(a: Shape, b: Shape): Shape {
  if (b.kind === 'union') return b.parts.reduce(merged, a);
  const options = a.kind === 'union' ? a.parts : [a];
  const at = options.findIndex((option) => familyOf(option) === familyOf(b));
  const parts = at < 0 ? [...options, b] : options.with(at, mergedKin(options[at], b));
  return parts.length === 1 ? parts[0] : { kind: 'union', parts };
}

function mergedKin(a: Shape, b: Shape): Shape {
  if (!('parts' in a && 'parts' in b)) return a.kind === 'int' ? b : a;
  if (a.kind !== b.kind || a.parts.length !== b.parts.length) {
    return { kind: 'list', parts: [[...a.parts, ...b.parts].reduce(merged)] };
  }
  return { ...a, parts: a.parts.map((part, i) => merged(part, b.parts[i])) } as Shape;
}

/** Finds the shapes of records that the general codec has accepted. It runs no getter. */
export class Learner {
  /** The class that each token stood for. */
  readonly prototypes = new Map<string, object>([[PLAIN_TOKEN, Object.prototype]]);
  private readonly seen = new Set<object>();

  constructor(private readonly workspace: Workspace) {}

  shapeOf(record: unknown): Shape | undefined {
    const shape = this.value(record, 0);
    this.seen.clear();
    return modest(shape);
  }

  private value(value: unknown, depth: number): Shape | undefined {
    const kind = typeof value;
    if (kind === 'number') return { kind: Object.is((value as number) | 0, value) ? 'int' : kind };
    if (kind === 'string' || kind === 'boolean' || kind === 'undefined') return { kind };
    if (value === null) return { kind: 'null' };
    if (typeof value !== 'object' || depth > DEEPEST || this.seen.has(value)) return undefined;
    this.seen.add(value);
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype === Date.prototype) return types.isDate(value) ? { kind: 'date' } : undefined;
    if (prototype !== Array.prototype) return prototype ? this.object(value, prototype, depth) : undefined;
    return Array.isArray(value) && isBareArray(value) ? this.array(value, depth) : undefined;
  }

  private array(array: unknown[], depth: number): Shape | undefined {
    if (array.length <= LONGEST_TUPLE) {
      const parts = this.fields(array, Object.keys(array), depth);
      return parts && { kind: 'tuple', parts };
    }
    let element: Shape | undefined;
    const step = Math.ceil(array.length / SAMPLED_ELEMENTS);
    for (let i = 0; i < array.length && (i === 0 || this.seen.size < SAMPLED_OBJECTS); i += step) {
      const next = this.fields(array, [i], depth)?.[0];
      element = element && next ? widened(element, next) : next;
      if (!element) return undefined;
    }
    return { kind: 'list', parts: [element as Shape] };
  }

  private object(value: object, prototype: object, depth: number): Shape | undefined {
    const { encoder, classes } = this.workspace;
    const plain = prototype === Object.prototype;
    if (!plain && isBuiltInPrototype(prototype)) return undefined;
    const { ordinary, stores } = encoder.shapes.kindOf(prototype, value);
    const names = Object.keys(value);
    // A reader gives an object its fields by assignment, which must meet no setter and no `__proto__`.
    if (!ordinary || stores.length > 0 || names.length > MOST_NODES || names.some((name) => name in prototype)) {
      return undefined;
    }
    const token = plain ? PLAIN_TOKEN : classes.tokenOf(prototype);
    if (!this.prototypes.has(token)) this.prototypes.set(token, prototype);
    const parts = this.fields(value, names, depth);
    return parts && { kind: 'object', token, names, parts };
  }

  private fields(value: object, names: PropertyKey[], depth: number): Shape[] | undefined {
    const parts: Shape[] = [];
    for (const name of names) {
      const field = Object.getOwnPropertyDescriptor(value, name);
      const part = field && 'value' in field ? this.value(field.value, depth + 1) : undefined;
      if (!part) return undefined;
      parts.push(part);
    }
    return parts;
  }
}
