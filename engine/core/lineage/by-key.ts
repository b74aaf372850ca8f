import type { Gathering } from './compute.js';
import { HashPartitioner, type Partitioner, samePartitioner } from './partitioner.js';
import { RddNode } from './rdd-node.js';

export function byKeyNode(label: string, parents: RddNode[], gathering: Gathering, choose: () => Partitioner): RddNode {
  return new RddNode(label, parents, { kind: 'byKey', gathering }, () => {
    const partitioner = choose();
    return { count: partitioner.numPartitions, partitioner };
  });
}

/** A wide dependency: records of `parent` have to move to reach the partitions of `node`. */
export function needsShuffle(node: RddNode, parent: RddNode): boolean {
  if (node.recipe.kind !== 'byKey') return false;
  return (
    node.recipe.gathering.kind === 'sort' || !samePartitioner(parent.division.partitioner, node.division.partitioner)
  );
}

/**
 * Spark's choice when the user makes none: the largest partitioner that a parent has, since that parent then need not
 * move, unless it is ten times smaller than the input and also smaller than the default.
 */
export function defaultPartitioner(parents: RddNode[], configured: number | undefined): Partitioner {
  const divisions = parents.map((parent) => parent.division).sort((a, b) => b.count - a.count);
  const most = divisions[0].count;
  const usual = configured ?? most;
  const existing = divisions.find(({ count, partitioner }) => partitioner && count > 0);
  if (existing?.partitioner && (existing.count * 10 > most || existing.count >= usual)) return existing.partitioner;
  return hashPartitioner(usual);
}

/** Unlike a user's, it may have no partitions, as an empty RDD has. */
export function hashPartitioner(count: number): Partitioner {
  return Object.assign(new HashPartitioner(1), { numPartitions: count });
}

/** For each range partitioner that has no bounds yet, the one-partition RDD whose record they are. */
export const boundsNodes = new WeakMap<Partitioner, RddNode>();
