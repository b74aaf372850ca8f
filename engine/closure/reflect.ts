/** Any function or class. */
// biome-ignore lint/complexity/noBannedTypes: shipping treats every callable alike, whatever its signature
export type Callable = Function;

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** Reads an own property without running a getter. */
export function ownValue(owner: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(owner, key)?.value;
}

export function sourceOf(fn: Callable): string {
  return Function.prototype.toString.call(fn);
}

export function nameOf(fn: Callable | undefined): string {
  const name = fn && ownValue(fn, 'name');
  return typeof name === 'string' ? name : '';
}

/** True also for bound functions, which show no source either. */
export function isNative(fn: Callable): boolean {
  return /^function [^(]*\(\) \{ \[native code\] \}$/.test(sourceOf(fn));
}

export function isClass(fn: Callable): boolean {
  return Object.hasOwn(fn, 'prototype') && sourceOf(fn).startsWith('class');
}

/** The function whose instances have this prototype, if the prototype says. */
export function constructorOf(prototype: object): Callable | undefined {
  const owner = ownValue(prototype, 'constructor');
  return typeof owner === 'function' && ownValue(owner, 'prototype') === prototype ? owner : undefined;
}

export function prototypeOf(fn: Callable): object | undefined {
  const prototype = ownValue(fn, 'prototype');
  return isObject(prototype) ? prototype : undefined;
}

/** The object itself, then its prototypes, nearest first. */
export function chainOf(start: object | null): object[] {
  const chain: object[] = [];
  for (let link = start; link !== null; link = Object.getPrototypeOf(link)) chain.push(link);
  return chain;
}

/** The methods, getters and setters that an object holds itself. */
export function ownFunctions(owner: object): Callable[] {
  return Reflect.ownKeys(owner).flatMap((key) => {
    const { value, get, set } = Object.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor;
    return [value, get, set].filter((part) => typeof part === 'function');
  });
}
