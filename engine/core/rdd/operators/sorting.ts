import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import { type OrderBy, ordering } from '../../../values/order.js';
import { asPair, type Pair } from '../../../values/pair.js';
import { byKeyNode } from '../../lineage/by-key.js';
import type { RddNode } from '../../lineage/rdd-node.js';
import { comparatorOf, optionalPartitionCount, type Partitioning, partitionerOf } from '../arguments.js';
import { RangePartitioner } from '../range-partitioner.js';
import { filter, keyBy, values } from './narrow.js';

export function sortByKey<K>(
  label: string,
  node: RddNode,
  order: OrderBy<K> | undefined,
  ascending = true,
  count?: number,
): RddNode {
  optionalPartitionCount(count);
  if (typeof ascending !== 'boolean') {
    throw new KindlingError(
      `${label} needs true for ascending or false for descending, but got ${describe(ascending)}.`,
    );
  }
  const comparator = comparatorOf(label, order);
  const choose = (): RangePartitioner<K> =>
    new RangePartitioner(count ?? node.numPartitions, { node }, ascending, comparator);
  return byKeyNode(label, [node], { kind: 'sort', fns: { comparator }, ascending }, choose);
}

export function sortBy<T>(node: RddNode, fn: (record: T) => unknown, ascending?: boolean, count?: number): RddNode {
  return values(sortByKey('sortBy', keyBy('sortBy', node, fn), undefined, ascending, count), 'sortBy');
}

export function repartitionAndSort<K>(node: RddNode, partitioning: Partitioning<K>, order?: OrderBy<K>): RddNode {
  const label = 'repartitionAndSortWithinPartitions';
  const partitioner = partitionerOf(partitioning);
  const comparator = comparatorOf(label, order);
  return byKeyNode(label, [node], { kind: 'sort', fns: { comparator }, ascending: true }, () => partitioner);
}

export function filterByRange<K>(node: RddNode, lower: K, upper: K, comparator?: OrderBy<K>): RddNode {
  const order = ordering(comparatorOf('filterByRange', comparator));
  return filter(
    'filterByRange',
    node,
    (pair: Pair<K>) => order(asPair<K, unknown>(pair)[0], lower) >= 0 && order(pair[0], upper) <= 0,
  );
}
