import { randomUUID } from 'node:crypto';
import { RecentMap, WeakValueMap } from './caches.js';
import { type Callable, constructorOf, nameOf, prototypeOf } from './reflect.js';
import type { Provided } from './types.js';

/*
 * A token is `Name#` and then one of:
 *   provided:key      a class of the engine's
 *   origin.number     a class that the driver has
 *   origin~package    a class that a task came up with, packed into the token itself
 */

/** Marks what this thread packs. It is random, so that no stored token can pass for one of this process. */
export const THIS_ORIGIN = randomUUID().replaceAll('-', '').slice(0, 12);

const trusted = new RecentMap<string, true>(64);
let servedOrigin = THIS_ORIGIN;

/** A worker mints and trusts tokens in the name of the driver whose code it runs. */
export function serve(origin: string): void {
  trusted.set(origin, true);
  servedOrigin = origin;
}

export function currentOrigin(): string {
  return servedOrigin;
}

export function parseToken(token: string): { name: string; detail: string; ours: boolean } {
  const at = token.indexOf('#');
  const origin = token.slice(at + 1, at + 1 + THIS_ORIGIN.length);
  const ours = origin === THIS_ORIGIN || trusted.get(origin) === true;
  return { name: token.slice(0, Math.max(at, 0)), detail: token.slice(at + 1 + (ours ? origin.length : 0)), ours };
}

const tokens = new WeakMap<object, string>();
/** Prototypes that were made here from a token or a package, and so go onward as their token alone. */
export const copies = new WeakSet<object>();
/** For a class that came in its token: the prototypes that the token names, which must go wherever it goes. */
export const companions = new WeakMap<object, object[]>();
/** Old-style constructors, by a prototype that does not name them. */
export const owners = new WeakMap<object, Callable>();

export function knownToken(prototype: object): string | undefined {
  return tokens.get(prototype);
}

export function className(prototype: object): string {
  return nameOf(constructorOf(prototype) ?? owners.get(prototype)).replaceAll('#', '') || 'Object';
}

/** The prototypes that one side, the driver or the tasks, knows. */
export class ClassRegistry {
  private readonly byToken = new WeakValueMap<object>(128);
  private readonly byName = new WeakValueMap<object>(128);

  add(token: string, prototype: object): string {
    if (!tokens.has(prototype)) tokens.set(prototype, token);
    this.byToken.set(token, prototype);
    this.byName.set(parseToken(token).name, prototype);
    return token;
  }

  get(token: string): object | undefined {
    return this.byToken.get(token);
  }

  named(name: string): object | undefined {
    return this.byName.get(name);
  }
}

export const originals = new ClassRegistry();
export const rebuilt = new ClassRegistry();

export function setToken(prototype: object, token: string): void {
  tokens.set(prototype, token);
}

let classCount = 0;

/** The token of one of the program's own classes. */
export function originalToken(prototype: object): string {
  const token = tokens.get(prototype) ?? `${className(prototype)}#${THIS_ORIGIN}.${(classCount++).toString(36)}`;
  return originals.add(token, prototype);
}

export const provided = new Map<string, unknown>();
const providedNames = new Map<unknown, string>();

/** Makes the engine's values known by name, and its classes to both class tables. */
export function provide(values: Provided): void {
  for (const name in values) {
    const value = values[name];
    if (provided.get(name) === value) continue;
    providedNames.delete(provided.get(name));
    provided.set(name, value);
    providedNames.set(value, name);
    const prototype = typeof value === 'function' ? prototypeOf(value) : undefined;
    if (!prototype) continue;
    // A token that the class was given before it was provided may be in records already.
    for (const token of [tokens.get(prototype), `${className(prototype)}#provided:${name}`]) {
      if (token === undefined) continue;
      originals.add(token, prototype);
      rebuilt.add(token, prototype);
    }
  }
}

export function providedName(value: unknown): string | undefined {
  return providedNames.get(value);
}

const symbolIds = new WeakMap<symbol, string>();
const symbols = new WeakValueMap<symbol>(128);
let symbolCount = 0;

export function idOfSymbol(symbol: symbol): string {
  const id = symbolIds.get(symbol) ?? `${THIS_ORIGIN}.${symbolCount++}`;
  symbolIds.set(symbols.set(id, symbol), id);
  return id;
}

/** A unique symbol has one counterpart on each thread. */
export function symbolOfId(id: string, description: string | undefined): symbol {
  const symbol = symbols.get(id) ?? symbols.set(id, Symbol(description));
  symbolIds.set(symbol, id);
  return symbol;
}
