/** Finds the collections in which a class keeps state under its instances, as in `secrets.set(this, state)`. */
import { types } from 'node:util';
import type { Store } from '../values/classes.js';
import { isBuiltInPrototype } from '../values/codec/built-ins.js';
import { Internals } from './inspect/internals.js';
import { inspecting } from './inspect/session.js';
import { type Callable, chainOf, isObject, ownFunctions, ownValue, sourceOf } from './reflect.js';
import { providedName } from './tokens.js';
import { views } from './unpacking/closure.js';

/** A call that is given `this`: its callee, and its arguments as far as they are plain names. */
const CALL_WITH_THIS =
  /(?<![\w$.#])([\w$.#]+)\)?\(((?:\s*[\w$.]+\s*,)*\s*(?:_?this\d*|self|that)\s*(?:,\s*[\w$.]+\s*)*)[,)]/g;
const NAME = /(?<![\w$.#])[A-Za-z_$][\w$.#]*/g;
const BUILT_IN = /^(Object|Reflect|JSON|Array|Error|console|super|if|while|switch)(\.|$)/;
/** How many helpers deep a collection is looked for, as in `internal(this).id`. */
const DEEPEST = 3;

const suspects = new WeakMap<object, [Callable, string[]][]>();

/** The names to which each of a prototype's functions hands `this`. Most classes have none, and need no inspector. */
function suspectsOf(prototype: object): [Callable, string[]][] {
  const known = suspects.get(prototype);
  if (known) return known;
  const isEngines = providedName(ownValue(prototype, 'constructor')) !== undefined;
  const found = (isEngines ? [] : ownFunctions(prototype)).flatMap((fn): [Callable, string[]][] => {
    const calls = [...sourceOf(fn).matchAll(CALL_WITH_THIS)].filter(([, callee]) => !BUILT_IN.test(callee));
    const names = calls.flatMap(([, callee, list]) => [callee, ...(list.match(NAME) ?? [])]);
    const others = names.filter((name) => !/^(this$|this\.(?!constructor\.))/.test(name));
    return others.length > 0 ? [[fn, others]] : [];
  });
  suspects.set(prototype, found);
  return found;
}

export function storesOf(prototype: object): Store[] {
  const stores = new Map<unknown, Store>();
  const followed = new Set<unknown>();

  const search = (fn: Callable, names: string[], owner: unknown, depth: number): void => {
    const internals = new Internals(fn);
    for (const name of new Set(names)) {
      const [first, ...members] = name.replace(/^this\.constructor\b/, 'this').split('.');
      const isOwner = first === 'this' || (isObject(owner) && first === ownValue(owner, 'name'));
      let value = isOwner ? owner : variableOf(internals, first);
      for (const member of members) if (!isCollection(value)) value = memberOf(value, member);
      if (isCollection(value))
        stores.set(value, { name: name.replace(/\.(get|set|has|add|delete)$/, ''), collection: value });
      if (typeof value !== 'function' || types.isProxy(value) || depth === DEEPEST || followed.has(value)) continue;
      followed.add(value);
      // A helper that is handed the instance knows it by another name, so any collection that it names may be one.
      if (!sourceOf(value).startsWith('class')) search(value, sourceOf(value).match(NAME) ?? [], owner, depth + 1);
    }
  };

  for (const link of chainOf(prototype).filter((link) => link !== Object.prototype && !isBuiltInPrototype(link))) {
    for (const [fn, names] of suspectsOf(link)) inspecting(() => search(fn, names, ownValue(link, 'constructor'), 0));
  }
  return [...stores.values()];
}

function isCollection(value: unknown): value is Store['collection'] {
  return types.isWeakMap(value) || types.isWeakSet(value) || types.isMap(value);
}

function variableOf(internals: Internals, name: string): unknown {
  const view = views.get(internals.fn);
  if (view) return view.captured(name)?.value;
  const scope = internals.scopes().find(({ object }) => Object.hasOwn(object, name));
  return scope && memberOf(scope.object, name);
}

function memberOf(holder: unknown, name: string): unknown {
  if (!isObject(holder) || types.isProxy(holder)) return undefined;
  if (name.startsWith('#')) return typeof holder === 'function' ? new Internals(holder).privateStatic(name) : undefined;
  try {
    // A compiled module's exports are getters.
    const isModule = Object.hasOwn(holder, '__esModule') || ownValue(holder, Symbol.toStringTag) === 'Module';
    return isModule ? Reflect.get(holder, name) : ownValue(holder, name);
  } catch {
    // A variable that the program has not reached yet.
    return undefined;
  }
}
