/** Actions that reduce each partition in its task, and then the partitions' results on the driver, in their order. */

import { driverClasses } from '../../../closure/classes.js';
import { copy } from '../../../values/copy.js';
import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import { type OrderBy, ordering } from '../../../values/order.js';
import { settled } from '../../../values/returned.js';
import { smallest } from '../../../values/smallest.js';
import type { RddNode } from '../../lineage/rdd-node.js';
import { checkedCount, checkedFunction, comparatorOf } from '../arguments.js';
import type { Target } from '../job.js';
import { collect, collectAsMap, emptyRdd } from './collecting.js';
import { aggregateByKey, reduceByKey } from './combining.js';
import { fold, map, mapValues, partitions, values } from './narrow.js';
import { partitionSizes } from './zipping.js';

type Add<U, T> = (total: U, record: T) => U;

export async function count(target: Target): Promise<number> {
  const sizes = await collect<number>(target, 'count', partitionSizes('count', target.node));
  return sizes.reduce((sum, size) => sum + size, 0);
}

/**
 * With a `depth`, the partitions' results are first merged in up to that many rounds of shuffles, so that the driver
 * gets few of them.
 */
export async function aggregate<T, U>(
  target: Target,
  label: string,
  zero: U,
  add: Add<U, T>,
  merge: Add<U, U>,
  depth = 1,
): Promise<U> {
  checkedFunction(label, add);
  checkedFunction(label, merge);
  const start = copy(zero, driverClasses);
  let partial = fold<T, U>(label, target.node, () => copy(start), add);
  let width = partial.numPartitions;
  const scale = Math.max(2, Math.ceil(width ** (1 / checkedCount(label, depth, 1))));
  while (width > scale + Math.ceil(width / scale)) {
    width = Math.floor(width / scale);
    partial = values(
      aggregateByKey(label, { ...target, node: dealt(label, partial, width) }, start, merge, merge, width),
      label,
    );
  }
  // Spark ends a tree with a fold, which uses the zero once more for each partition.
  if (label === 'treeAggregate') partial = fold<U, U>(label, partial, () => copy(start), merge);
  return (await collect<U>(target, label, partial)).reduce((total, part) => settled(merge(total, part)), copy(start));
}

function dealt(label: string, node: RddNode, width: number): RddNode {
  return partitions(label, node, ({ index }, results) => Array.from(results, (result) => [index % width, result]));
}

export async function reduce<T>(target: Target, label: string, fn: Add<T, T>, depth?: number): Promise<T> {
  checkedFunction(label, fn);
  const add = (box: T[], record: T): T[] => {
    box[0] = box.length === 0 ? record : settled(fn(box[0], record));
    return box;
  };
  const box = await aggregate<T, T[]>(target, label, [], add, (a, b) => (b.length === 0 ? a : add(a, b[0])), depth);
  if (box.length === 0) throw emptyRdd(label);
  return box[0];
}

/** The first of the least records, or with `ascending` false, of the greatest. */
export async function extreme<T>(
  target: Target,
  label: string,
  ascending: boolean,
  comparator?: OrderBy<T>,
): Promise<T> {
  const order = ordering(comparatorOf(label, comparator), ascending);
  return reduce<T>(target, label, (a, b) => (order(a, b) <= 0 ? a : b));
}

export async function takeOrdered<T>(
  target: Target,
  label: string,
  n: number,
  ascending: boolean,
  comparator?: OrderBy<T>,
): Promise<T[]> {
  const order = ordering(comparatorOf(label, comparator), ascending);
  target.engine.checkRunning();
  if (checkedCount(label, n) === 0) return [];
  const candidates = partitions<T>(label, target.node, (_, records) => smallest(records, n, order));
  return smallest(await collect<T>(target, label, candidates), n, order);
}

export function sum(target: Target): Promise<number> {
  const add = (total: number, record: number): number => {
    if (typeof record === 'number') return total + record;
    throw new KindlingError(
      `sum needs numbers, but got ${describe(record)}. Convert the records first, with map(Number).`,
    );
  };
  return aggregate(target, 'sum', 0, add, add);
}

export async function countByKey<K>(target: Target): Promise<Map<K, number>> {
  return counted(
    target,
    'countByKey',
    mapValues('countByKey', target.node, () => 1),
  );
}

export async function countByValue<T>(target: Target): Promise<Map<T, number>> {
  return counted(
    target,
    'countByValue',
    map('countByValue', target.node, (record: T) => [record, 1]),
  );
}

function counted<K>(target: Target, label: string, node: RddNode): Promise<Map<K, number>> {
  return reduceByKeyLocally<K, number>({ ...target, node }, label, (a, b) => a + b);
}

export async function reduceByKeyLocally<K, V>(target: Target, label: string, fn: Add<V, V>): Promise<Map<K, V>> {
  return collectAsMap(target, label, reduceByKey(label, target, fn));
}

export async function foreach<T>(target: Target, fn: (record: T) => unknown): Promise<void> {
  checkedFunction('foreach', fn);
  await collect(
    target,
    'foreach',
    fold<T, null>(
      'foreach',
      target.node,
      () => null,
      (_, record) => fn(record),
      true,
    ),
  );
}

export async function foreachPartition<T>(
  target: Target,
  fn: (records: IterableIterator<T>) => unknown,
): Promise<void> {
  checkedFunction('foreachPartition', fn);
  const visited = partitions<T>('foreachPartition', target.node, async (_, records) => {
    await fn(records);
    return [];
  });
  await collect(target, 'foreachPartition', visited);
}
