// Reaching into arrays, maps and structs.
import { fail, fieldOf, mapped, when } from '../duckdb/text.js';
import { SqlError } from '../errors.js';
import { ArrayOf, BIGINT, isIntegral, type MapOf, sameName } from '../types/data-type.js';
import { cast, unified } from './casts.js';
import { constantOf, sharing, Value } from './value.js';
import type { Zone } from './zone.js';

/** A field of a struct, or of each struct in an array. */
export function field(value: Value, name: string): Value {
  const { type } = value;
  const struct = type.kind === 'array' ? type.elementType : type;
  if (struct.kind !== 'struct') throw new SqlError(`${value.name} is ${type}, so it has no field ${name}.`);
  const found = struct.fields.filter((candidate) => sameName(candidate.name, name));
  if (found.length !== 1) {
    const problem = found.length === 0 ? 'no field' : 'more than one field';
    throw new SqlError(`${value.name} has ${problem} ${name}. Its fields are ${struct.fieldNames().join(', ')}.`);
  }
  const [index, { dataType }, path] = [struct.fields.indexOf(found[0]), found[0], `${value.name}.${name}`];
  if (type === struct) return new Value(fieldOf(value, index), dataType, path);
  return new Value(
    mapped(value, (item) => fieldOf(item, index)),
    new ArrayOf(dataType),
    path,
  );
}

export function lookUp(map: Value, key: Value, zone: Zone): Value {
  const { keyType, valueType } = map.type as MapOf;
  const [, widened] = unified([new Value('NULL', keyType), key], zone, `The key of ${map.name}`);
  if (!isIntegral(widened.type) && isIntegral(keyType))
    throw new SqlError(`The keys of ${map.name} are ${keyType}, but ${key.name} is ${key.type}.`);
  return new Value(`map_extract_value(${map}, ${cast(widened, keyType, zone, true)})`, valueType);
}

/** `value[index]`, or `value.index`. */
export function subscript(value: Value, index: Value, zone: Zone): Value {
  const { type } = value;
  const name = `${value.name}[${index.name}]`;
  if (type.kind === 'map') return lookUp(value, index, zone).named(name);
  if (type.kind !== 'array' || index.type.kind === 'string')
    return field(value, String(constantOf(index, 'A field name')));
  if (!isIntegral(index.type)) throw new SqlError(`${name} needs a whole number as its index, but has ${index.type}.`);
  return sharing([value, cast(index, BIGINT, zone)], ([list, i]) => {
    const outside = fail(`The index of ${name} is outside the array. To get NULL instead, use get(array, index).`, i);
    return new Value(
      when(`len(${list}) <= ${i} OR ${i} < 0 AND ${list} IS NOT NULL`, outside, `list_extract(${list}, ${i} + 1)`),
      type.elementType,
      name,
    );
  });
}
