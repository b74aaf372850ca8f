import type { ClassTable } from './classes.js';
import { isBuiltInPrototype } from './codec/built-ins.js';
import { describe } from './describe.js';
import { TaskNotSerializableError, Unshippable } from './errors.js';
import { errorNames, fieldNames, hiddenKeys, isProxy } from './fields.js';
import { refuseStoredState } from './hidden-state.js';
import { isKeyMap, keyMap } from './key-map.js';

/**
 * A deep copy that keeps classes, for giving each key and each partition a zero value of its own. The first copy of
 * a user's value is made with `classes`. It leaves as they are the parts whose state no copy would have, for the
 * action to refuse when it ships them.
 */
export function copy<T>(value: T, classes?: ClassTable): T {
  if (typeof value !== 'object' || value === null) return value;
  try {
    return copyPart(value, new Map(), classes) as T;
  } catch (error) {
    if (!(error instanceof Unshippable)) throw error;
    throw new TaskNotSerializableError(
      `The value ${describe(value)} cannot be copied for each task, because it holds ${error.what}. ${error.advice}`,
    );
  }
}

function copyPart(value: unknown, seen: Map<object, unknown>, classes: ClassTable | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (seen.has(value)) return seen.get(value);
  if (isProxy(value)) return value;
  const prototype: object | null = Object.getPrototypeOf(value);
  if (classes && prototype && !isCopyable(value, prototype, classes)) return value;

  const result = emptyLike(value);
  seen.set(value, result);
  if (Object.getPrototypeOf(result) !== prototype) Object.setPrototypeOf(result, prototype);
  if (value instanceof Map) {
    for (const [key, member] of value) {
      Map.prototype.set.call(result, copyPart(key, seen, classes), copyPart(member, seen, classes));
    }
  } else if (value instanceof Set) {
    for (const member of value) Set.prototype.add.call(result, copyPart(member, seen, classes));
  }
  for (const name of Array.isArray(value) ? Object.keys(value) : fieldNames(value)) {
    setField(result, name, copyPart(Reflect.get(value, name), seen, classes));
  }
  for (const key of value instanceof Error ? [...errorNames(value), ...hiddenKeys(value)] : hiddenKeys(value)) {
    const descriptor = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
    if ('value' in descriptor) descriptor.value = copyPart(descriptor.value, seen, classes);
    // V8's own accessor for `stack` works on no other object, and the copy has the text already.
    if (key !== 'stack' || !(value instanceof Error)) Object.defineProperty(result, key, descriptor);
  }
  return result;
}

function isCopyable(value: object, prototype: object, classes: ClassTable): boolean {
  if (prototype === Object.prototype || isBuiltInPrototype(prototype)) return true;
  const stores = classes.storesOf(prototype);
  // Shipping carries a Map with its keys, so this is the last chance to refuse one.
  refuseStoredState(
    value,
    stores.filter(({ collection }) => collection instanceof Map),
  );
  try {
    classes.tokenOf(prototype);
  } catch (error) {
    if (error instanceof Unshippable) return false;
    throw error;
  }
  return !stores.some(({ collection }) => collection.has(value));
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
