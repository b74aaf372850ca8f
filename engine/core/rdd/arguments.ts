/** JavaScript callers have no compiler, so arguments are checked where they are given. */

import { describe } from '../../values/describe.js';
import { KindlingError } from '../../values/errors.js';
import { type Comparator, compare, comparesBoth, type OrderBy } from '../../values/order.js';
import { settled } from '../../values/returned.js';
import { checkedPartitionCount, HashPartitioner, type Partitioner } from '../lineage/partitioner.js';

/** A number of hash partitions, or a partitioner. */
export type Partitioning<K = unknown> = number | Partitioner<K>;

export function checkedFunction<F>(operator: string, fn: F): F {
  if (typeof fn === 'function') return fn;
  throw new KindlingError(`${operator} needs a function, but got ${describe(fn)}.`);
}

/** None has a default, and none takes the rest. */
const PLAIN_PARAMETERS = /^(?:[\w$]+\s*=>|[^(]*\([^()=.]*\))/;

/** Undefined stands for the natural order. */
export function comparatorOf<T>(operator: string, order: OrderBy<T> | undefined): Comparator<T> | undefined {
  if (order === undefined) return undefined;
  const fn = checkedFunction(operator, order) as (a: T, b?: T) => number;
  if (fn.length > 1 && fn !== parseInt) return fn;
  const byKey: Comparator<T> = (a, b) => compare(settled(fn(a)), settled(fn(b)));
  const source = Function.prototype.toString.call(fn);
  if (fn.length > 0 && PLAIN_PARAMETERS.test(source) && !source.includes('arguments')) return byKey;
  // `length` leaves out a parameter with a default, and a wrapper declares none. Then what the function does must tell.
  return (a, b) => (comparesBoth(fn, a, b) ? fn(a, b) : byKey(a, b));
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
