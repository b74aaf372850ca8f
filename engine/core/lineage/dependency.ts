import type { Partitioner } from './partitioner.js';

/** How the partitions of an RDD depend on those of one parent. A job is cut into stages by this alone. */
export type Dependency = NarrowDependency | ShuffleDependency;

/** A partition needs a few whole partitions of the parent, so one task can compute them all. */
export interface NarrowDependency {
  kind: 'narrow';
  getParents(partition: number): number[];
  /** If only these of the child's partitions need the parent. */
  range?: { start: number; length: number };
}

/**
 * The paper's wide dependency. A partition needs some records from every partition of the parent: those whose keys the
 * partitioner gives to it. So the whole parent has to be computed first, by a stage of its own.
 */
export interface ShuffleDependency {
  kind: 'shuffle';
  partitioner: Partitioner;
}

export function narrow(getParents: NarrowDependency['getParents']): NarrowDependency {
  return { kind: 'narrow', getParents };
}

export const oneToOne = narrow((partition) => [partition]);

/** The parent's `length` partitions are the child's from `start` on, as in a union. */
export function rangeFrom(start: number, length: number): NarrowDependency {
  const getParents = (partition: number): number[] =>
    partition >= start && partition < start + length ? [partition - start] : [];
  return { kind: 'narrow', getParents, range: { start, length } };
}
