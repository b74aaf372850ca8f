/** JavaScript callers have no compiler, so arguments are checked where they are given. */

import { describe } from '../values/describe.js';
import { KindlingError } from '../values/errors.js';
import { checkedPartitionCount, HashPartitioner, type Partitioner } from '../values/partitioner.js';

/** A number of hash partitions, or a partitioner. */
export type Partitioning<K = unknown> = number | Partitioner<K>;

export function checkedFunction<F>(operator: string, fn: F): F {
  if (typeof fn === 'function') return fn;
  throw new KindlingError(`${operator} needs a function, but got ${describe(fn)}.`);
}

export function optionalFunction<F>(operator: string, fn: F): F {
  return fn === undefined ? fn : checkedFunction(operator, fn);
}

export function checkedCount(operator: string, count: number, least = 0): number {
  if ((Number.isInteger(count) || count === Number.POSITIVE_INFINITY) && count >= least) return count;
  throw new KindlingError(`${operator} needs a whole number of at least ${least}, but got ${describe(count)}.`);
}

export function optionalPartitionCount(count: number | undefined): number | undefined {
  return count === undefined ? undefined : checkedPartitionCount(count);
}

export function partitionerOf<K>(partitioning: Partitioning<K>): Partitioner {
  if (typeof partitioning !== 'object' || partitioning === null) return new HashPartitioner(partitioning);
  if (typeof partitioning.getPartition !== 'function') {
    throw new KindlingError(`A partitioner needs numPartitions and getPartition, but got ${describe(partitioning)}.`);
  }
  if (partitioning.numPartitions !== 0 || !(partitioning instanceof HashPartitioner)) {
    checkedPartitionCount(partitioning.numPartitions);
  }
  return partitioning;
}
