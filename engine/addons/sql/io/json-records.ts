// From a line of JSON to a shape, or to rows of a schema. This runs in tasks.
import { KindlingError } from 'kindling-rdd';
import { merged, type Reconcile, type Shape, UNKNOWN } from '../bridge/inference.js';
import { DEEPEST_TYPE, tooDeep } from '../limits.js';
import type { DataType, Field } from '../types/data-type.js';
import { type Json, parseJson } from './json-syntax.js';

const CORRUPT = '_corrupt_record';
const BITS: Record<string, number> = { tinyint: 8, smallint: 16, int: 32, bigint: 64 };

const fits = (digits: string, bits: number): boolean =>
  digits.length <= 20 && BigInt.asIntN(bits, BigInt(digits)) === BigInt(digits);

/** Numbers widen, and any other two kinds meet in a string. */
export const widen: Reconcile = (a, b) => {
  const digits = [a, b].map((kind) =>
    kind === 'bigint' ? 20 : kind === 'double' ? 99 : Number(/\d+/.exec(kind)?.[0]),
  );
  const most = Math.max(...digits);
  return Number.isNaN(most) ? 'string' : most > 38 ? 'double' : `decimal(${most})`;
};

function shapeOf(json: Json, depth = 0): Shape {
  if (depth > DEEPEST_TYPE) {
    throw tooDeep('A column that is inferred from JSON', DEEPEST_TYPE, 'Give a schema in which it is a string.');
  }
  switch (json.kind) {
    case 'null':
      return UNKNOWN;
    case 'string':
      return json.value === '' ? UNKNOWN : { kind: 'string' };
    case 'whole': {
      const digits = json.raw.replace('-', '').length;
      return { kind: digits < 19 || fits(json.raw, 64) ? 'bigint' : digits > 38 ? 'double' : `decimal(${digits})` };
    }
    case 'array': {
      const element = json.items.reduce((shape, item) => merged(shape, shapeOf(item, depth + 1), widen), UNKNOWN);
      return { kind: 'array', parts: new Map([['element', element]]) };
    }
    case 'object':
      return {
        kind: 'struct',
        parts: new Map(Array.from(json.members, ([name, member]) => [name, shapeOf(member, depth + 1)])),
      };
    default:
      return { kind: json.kind === 'fraction' ? 'double' : json.kind };
  }
}

/** A line is an object, or an array of them. */
function objectsOf(line: string): Json[] | undefined {
  const json = parseJson(line);
  const objects = json?.kind === 'array' ? json.items : [json];
  return objects.every((object): object is Json => object?.kind === 'object') ? objects : undefined;
}

function check(mode: string, line: string): void {
  if (mode === 'FAILFAST')
    throw new KindlingError(`This line is malformed, and the mode is FAILFAST: ${line.slice(0, 200)}`);
}

export function shapeOfLine(line: string, mode: string): Shape {
  const objects = objectsOf(line);
  if (objects) return objects.reduce((shape, object) => merged(shape, shapeOf(object), widen), UNKNOWN);
  if (line.trim() === 'null') return UNKNOWN;
  check(mode, line);
  return mode === 'PERMISSIVE' ? { kind: 'struct', parts: new Map([[CORRUPT, { kind: 'string' }]]) } : UNKNOWN;
}

/** Undefined where the value is not of the type. Dates, timestamps and decimals stay strings, for DuckDB to read. */
function converted(json: Json | undefined, type: DataType, onMisfit: () => void): unknown {
  if (!json || json.kind === 'null') return null;
  const isNumber = json.kind === 'whole' || json.kind === 'fraction';
  const text = json.kind === 'string' ? json.value : undefined;
  switch (type.kind) {
    case 'string':
      return text ?? json.raw;
    case 'boolean':
      return json.kind === 'boolean' ? json.raw === 'true' : undefined;
    case 'float':
    case 'double':
      return isNumber || /^(?:NaN|[+-]?Infinity)$/.test(text ?? '') ? Number(text ?? json.raw) : undefined;
    case 'decimal':
      return isNumber ? json.raw : text;
    case 'date':
      return text;
    case 'timestamp':
      return json.kind === 'whole' ? (new Date(Number(json.raw) * 1000).toJSON() ?? undefined) : text;
    case 'array': {
      const items =
        json.kind === 'array' ? json.items.map((item) => converted(item, type.elementType, onMisfit)) : [undefined];
      return items.includes(undefined) ? undefined : items;
    }
    case 'map': {
      if (json.kind !== 'object') return undefined;
      const map = new Map(
        Array.from(json.members, ([key, member]) => [key, converted(member, type.valueType, onMisfit)]),
      );
      return [...map.values()].includes(undefined) ? undefined : map;
    }
    case 'struct':
      return json.kind === 'object' ? fieldsOf(json.members, type.fields, onMisfit) : undefined;
    default:
      return json.kind === 'whole' && fits(json.raw, BITS[type.kind] ?? 0) ? BigInt(json.raw) : undefined;
  }
}

function fieldsOf(members: Map<string, Json> | undefined, fields: readonly Field[], onMisfit: () => void): unknown[] {
  return fields.map(({ name, dataType }) => {
    const value = converted(members?.get(name), dataType, onMisfit);
    if (value === undefined) onMisfit();
    return value ?? null;
  });
}

export function rowsOfLine(line: string, fields: readonly Field[], mode: string): unknown[][] {
  const objects = objectsOf(line);
  let isMalformed = objects === undefined;
  const onMisfit = () => {
    isMalformed = true;
  };
  const rows = (objects ?? [undefined]).map((object) =>
    fieldsOf(object?.kind === 'object' ? object.members : undefined, fields, onMisfit),
  );
  if (!isMalformed) return rows;
  check(mode, line);
  return mode === 'PERMISSIVE'
    ? rows.map((row) => row.map((value, i) => (fields[i].name === CORRUPT ? line : value)))
    : [];
}
