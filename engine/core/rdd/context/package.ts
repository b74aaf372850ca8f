import { serialize } from 'node:v8';
import { classOfToken } from '../../../closure/classes.js';
import { pack } from '../../../closure/pack.js';
import type { PackOptions, Root } from '../../../closure/types.js';
import type { Package } from '../../executor/work.js';

/** Packs the roots into memory that all threads share, along with the classes that stored records may have. */
export function packageOf(
  roots: Root[],
  tokens: Iterable<string>,
  options: PackOptions,
): Package & { classes: string[] } {
  const classes = [...tokens].map(classOfToken).filter((value) => value !== undefined);
  const packed = pack([...roots, ...classes.map((value) => ({ value, label: 'the class of a record' }))], options);
  const serialised = serialize(packed);
  const bytes = new SharedArrayBuffer(serialised.length);
  new Uint8Array(bytes).set(serialised);
  return { id: packed.id, bytes, classes: packed.classes.map(({ token }) => token) };
}
