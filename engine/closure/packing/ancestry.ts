import { EventEmitter } from 'node:events';
import { isBuiltInPrototype } from '../../values/codec/built-ins.js';
import { Unshippable } from '../../values/errors.js';
import type { Owner } from '../inspect/ownership.js';
import { type Callable, chainOf, constructorOf, isNative, nameOf, sourceOf } from '../reflect.js';
import { analyse } from '../source/analyse.js';
import { className, copies, owners, providedName } from '../tokens.js';
import { provenanceOf } from './provenance.js';

/** What the prototypes of an object say about the state that it keeps outside its fields. */
export interface Ancestry {
  /** The nearest built-in class, such as "Object", "Map" or "Socket". */
  base: string;
  /** Every built-in class in the chain, nearest first. */
  builtIns: string[];
  /** The class that declares `#private` members, if there is one. */
  secretive: string | undefined;
  /** Whether only the user's code knows these objects, so that their fields matter only where it reads them. */
  isUsers: boolean;
}

const ITERATORS = [[].values(), (async function* () {})()].map((iterator) => chainOf(iterator).at(-2));
const ancestries = new WeakMap<object, Ancestry>();
const NONE: Ancestry = { base: 'Object', builtIns: [], secretive: undefined, isUsers: true };

export function ancestryOf(prototype: object | null): Ancestry {
  if (prototype === null || prototype === Object.prototype) return NONE;
  const ancestry = ancestries.get(prototype) ?? traceAncestry(prototype);
  ancestries.set(prototype, ancestry);
  return ancestry;
}

function traceAncestry(prototype: object): Ancestry {
  const builtIns: string[] = [];
  let secretive: string | undefined;
  let isUsers = true;
  for (const link of chainOf(prototype)) {
    const owner = constructorOf(link) ?? owners.get(link);
    if (ITERATORS.includes(link)) builtIns.push('Iterator');
    if (!owner) continue;
    const author = authorOf(owner, link);
    isUsers &&= author === 'user' || link === Object.prototype;
    // An emitter keeps its listeners in ordinary fields, so a class that extends it is ordinary too.
    if (owner === EventEmitter) continue;
    if (author === 'node') builtIns.push(nameOf(owner));
    else if (hasPrivateState(owner)) secretive ??= className(link);
  }
  return { base: builtIns[0] ?? 'Object', builtIns, secretive, isUsers };
}

function authorOf(owner: Callable, prototype: object): Owner {
  if (isNative(owner)) return 'node';
  // Knowing these without the inspector spares a worker from loading it.
  if (providedName(owner) !== undefined || copies.has(prototype)) return 'engine';
  return provenanceOf(owner).owner;
}

function hasPrivateState(owner: Callable): boolean {
  const source = sourceOf(owner);
  return /#[\p{ID_Start}$_]|_private|Private|\.(set|add)\(this\b/u.test(source) && analyse(source).hasPrivateState;
}

export function privateStateRefusal(name: string): Unshippable {
  return new Unshippable(
    `an instance of ${name}, which has #private fields`,
    "Use ordinary fields (TypeScript's `private` is fine), or create the instance inside the function.",
  );
}

const OPEN_INSIDE = 'Open it inside the function, once per partition with mapPartitions or foreachPartition.';
const CREATE_INSIDE = 'Create it inside the function, or capture only the plain values that you need from it.';

const REFUSALS: [builtIn: string, what: string, advice: string][] = [
  ['Socket', 'a socket', OPEN_INSIDE],
  ['Server', 'a server', 'Capture its address instead, and connect inside the function.'],
  ['FileHandle', 'a file handle', OPEN_INSIDE],
  ['Stream', 'a stream', OPEN_INSIDE],
  ['Timeout', 'a timer', CREATE_INSIDE],
  ['Immediate', 'a timer', CREATE_INSIDE],
  ['Promise', 'a promise', 'Await it first, and capture its result.'],
  ['WeakMap', 'a WeakMap', 'Use a Map, or create it inside the function.'],
  ['WeakSet', 'a WeakSet', 'Use a Set, or create it inside the function.'],
  ['WeakRef', 'a WeakRef', 'Capture the result of its deref() instead.'],
  ['Iterator', 'a generator or iterator', 'Spread it into an array, and capture that.'],
];

export function nativeStateRefusal({ base, builtIns }: Ancestry): Unshippable {
  const known = REFUSALS.find(([name]) => builtIns.includes(name));
  return known ? new Unshippable(known[1], known[2]) : new Unshippable(`a native ${base} object`, CREATE_INSIDE);
}

/** Why the codec cannot carry instances with this prototype, if it cannot. */
export function recordRefusal(prototype: object): Unshippable | undefined {
  const ancestry = ancestryOf(prototype);
  if (ancestry.secretive) return privateStateRefusal(ancestry.secretive);
  const isCarried = ancestry.base === 'Object' || chainOf(prototype).some(isBuiltInPrototype);
  return isCarried ? undefined : nativeStateRefusal(ancestry);
}
