import type { ByKey, Fn } from './compute.js';
import { type Dependency, oneToOne } from './dependency.js';
import { HashPartitioner, type Partitioner, samePartitioner } from './partitioner.js';
import { RddNode } from './rdd-node.js';

/**
 * The one kind of RDD that can need a shuffle, and the one place that decides whether it does: a parent's records have
 * to move unless the same partitioner has placed them already. That is why a second reduceByKey, or a join of
 * co-partitioned RDDs, moves nothing. A sort always shuffles, since the sorter reads shuffle blocks.
 */
export function byKeyNode(label: string, parents: RddNode[], compute: ByKey<Fn>, choose: () => Partitioner): RddNode {
  return new RddNode(label, parents, compute, () => {
    const partitioner = choose();
    const dependencies = parents.map(
      (parent): Dependency =>
        compute.kind !== 'sort' && samePartitioner(parent.partitioner, partitioner)
          ? oneToOne
          : { kind: 'shuffle', partitioner },
    );
    return { numPartitions: partitioner.numPartitions, partitioner, dependencies };
  });
}

/**
 * Spark's choice when the user makes none: the largest partitioner that a parent has, since that parent then need not
 * move, unless it is ten times smaller than the input and also smaller than the default.
 */
export function defaultPartitioner(parents: RddNode[], configured: number | undefined): Partitioner {
  const bySize = parents.toSorted((a, b) => b.numPartitions - a.numPartitions);
  const most = bySize[0].numPartitions;
  const usual = configured ?? most;
  const existing = bySize.find(({ numPartitions, partitioner }) => partitioner && numPartitions > 0)?.partitioner;
  return existing && (existing.numPartitions * 10 > most || existing.numPartitions >= usual)
    ? existing
    : hashPartitioner(usual);
}

/** Unlike a user's, it may have no partitions, as an empty RDD has. */
export function hashPartitioner(count: number): Partitioner {
  return Object.assign(new HashPartitioner(1), { numPartitions: count });
}

/** For each range partitioner that has no bounds yet, the one-partition RDD whose record they are. */
export const boundsNodes = new WeakMap<Partitioner, RddNode>();
