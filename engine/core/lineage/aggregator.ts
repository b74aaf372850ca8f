/**
 * The functions of combineByKey, from which reduceByKey and its kin are made. A combiner is what is kept of a key's
 * values so far. Map tasks make one for each key before the shuffle, and the reduce task merges them.
 */
export interface Aggregator<F = (...args: unknown[]) => unknown> {
  /** Makes a combiner of a key's first value. Without it, a value is its own combiner, as in reduceByKey. */
  create?: F;
  mergeValue: F;
  mergeCombiners: F;
}
