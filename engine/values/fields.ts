/** Which of an object's own properties travel with it, and which would be left behind. */
import { EventEmitter } from 'node:events';
import { isDeepStrictEqual, types } from 'node:util';

/**
 * Looking for symbols and fields that are not enumerable takes longer than encoding an object does. So a thread that
 * runs nothing but tasks starts to look only once it is sent code that could make them.
 */
let watching = true;

export function watchForHiddenFields(on: boolean): void {
  watching = on;
}

const NONE: never[] = [];
const INDEX = /^(0|[1-9]\d*)$/;
/** Listing the keys of a typed array makes a string of every index. */
const LONGEST_LISTED = 64;

/** What Node keeps for itself on emitters and errors. */
const EMITTER_SYMBOLS = Object.getOwnPropertySymbols(new EventEmitter()).map(String);

/** Symbols go by their text, since a copy of the object has copies of them. */
function isNodes(value: object, key: symbol): boolean {
  return value instanceof EventEmitter ? EMITTER_SYMBOLS.includes(String(key)) : key.description === 'kIsNodeError';
}

/** Whether an array has all its elements, and nothing else. */
export function isBareArray(array: unknown[]): boolean {
  const { length } = array;
  if (watching) {
    if (types.isProxy(array)) return false;
    const keys = Reflect.ownKeys(array);
    return keys.length === length + 1 && keys[length] === 'length';
  }
  // With no hole, any key too many names a field.
  for (let i = 0; i < length; i++) if (array[i] === undefined && !(i in array)) return false;
  return Object.keys(array).length === length;
}

/** Whether an array or typed array has enumerable fields, found without listing its indexes. */
export function hasFieldsBesideElements(list: unknown[] | NodeJS.TypedArray): boolean {
  const bare = Array.isArray(list)
    ? Array.from({ length: list.length }, (_, i) => list[i])
    : Reflect.construct(Reflect.get(globalThis, list[Symbol.toStringTag]), [list.buffer, list.byteOffset, list.length]);
  return !isDeepStrictEqual(list, Object.setPrototypeOf(bare, Object.getPrototypeOf(list)));
}

function isUnlisted(value: object): value is NodeJS.TypedArray {
  return ArrayBuffer.isView(value) && (value as Uint8Array).length > LONGEST_LISTED;
}

/** The names of the fields that an object has beside any elements. They count as much as its content does. */
export function fieldNames(value: object): string[] {
  if (isUnlisted(value) && !hasFieldsBesideElements(value)) return NONE;
  const names = Object.keys(value);
  if (value instanceof RegExp) return value.lastIndex === 0 ? names : [...names, 'lastIndex'];
  if (!Array.isArray(value) && !ArrayBuffer.isView(value) && !(value instanceof String)) return names;
  return names.slice(names.findLastIndex((name) => INDEX.test(name)) + 1);
}

/** The own properties of an error that are not enumerable, such as `message` and `cause`. They travel. */
export function errorNames(error: object): string[] {
  return Object.getOwnPropertyNames(error).filter((name) => !isEnumerable(error, name));
}

function isEnumerable(value: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(value, key);
}

/** Whether objects of this kind come with a property of this name. */
function isInborn(value: object, name: string): boolean {
  if (name === 'length' && (Array.isArray(value) || value instanceof String)) return true;
  if (name === 'lastIndex' && value instanceof RegExp) return true;
  // A Map that finds keys by value has its own `get`, `set` and so on.
  if (value instanceof Map) return name in Map.prototype;
  return value instanceof Error || types.isNativeError(value);
}

/** The own properties that are no fields, because they are named by a symbol or are not enumerable. */
export function hiddenKeys(value: object, enumerable?: string[]): PropertyKey[] {
  if (!watching) return NONE;
  const symbols = Object.getOwnPropertySymbols(value);
  const names = isUnlisted(value) ? undefined : Object.getOwnPropertyNames(value);
  const allSeen = !names || names.length === (enumerable ?? Object.keys(value)).length;
  if (allSeen && symbols.length === 0) return NONE;
  return [
    ...(names ?? NONE).filter((name) => !isEnumerable(value, name) && !isInborn(value, name)),
    ...symbols.filter((symbol) => !isNodes(value, symbol)),
  ];
}

/** A proxy's state may be all in its handler. */
export function isProxy(value: object): boolean {
  return watching && types.isProxy(value);
}
