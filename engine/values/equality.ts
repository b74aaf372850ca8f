import { errorNames, fieldNames, hiddenKeys, isBareArray } from './fields.js';

/** A key that brings its own equality. It counts only when it has both methods. */
export interface SelfEquating {
  equals(other: unknown): boolean;
  hashCode(): unknown;
}

export function isSelfEquating(key: object): key is SelfEquating {
  const { equals, hashCode } = key as Partial<SelfEquating>;
  return typeof equals === 'function' && typeof hashCode === 'function';
}

export function bytesOf(value: ArrayBufferView | ArrayBufferLike): Uint8Array {
  return ArrayBuffer.isView(value)
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(value);
}

/** What stands for a built-in object that keeps its state out of its fields, or undefined for any other. */
export function contentOf(key: object): unknown {
  if (key instanceof Date || key instanceof Number || key instanceof String || key instanceof Boolean) {
    return key.valueOf();
  }
  if (key instanceof BigInt) return key.valueOf();
  if (key instanceof RegExp || key instanceof URL || key instanceof URLSearchParams || key instanceof Error) {
    return String(key);
  }
  return undefined;
}

/** Whether two keys are the same key: by value, all the way down. */
export function equals(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return Object.is(a, b);
  if (isSelfEquating(a) || isSelfEquating(b)) return isSelfEquating(a) && isSelfEquating(b) && Boolean(a.equals(b));
  if (kindOf(a) !== kindOf(b)) return false;
  if (!sameContent(a, b)) return false;
  return (Array.isArray(a) && isBareArray(a) && isBareArray(b as unknown[])) || sameFields(a as Fields, b as Fields);
}

function sameContent(a: object, b: object): boolean {
  if (Array.isArray(a)) return sameElements(a, b as unknown[]);
  if (ArrayBuffer.isView(a) || isBuffer(a)) {
    return Buffer.compare(bytesOf(a), bytesOf(b as ArrayBuffer)) === 0;
  }
  if (a instanceof Set || a instanceof Map) return sameMembers([...a], [...(b as Iterable<unknown>)]);
  return equals(contentOf(a), contentOf(b));
}

export function isBuffer(key: object): key is ArrayBufferLike {
  return key instanceof ArrayBuffer || key instanceof SharedArrayBuffer;
}

/** The properties that tell keys apart beside their content. Where an error was made does not. */
export function keyFields(key: object): PropertyKey[] {
  const names = fieldNames(key);
  const hidden = hiddenKeys(key);
  if (key instanceof Error)
    return [...names, ...hidden, ...errorNames(key).filter((name) => name !== 'stack' && name !== 'message')];
  return hidden.length === 0 ? names : [...names, ...hidden];
}

export type Fields = Record<PropertyKey, unknown>;

/** A Buffer is a byte array like any other, and an object without a prototype is a plain object. */
function kindOf(key: object): unknown {
  return key instanceof Uint8Array ? Uint8Array.prototype : (Object.getPrototypeOf(key) ?? Object.prototype);
}

function sameElements(a: unknown[], b: unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!equals(a[i], b[i])) return false;
  return true;
}

function sameMembers(a: unknown[], unmatched: unknown[]): boolean {
  if (a.length !== unmatched.length) return false;
  return a.every((member) => {
    const at = unmatched.findIndex((other) => equals(member, other));
    return at >= 0 && unmatched.splice(at, 1);
  });
}

function sameFields(a: Fields, b: Fields): boolean {
  const names = keyFields(a);
  if (names.length !== keyFields(b).length) return false;
  return names.every((name) => Object.hasOwn(b, name) && equals(a[name], b[name]));
}
