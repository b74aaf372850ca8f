/** Operators that bring the records of each key together. */

import { driverClasses } from '../../../closure/classes.js';
import { copy } from '../../../values/copy.js';
import { type OrderBy, ordering } from '../../../values/order.js';
import type { Pair } from '../../../values/pair.js';
import { XorShiftRandom } from '../../../values/random.js';
import { keepLargest } from '../../../values/smallest.js';
import type { Aggregator } from '../../lineage/aggregator.js';
import { byKeyNode, defaultPartitioner, hashPartitioner } from '../../lineage/by-key.js';
import type { ByKey, Fn } from '../../lineage/compute.js';
import { coalesceNode } from '../../lineage/narrow.js';
import { checkedPartitionCount, type Partitioner } from '../../lineage/partitioner.js';
import { rangesOf } from '../../lineage/ranges.js';
import { RddNode } from '../../lineage/rdd-node.js';
import { checkedCount, checkedFunction, comparatorOf, type Partitioning, partitionerOf } from '../arguments.js';
import type { Target } from '../job.js';
import { keyBy, map, mapValues, partitions, values } from './narrow.js';

/** The user's choice, checked now, or else Spark's default, which has to wait until the parents' files are listed. */
export function choice(
  engine: Target['engine'],
  parents: RddNode[],
  partitioning: Partitioning<never> | undefined,
): () => Partitioner {
  const chosen = partitioning === undefined ? undefined : partitionerOf(partitioning);
  return () => chosen ?? defaultPartitioner(parents, engine.settings.parallelism);
}

export function combineByKey(
  label: string,
  { engine, node }: Target,
  aggregator: Aggregator<Fn>,
  partitioning: Partitioning<never> | undefined,
): RddNode {
  for (const fn of Object.values(aggregator)) checkedFunction(label, fn);
  return byKeyNode(label, [node], { kind: 'combine', fns: aggregator }, choice(engine, [node], partitioning));
}

export function reduceByKey(label: string, target: Target, fn: Fn, partitioning?: Partitioning<never>): RddNode {
  return combineByKey(label, target, { mergeValue: fn, mergeCombiners: fn }, partitioning);
}

export function aggregateByKey<U, V>(
  label: string,
  target: Target,
  zeroValue: U,
  add: (total: U, value: V) => U,
  merge: Fn,
  partitioning?: Partitioning<never>,
): RddNode {
  const zero = copy(zeroValue, driverClasses);
  const create = (value: V): U => add(copy(zero), value);
  return combineByKey(label, target, { create, mergeValue: add, mergeCombiners: merge }, partitioning);
}

export function topByKey<V>(
  target: Target,
  n: number,
  comparator?: OrderBy<V>,
  partitioning?: Partitioning<never>,
): RddNode {
  checkedCount('topByKey', n);
  const order = ordering(comparatorOf('topByKey', comparator));
  const mergeValue = (heap: V[], value: V): V[] => keepLargest(heap, value, n, order);
  const create = (value: V): V[] => mergeValue([], value);
  const mergeCombiners = (heap: V[], other: V[]): V[] => other.reduce(mergeValue, heap);
  const heaps = combineByKey('topByKey', target, { create, mergeValue, mergeCombiners }, partitioning);
  return mapValues('topByKey', heaps, (heap: V[]) => heap.sort((a, b) => order(b, a)));
}

export function groupByKey(label: string, { engine, node }: Target, partitioning?: Partitioning<never>): RddNode {
  return grouped(label, node, choice(engine, [node], partitioning));
}

/** As in Spark, the input's partitioner places the new keys, unless it is one of ranges, which suit only the old. */
export function groupBy<T>(
  { engine, node }: Target,
  fn: (record: T) => unknown,
  partitioning?: Partitioning<never>,
): RddNode {
  const usual = choice(engine, [node], partitioning);
  return grouped('groupBy', keyBy('groupBy', node, fn), () => {
    const partitioner = usual();
    return partitioning === undefined && rangesOf(partitioner)
      ? hashPartitioner(partitioner.numPartitions)
      : partitioner;
  });
}

function grouped(label: string, node: RddNode, choose: () => Partitioner): RddNode {
  const groups = byKeyNode(label, [node], { kind: 'group', streams: false }, choose);
  return map(label, groups, (group: Pair<unknown, unknown[]>) => [group[0], group[1][0]], true);
}

export function partitionBy(label: string, node: RddNode, partitioning: Partitioning<never>): RddNode {
  const partitioner = partitionerOf(partitioning);
  return byKeyNode(label, [node], { kind: 'move' }, () => partitioner);
}

/** If a partitioner has put equal pairs together already, they need no shuffle, and the partitioner is kept. */
export function distinct(node: RddNode, count: number | undefined): RddNode {
  const kept = (): Partitioner | undefined =>
    (count ?? node.numPartitions) === node.numPartitions ? node.partitioner : undefined;
  const keyed = map('distinct', node, (record: unknown) => [record, 0], true);
  const either = (a: number): number => a;
  const compute: ByKey<Fn> = { kind: 'combine', fns: { mergeValue: either, mergeCombiners: either } };
  const unique = byKeyNode('distinct', [keyed], compute, () => kept() ?? hashPartitioner(count ?? node.numPartitions));
  return new RddNode('distinct', [unique], { kind: 'map', fn: (pair: Pair) => pair[0] }, () => ({
    numPartitions: unique.numPartitions,
    partitioner: kept(),
  }));
}

export function coalesce(label: string, node: RddNode, count: number, shuffle: boolean): RddNode {
  checkedPartitionCount(count);
  if (!shuffle) return coalesceNode(node, count);
  // Each partition deals its records round, from a start of its own, so that small partitions do not all fill the first.
  const dealt = partitions(label, node, function* ({ index }, records) {
    let position = new XorShiftRandom(index).nextInt(count);
    for (const record of records) yield [++position % count, record];
  });
  return values(partitionBy(label, dealt, count), label);
}
