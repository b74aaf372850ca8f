/** Refusals of objects whose fields do not show all their state. */
import type { Store } from './classes.js';
import { Unshippable } from './errors.js';
import { hiddenKeys, isProxy } from './fields.js';

const WAY_OUT =
  "Keep the state in ordinary fields (TypeScript's `private` is fine), or copy what you need to a plain object.";

function nounOf(value: object): string {
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'an object';
}

export function refuseProxy(value: object): void {
  if (isProxy(value))
    throw new Unshippable('a Proxy', 'Use the object behind it, or copy its fields to a plain object.');
}

/** `enumerable` is what `Object.keys` gives, if the caller has that. */
export function refuseHiddenFields(value: object, enumerable?: string[]): void {
  const keys = hiddenKeys(value, enumerable);
  if (keys.length === 0) return;
  const [key] = keys;
  const field = typeof key === 'symbol' ? `[${String(key)}] is named by a symbol` : `'${key}' is not enumerable`;
  throw new Unshippable(`${nounOf(value)} whose field ${field}`, WAY_OUT);
}

export function refuseStoredState(value: object, stores: Store[]): void {
  for (const { name, collection } of stores) {
    if (!collection.has(value)) continue;
    throw new Unshippable(
      `${nounOf(value)} whose state is in the ${collection[Symbol.toStringTag]} '${name}'`,
      WAY_OUT,
    );
  }
}

const LONGEST_PATH = 200;

/** Where `part` is within `root`, such as `[0].owner`. For a message only, so it runs no getter. */
export function pathTo(part: unknown, root: unknown): string | undefined {
  const paths = new Map<unknown, string>([[root, '']]);
  for (const [value, path] of paths) {
    if (value === part) return path;
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || isProxy(value)) continue;
    const reach = (member: unknown, step: string): void => {
      if (!paths.has(member))
        paths.set(member, path.length > LONGEST_PATH ? path.replace(/(\.{3})?$/, '...') : path + step);
    };
    for (const [name, { value: member }] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
      reach(member, /^\d+$/.test(name) ? `[${name}]` : `.${name}`);
    }
    if (!(value instanceof Map || value instanceof Set)) continue;
    for (const [i, key] of [...value.keys()].entries()) reach(key, `.keys()[${i}]`);
    for (const [i, member] of [...value.values()].entries()) reach(member, `.values()[${i}]`);
  }
  return undefined;
}
