import { types } from 'node:util';
import { keyFields } from '../../values/equality.js';
import { hasFieldsBesideElements, hiddenKeys } from '../../values/fields.js';
import { isKeyMap, keyMapMethods } from '../../values/key-map.js';
import type { Shell } from '../format.js';
import { type Ancestry, nativeStateRefusal } from './ancestry.js';

/** An object, taken apart. */
export interface Parts {
  shell: Shell;
  contents: ArrayLike<unknown>;
  /** The own properties that the shell does not account for. */
  keys: PropertyKey[];
  /** The prototype that the shell comes with. */
  natural: object;
}

const NOTHING: never[] = [];
const OBJECT: Shell = { kind: 'object' };
const ARRAY: Shell = { kind: 'array' };
const MAP: Shell = { kind: 'map', byValue: false };
const KEY_MAP: Shell = { kind: 'map', byValue: true };
const SET: Shell = { kind: 'set' };

/** Listing the keys of an array makes a string of every index, so a long one is first asked whether it has others. */
const LONGEST_LISTED = 10_000;

function objectParts(value: object): Parts {
  return { shell: OBJECT, contents: NOTHING, keys: Reflect.ownKeys(value), natural: Object.prototype };
}

function arrayParts(array: unknown[]): Parts {
  const { length } = array;
  let dense = 0;
  while (dense < length && dense in array) dense++;
  const skipKeys = dense === length && length > LONGEST_LISTED && !hasFieldsBesideElements(array);
  const keys = skipKeys ? NOTHING : Reflect.ownKeys(array).slice(dense);
  if (dense === length) return { shell: ARRAY, contents: array, keys: keys.slice(1), natural: Array.prototype };
  // What follows the first hole travels as properties, as does the length.
  return { shell: ARRAY, contents: Array.prototype.slice.call(array, 0, dense), keys, natural: Array.prototype };
}

const nativeShells = new Map<string, Shell>();

function nativeParts(name: string, contents: unknown[], keys: PropertyKey[]): Parts {
  const path = name.split('.');
  const shell = nativeShells.get(name) ?? { kind: 'native', path };
  nativeShells.set(name, shell);
  const owner = path.reduce<object>((holder, key) => Reflect.get(holder, key), globalThis);
  return { shell, contents, keys, natural: Reflect.get(owner, 'prototype') };
}

function bytesParts(as: 'ArrayBuffer' | 'SharedArrayBuffer' | 'Buffer', view: Uint8Array, keys: PropertyKey[]): Parts {
  const shell: Shell = { kind: 'bytes', as, bytes: new Uint8Array(view) };
  return { shell, contents: NOTHING, keys, natural: globalThis[as].prototype };
}

function mapParts(map: Map<unknown, unknown>, keys: PropertyKey[]): Parts {
  const contents: unknown[] = [];
  Map.prototype.forEach.call(map, (value, key) => contents.push(key, value));
  if (!isKeyMap(map)) return { shell: MAP, contents, keys, natural: Map.prototype };
  const others = keys.filter((key) => !Object.hasOwn(keyMapMethods, key));
  return { shell: KEY_MAP, contents, keys: others, natural: Map.prototype };
}

/** Node keeps its own bookkeeping on errors in hidden methods. */
function errorKeys(error: object): PropertyKey[] {
  const names = Object.getOwnPropertyNames(error).filter((key) => {
    const { value, enumerable } = Object.getOwnPropertyDescriptor(error, key) as PropertyDescriptor;
    return enumerable || typeof value !== 'function';
  });
  return [...names, ...hiddenKeys(error)];
}

function intlArguments(formatter: object): unknown[] {
  const { locale, ...options } = (formatter as Intl.DateTimeFormat).resolvedOptions();
  // Both are reported, but given together `hour12` overrides the cycle, and midnight turns into 24:00.
  if ('hourCycle' in options) delete options.hour12;
  return [locale, options];
}

/** Takes apart any object that is not a function. Throws `Unshippable` if it has state that cannot be read. */
export function partsOf(value: object, ancestry: Ancestry): Parts {
  const { base } = ancestry;
  if (Array.isArray(value)) return arrayParts(value);
  if (base === 'Object') return objectParts(value);
  if (Buffer.isBuffer(value)) return bytesParts('Buffer', value, keyFields(value));
  if (types.isAnyArrayBuffer(value)) {
    return bytesParts(
      types.isArrayBuffer(value) ? 'ArrayBuffer' : 'SharedArrayBuffer',
      new Uint8Array(value),
      keyFields(value),
    );
  }
  if (ArrayBuffer.isView(value)) {
    const length = types.isTypedArray(value) ? value.length : value.byteLength;
    return nativeParts(base, [value.buffer, value.byteOffset, length], keyFields(value));
  }
  const keys = Reflect.ownKeys(value);
  if (types.isMap(value)) return mapParts(value, keys);
  if (types.isSet(value)) {
    return { shell: SET, contents: [...Set.prototype.values.call(value)], keys, natural: Set.prototype };
  }
  if (types.isDate(value)) return nativeParts('Date', [Date.prototype.getTime.call(value)], keys);
  if (types.isRegExp(value)) return nativeParts('RegExp', [value.source, value.flags], keys);
  if (types.isBoxedPrimitive(value)) return nativeParts('Object', [value.valueOf()], keyFields(value));
  if (base === 'DOMException' && value instanceof Error)
    return nativeParts(base, [value.message, value.name], Object.keys(value));
  if (ancestry.builtIns.includes('Error')) return nativeParts('Error', NOTHING, errorKeys(value));

  const fields = Object.keys(value);
  if (base === 'URL' || base === 'URLSearchParams') return nativeParts(base, [String(value)], keyFields(value));
  if (base === 'TextEncoder') return nativeParts(base, NOTHING, fields);
  if (value instanceof TextDecoder) {
    return nativeParts(base, [value.encoding, { fatal: value.fatal, ignoreBOM: value.ignoreBOM }], fields);
  }
  if (Object.hasOwn(Intl, base)) {
    return nativeParts(`Intl.${base}`, base === 'Locale' ? [String(value)] : intlArguments(value), fields);
  }
  throw nativeStateRefusal(ancestry);
}
