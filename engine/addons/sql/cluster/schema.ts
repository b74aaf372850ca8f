import { unsupported } from '../errors.js';
import { parseType } from '../syntax/type-names.js';
import { ArrayOf, Atomic, type DataType, Decimal, MapOf, STRING, type Struct, structOf } from '../types/data-type.js';
import type { SparkType } from './connect.js';

/** As when Parquet is read locally, a timestamp without a zone counts as one in UTC. Only its identity tells it apart. */
export const WALL_CLOCK = new Atomic('timestamp');

const ATOMIC = /^(?:void|boolean|tinyint|smallint|int|bigint|float|double|string|date|timestamp)$/;

function typeOf(type: SparkType, column: string): DataType {
  const { decimal, array, map, struct } = type;
  if (decimal) return new Decimal(decimal.precision, decimal.scale);
  if (array) return new ArrayOf(typeOf(array.element, column));
  if (map) return new MapOf(typeOf(map.key, column), typeOf(map.value, column));
  if (struct) return structOf(struct.fields.map(({ name = '', type: part }) => [name, typeOf(part, column)]));
  const [kind = 'a special'] = Object.keys(type);
  if (ATOMIC.test(kind)) return parseType(kind);
  if (kind === 'char' || kind === 'varchar') return STRING;
  if (kind === 'timestamp_ntz') return WALL_CLOCK;
  throw unsupported(`Bringing the column ${column}, of ${kind} type, into JavaScript`, 'Cast it to another type.');
}

export const namesOf = ({ struct }: SparkType): string[] => struct?.fields.map(({ name = '' }) => name) ?? [];

/** Every column is nullable, as it is locally. */
export const schemaOf = ({ struct }: SparkType): Struct =>
  structOf(struct?.fields.map(({ name = '', type }) => [name, typeOf(type, name)]) ?? []);
