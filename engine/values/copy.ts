import { isKeyMap, keyMap } from './key-map.js';

/** A deep copy that keeps classes, for giving each key and each partition a zero value of its own. */
export function copy<T>(value: T, copies?: Map<object, unknown>): T {
  if (typeof value !== 'object' || value === null) return value;
  const seen = copies ?? new Map<object, unknown>();
  if (seen.has(value)) return seen.get(value) as T;

  const result = emptyLike(value);
  seen.set(value, result);
  const prototype: object | null = Object.getPrototypeOf(value);
  if (Object.getPrototypeOf(result) !== prototype) Object.setPrototypeOf(result, prototype);
  if (ArrayBuffer.isView(value) || value instanceof String) return result as T;

  if (value instanceof Map) {
    for (const [key, member] of value) Map.prototype.set.call(result, copy(key, seen), copy(member, seen));
  } else if (value instanceof Set) {
    for (const member of value) Set.prototype.add.call(result, copy(member, seen));
  }
  for (const name of Object.keys(value)) setField(result, name, copy(value[name as keyof T], seen));
  return result as T;
}

/** Gives `target` a field of its own, even where a setter or `__proto__` would catch an assignment. */
export function setField(target: object, name: string, value: unknown): void {
  if (name in target && !Object.hasOwn(target, name)) {
    Object.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
  } else {
    (target as Record<string, unknown>)[name] = value;
  }
}

function emptyLike(value: object): object {
  if (Array.isArray(value)) return value.length === 0 ? [] : new Array(value.length);
  if (value instanceof Map) return isKeyMap(value) ? keyMap() : new Map();
  if (value instanceof Set) return new Set();
  if (value instanceof URL) return new URL(value);
  if (value instanceof URLSearchParams) return new URLSearchParams(value);
  if (value instanceof DOMException) return new DOMException(value.message, value.name);
  if (value instanceof SharedArrayBuffer) return value.slice(0);
  const builtIns = [Date, RegExp, ArrayBuffer, Error, Number, String, Boolean, BigInt];
  if (ArrayBuffer.isView(value) || builtIns.some((kind) => value instanceof kind)) return structuredClone(value);
  return Object.create(Object.getPrototypeOf(value));
}
