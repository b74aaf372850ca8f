import { equals } from './equality.js';
import { fingerprint } from './hash.js';

type AnyMap = Map<unknown, unknown>;
const native = Map.prototype;

/** Each map's object keys by hash. It is rebuilt on demand, so a copy of the map needs only entries and methods. */
const indexes = new WeakMap<AnyMap, Map<number, object[]>>();

function bucketOf(map: AnyMap, key: object, create: boolean): object[] {
  let index = indexes.get(map);
  if (!index) {
    index = new Map();
    indexes.set(map, index);
    for (const held of map.keys()) if (isObject(held)) bucketOf(map, held, true).push(held);
  }
  const hash = fingerprint(key) >> 2;
  const bucket = index.get(hash) ?? [];
  if (create && bucket.length === 0) index.set(hash, bucket);
  return bucket;
}

function isObject(key: unknown): key is object {
  return typeof key === 'object' && key !== null;
}

/** The key in the map that equals `key`, or `key` itself. */
function heldKey(map: AnyMap, key: unknown): unknown {
  return isObject(key) ? (bucketOf(map, key, false).find((held) => equals(held, key)) ?? key) : key;
}

export const keyMapMethods = {
  get(this: AnyMap, key: unknown): unknown {
    return native.get.call(this, heldKey(this, key));
  },
  has(this: AnyMap, key: unknown): boolean {
    return native.has.call(this, heldKey(this, key));
  },
  set(this: AnyMap, key: unknown, value: unknown): AnyMap {
    if (!isObject(key)) return native.set.call(this, key, value);
    const bucket = bucketOf(this, key, true);
    const held = bucket.find((other) => equals(other, key));
    if (!held) bucket.push(key);
    return native.set.call(this, held ?? key, value);
  },
  delete(this: AnyMap, key: unknown): boolean {
    const held = heldKey(this, key);
    if (!native.delete.call(this, held)) return false;
    if (isObject(held)) {
      const bucket = bucketOf(this, held, false);
      bucket.splice(bucket.indexOf(held), 1);
    }
    return true;
  },
  clear(this: AnyMap): void {
    indexes.delete(this);
    native.clear.call(this);
  },
};

/**
 * A Map that finds keys by key equality, so that `get(['a', 1])` works. It is a real Map with methods of its own
 * rather than a subclass, and so prints and compares like any other.
 */
export function keyMap<K, V>(entries: Iterable<readonly [K, V]> = []): Map<K, V> {
  const map = new Map<K, V>();
  for (const [name, value] of Object.entries(keyMapMethods)) {
    Object.defineProperty(map, name, { value, writable: true, configurable: true });
  }
  for (const [key, value] of entries) map.set(key, value);
  return map;
}

export function isKeyMap(map: AnyMap): boolean {
  return map.get === keyMapMethods.get;
}
