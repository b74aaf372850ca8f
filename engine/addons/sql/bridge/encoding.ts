// Records enter DuckDB as JSON objects, checked against their schema. This runs in tasks.
import { inspect } from 'node:util';
import { KindlingError } from 'kindling-rdd';
import { GenericRow } from '../api/row.js';
import type { DataType, Field } from '../types/data-type.js';

type Encoder = (value: unknown) => string;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  !(value instanceof Date || value instanceof Map || value instanceof Set || ArrayBuffer.isView(value));

const LIMITS: Record<string, number> = { tinyint: 2 ** 7, smallint: 2 ** 15, int: 2 ** 31, bigint: 2 ** 63 };

/** Gives undefined for a value that is not of the type. */
function plainEncoder(type: DataType, name: string): (value: unknown) => string | undefined {
  switch (type.kind) {
    case 'string':
      return (value) => (typeof value === 'string' ? JSON.stringify(value.toWellFormed()) : undefined);
    case 'boolean':
      return (value) => (typeof value === 'boolean' ? String(value) : undefined);
    case 'float':
    case 'double':
      return (value) =>
        typeof value === 'number' || typeof value === 'bigint' ? `"${Object.is(value, -0) ? '-0' : value}"` : undefined;
    case 'decimal': {
      // DuckDB would round 5e-9 up to the last place.
      const negligible = 10 ** -(type.scale + 1);
      return (value) => {
        if (typeof value === 'object' || !/^[+-]?\d*\.?\d+(e[+-]?\d+)?$/i.test(String(value))) return undefined;
        const size = Math.abs(Number(value));
        return size > 10 ** (type.precision - type.scale) ? undefined : `"${size < negligible ? 0 : value}"`;
      };
    }
    case 'date':
    case 'timestamp': {
      const length = type.kind === 'date' ? 10 : 23;
      return (value) =>
        value instanceof Date && value.getUTCFullYear() >= 0 && value.getUTCFullYear() < 1e4
          ? `"${value.toISOString().slice(0, length)}"`
          : undefined;
    }
    case 'array': {
      const element = encoderOf(type.elementType, name, true);
      return (value) => (Array.isArray(value) ? `[${Array.from(value, element)}]` : undefined);
    }
    case 'map': {
      const [key, item] = [encoderOf(type.keyType, name, false), encoderOf(type.valueType, name, true)];
      const member = ([k, v]: [unknown, unknown]) =>
        `${key(k).replace(/^[^"].*/s, (text) => JSON.stringify(text))}:${item(v)}`;
      return (value) =>
        value instanceof Map
          ? `{${Array.from(value, member)}}`
          : isRecord(value) && !Array.isArray(value)
            ? `{${Object.entries(value).map(member)}}`
            : undefined;
    }
    case 'struct':
      return fieldsEncoder(type.fields, `${name}.`);
    case 'void':
      return () => undefined;
    default: {
      const limit = LIMITS[type.kind];
      return (value) =>
        (Number.isSafeInteger(value) || typeof value === 'bigint') &&
        (value as number) >= -limit &&
        (value as number) < limit
          ? `${value}`
          : undefined;
    }
  }
}

function encoderOf(type: DataType, name: string, nullable: boolean): Encoder {
  const encode = plainEncoder(type, name);
  return (value) => {
    const json = value === null || value === undefined ? (nullable ? 'null' : undefined) : encode(value);
    if (json !== undefined) return json;
    throw new KindlingError(
      `The field ${name} is ${type.kind}${nullable ? '' : ' and not nullable'}, and cannot hold ${inspect(value, { maxStringLength: 80 })}.`,
    );
  };
}

/** A Row or an array goes by position, and an object by name. */
function fieldsEncoder(fields: readonly Field[], prefix: string): (value: unknown) => string | undefined {
  const encoders = fields.map(({ name, dataType, nullable }) => encoderOf(dataType, prefix + name, nullable));
  const keys = fields.map((_, i) => `${i > 0 ? ',' : ''}"f${i}":`);
  return (record) => {
    if (!isRecord(record)) return undefined;
    const values =
      record instanceof GenericRow
        ? record.values
        : Array.isArray(record)
          ? record
          : fields.map(({ name }) => record[name]);
    if (values.length !== fields.length) return undefined;
    let json = '{';
    for (let i = 0; i < values.length; i++) json += keys[i] + encoders[i](values[i]);
    return `${json}}`;
  };
}

/** A record that has no fields of its own is a row of one value. */
export function recordEncoder(fields: readonly Field[]): Encoder {
  const encode = fieldsEncoder(fields, '');
  return (record) => {
    const json = encode(isRecord(record) ? record : [record]);
    if (json !== undefined) return json;
    throw new KindlingError(
      `The schema has ${fields.length} fields, which does not fit the record ${inspect(record instanceof GenericRow ? record.values : record)}.`,
    );
  };
}
