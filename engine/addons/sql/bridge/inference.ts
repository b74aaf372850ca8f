// The schema of records that came without one. Tasks work on plain shapes, which the driver turns into types.

import { inspect } from 'node:util';
import { KindlingError } from 'kindling-rdd';
import { GenericRow } from '../api/row.js';
import { DEEPEST_TYPE } from '../limits.js';
import { parseType } from '../syntax/type-names.js';
import { ArrayOf, type DataType, MapOf, structOf } from '../types/data-type.js';
import { isRecord } from './encoding.js';

/** `kind` is the name of a type. An array's one part is `element`, and a map's are `key` and `value`. */
export interface Shape {
  kind: string;
  parts?: Map<string, Shape>;
}

/** The kind that holds values of two different ones. */
export type Reconcile = (a: string, b: string, name: string) => string;

export const UNKNOWN: Shape = { kind: 'void' };

export function merged(a: Shape, b: Shape, reconcile: Reconcile, name = 'value'): Shape {
  if (a.kind === 'void' || b.kind === 'void') return a.kind === 'void' ? b : a;
  if (a.kind !== b.kind) return { kind: reconcile(a.kind, b.kind, name) };
  for (const [key, part] of b.parts ?? [])
    a.parts?.set(key, merged(a.parts.get(key) ?? UNKNOWN, part, reconcile, a.kind === 'struct' ? key : name));
  return a;
}

export const numbersOnly: Reconcile = (a, b, name) => {
  if ([a, b].every((kind) => kind === 'bigint' || kind === 'double')) return 'double';
  throw new KindlingError(`The field ${name} holds both ${a} and ${b} values. Make them alike, or give a schema.`);
};

const shapeOfAll = (values: Iterable<unknown>, depth: number): Shape =>
  Array.from(values).reduce<Shape>((shape, value) => merged(shape, shapeOf(value, depth + 1), numbersOnly), UNKNOWN);

function shapeOf(value: unknown, depth: number): Shape {
  if (depth > DEEPEST_TYPE) {
    throw new KindlingError(
      `A record is nested more than ${DEEPEST_TYPE} levels deep, which is the limit, or it holds itself.`,
    );
  }
  if (value === null || value === undefined) return UNKNOWN;
  if (typeof value === 'string' || typeof value === 'boolean' || typeof value === 'bigint')
    return { kind: typeof value };
  if (typeof value === 'number') return { kind: Number.isSafeInteger(value) ? 'bigint' : 'double' };
  if (value instanceof Date) return { kind: 'timestamp' };
  if (Array.isArray(value)) return { kind: 'array', parts: new Map([['element', shapeOfAll(value, depth)]]) };
  if (value instanceof Map) {
    return {
      kind: 'map',
      parts: new Map([
        ['key', shapeOfAll(value.keys(), depth)],
        ['value', shapeOfAll(value.values(), depth)],
      ]),
    };
  }
  if (isRecord(value)) return shapeOfRecord(value, depth);
  throw new KindlingError(`No column type can hold ${inspect(value)}.`);
}

export function shapeOfRecord(record: unknown, depth = 0): Shape {
  const row = Array.isArray(record) ? new GenericRow(record) : record;
  const fields = row instanceof GenericRow ? row.toObject() : isRecord(row) ? row : { value: row };
  const names = row instanceof GenericRow && row.names ? row.names : Object.keys(fields);
  return { kind: 'struct', parts: new Map(names.map((name) => [name, shapeOf(fields[name], depth + 1)])) };
}

export function typeOf({ kind, parts = new Map() }: Shape): DataType {
  const fields = [...parts].map(([name, part]) => [name, typeOf(part)] as const);
  if (kind === 'array') return new ArrayOf(fields[0][1]);
  if (kind === 'map') return new MapOf(fields[0][1], fields[1][1]);
  return kind === 'struct' ? structOf(fields) : parseType(kind);
}
