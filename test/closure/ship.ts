import { deserialize, serialize } from 'node:v8';
import { pack } from '../../engine/closure/pack.js';
import type { Packed, PackOptions } from '../../engine/closure/types.js';
import { unpack } from '../../engine/closure/unpack.js';

/** Packs values as the driver does, and passes the result through bytes. */
export function packed(values: unknown[], options: Partial<PackOptions> = {}): Packed {
  const roots = values.map((value) => ({ value, label: 'map' }));
  return deserialize(serialize(pack(roots, { provided: {}, replace: (instance) => instance, warn() {}, ...options })));
}

/** The copy of a value that a task would get. */
export async function ship<T>(value: T, options: Partial<PackOptions> = {}): Promise<T> {
  return (await unpack(packed([value], options), options.provided ?? {})).instantiate([0])[0] as T;
}
