import { builtinModules, createRequire } from 'node:module';
import type { Reference } from '../format.js';
import { type Callable, isNative, isObject, nameOf, ownValue } from '../reflect.js';

const load = createRequire(import.meta.url);

/** Node's own globals that are enumerable, as those of a program are. */
const NODE_GLOBALS = new Set(
  `global process console performance crypto navigator fetch structuredClone atob btoa queueMicrotask setTimeout
   setInterval setImmediate clearTimeout clearInterval clearImmediate localStorage sessionStorage gc`.split(/\s+/),
);

/** Whether a global is one that a fresh thread lacks. `node -e` and the REPL add one for each built-in module. */
export function isProgramGlobal(name: string): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(globalThis, name);
  if (!descriptor || name === 'process' || name === 'console') return false;
  if (name === 'require' || builtinModules.includes(name)) return true;
  return descriptor.enumerable === true && !NODE_GLOBALS.has(name);
}

/** The built-in objects that a program is likely to hold: `Math`, `process.env`, `fs`. */
const objects = new Map<unknown, Reference>();
/** Their members, and their members' members. Indexed only when a built-in function turns up. */
const members = new Map<unknown, Reference>();
const unindexed: [object, Reference][] = [];
let modulesSeen = 0;

function addObject(value: unknown, reference: Reference): void {
  if (!isObject(value) || objects.has(value)) return;
  objects.set(value, reference);
  unindexed.push([value, reference]);
}

/** Catches up with the modules that the program has loaded. None is loaded for the sake of this. */
function refresh(): void {
  const loaded = Reflect.get(process, 'moduleLoadList') as string[];
  if (loaded.length === modulesSeen) return;
  if (modulesSeen === 0) {
    objects.set(globalThis, { from: 'global', path: [] });
    for (const name of Object.getOwnPropertyNames(globalThis)) {
      if (!isProgramGlobal(name)) addObject(ownValue(globalThis, name), { from: 'global', path: [name] });
    }
    for (const name of ['process', 'Buffer', 'performance']) {
      addObject(Reflect.get(globalThis, name), { from: 'global', path: [name] });
    }
    objects.set(process.env, { from: 'global', path: ['process', 'env'] });
  }
  for (const entry of loaded.slice(modulesSeen)) {
    const name = entry.replace('NativeModule ', '');
    if (!builtinModules.includes(name)) continue;
    addObject(load(`node:${name}`), { from: 'require', module: `node:${name}`, path: [] });
  }
  modulesSeen = loaded.length;
}

function indexMembers(owner: object, reference: Reference, depth: number): void {
  if (!('path' in reference)) return;
  // A module's getters load parts of it on demand; those of `process` and of prototypes are not safe to call.
  const isLazy = reference.from === 'require' && reference.path.length === 0 && typeof owner === 'object';
  for (const key of Object.getOwnPropertyNames(owner)) {
    const { value: plain, get, enumerable } = Object.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor;
    const value = get && isLazy && enumerable && /^[a-z]/.test(key) ? Reflect.get(owner, key) : plain;
    if (!isObject(value) || objects.has(value) || members.has(value) || key === 'mainModule') continue;
    if (key.startsWith('_') || (Array.isArray(value) && key !== 'prototype')) continue;
    const member = { ...reference, path: [...reference.path, key] };
    members.set(value, member);
    if (depth > 1) indexMembers(value, member, depth - 1);
  }
}

export function builtInObject(value: object): Reference | undefined {
  refresh();
  if (value === console) return { from: 'global', path: ['console'] };
  return objects.get(value);
}

/** Recognises `import * as fs from 'node:fs'`, which has the members of its default export and no others. */
export function builtInNamespace(namespace: object): Reference | undefined {
  const names = Reflect.ownKeys(namespace).filter((name) => typeof name === 'string' && name !== 'default');
  const module: unknown = 'default' in namespace ? namespace.default : undefined;
  if (!isObject(module) || names.length === 0 || !names.every((name) => name in module)) return undefined;
  return builtInObject(module);
}

/** Finds a function that is native or Node's own, or a singleton such as `process.stdout`. */
export function builtInMember(value: object): Reference | undefined {
  const direct = builtInObject(value);
  if (direct) return direct;
  // Test runners replace the console, so it is searched as it is now.
  const method = Object.keys(console).find((key) => ownValue(console, key) === value);
  if (method) return { from: 'global', path: ['console', method] };
  const name = typeof value === 'function' ? nameOf(value) : '';
  if (name && !isProgramGlobal(name) && Reflect.get(globalThis, name) === value)
    return { from: 'global', path: [name] };
  for (const [owner, reference] of unindexed.splice(0)) indexMembers(owner, reference, 2);
  return members.get(value) ?? counterpart(value, name);
}

/** `Object`, `Array` and the like of another realm, such as a `vm` context, stand for this realm's. */
function counterpart(value: object, name: string): Reference | undefined {
  const ours = name && ownValue(globalThis, name);
  const matches = typeof ours === 'function' && isNative(ours) && isNative(value as Callable);
  return matches && !(value instanceof Function) ? { from: 'global', path: [name] } : undefined;
}

export function standardStream(value: object): Reference | undefined {
  const name = { 1: 'stdout', 2: 'stderr' }[Number(ownValue(value, 'fd'))];
  return name && Reflect.get(process, name) === value ? { from: 'global', path: ['process', name] } : undefined;
}
