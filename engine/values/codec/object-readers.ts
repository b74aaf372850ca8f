import { compileFunction } from 'node:vm';
import type { ByteReader } from './byte-reader.js';

/** What a generated reader needs of the Decoder. */
export interface Fields {
  value(input: ByteReader): unknown;
  remember(object: object): unknown;
}

export type ObjectReader = (decoder: Fields, input: ByteReader) => object;

const MOST_KEPT = 256;
/** By prototype, and then by the code. They last for the thread, so every task gives V8 the same kinds of object. */
const readers = new WeakMap<object, Map<string, ObjectReader>>();

/**
 * Reads the fields of objects of one shape. With the names in the code, V8 lays the object out once, where a loop over
 * them searches for each. Assigning each name to an object of this prototype must make a plain field.
 */
export function objectReader(prototype: object, names: string[]): ObjectReader {
  const keys = names.map((name) => JSON.stringify(name));
  const blank = prototype === Object.prototype ? `{ ${keys.map((key) => `${key}: undefined`)} }` : 'new Instance()';
  const source = `
    function Instance() { ${keys.map((key) => `this[${key}] = undefined;`).join(' ')} }
    Instance.prototype = prototype;
    return (decoder, input) => {
      const object = ${blank};
      decoder.remember(object);
      ${keys.map((key) => `object[${key}] = decoder.value(input);`).join(' ')}
      return object;
    };`;
  const known = readers.get(prototype) ?? new Map<string, ObjectReader>();
  if (known.size === MOST_KEPT) known.clear();
  const reader = known.get(source) ?? compileFunction(source, ['prototype'])(prototype);
  readers.set(prototype, known.set(source, reader));
  return reader;
}
