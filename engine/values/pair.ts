import { describe } from './describe.js';
import { KindlingError } from './errors.js';

export type Pair<K = unknown, V = unknown> = [K, V];

/** The record, once it is known to be a pair. JavaScript callers have no compiler to check this for them. */
export function asPair<K, V>(record: unknown): Pair<K, V> {
  if (Array.isArray(record) && record.length === 2) return record as Pair<K, V>;
  throw new KindlingError(
    `A pair operation needs [key, value] records, but got ${describe(record)}. Make pairs first, with mapToPair or keyBy.`,
  );
}
