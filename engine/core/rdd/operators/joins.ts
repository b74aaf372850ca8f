/** Joins and set operations. Each is a cogroup and then a look at each key's groups. */

import type { Pair } from '../../../values/pair.js';
import { byKeyNode, hashPartitioner } from '../../lineage/by-key.js';
import { type Partitioner, samePartitioner } from '../../lineage/partitioner.js';
import { DELEGATE } from '../../lineage/ranges.js';
import type { RddNode } from '../../lineage/rdd-node.js';
import { type Partitioning, partitionerOf } from '../arguments.js';
import type { Target } from '../job.js';
import { choice } from './combining.js';
import { filter, flatMap, keys, map } from './narrow.js';

type Sides = Pair<unknown, [Iterable<unknown>, Iterable<unknown>]>;

export function cogroup(
  label: string,
  { engine, node }: Target,
  others: RddNode[],
  partitioning?: Partitioning<never>,
): RddNode {
  const parents = [node, ...others];
  return byKeyNode(label, parents, { kind: 'group', streams: false }, choice(engine, parents, partitioning));
}

/** These operators only loop over a group, so one that is too large for memory can stay on disk. */
function streamedGroups(label: string, left: RddNode, right: RddNode, choose: () => Partitioner): RddNode {
  return byKeyNode(label, [left, right], { kind: 'group', streams: true }, choose);
}

function isEmpty(side: Iterable<unknown>): boolean {
  return Array.isArray(side) ? side.length === 0 : Boolean(side[Symbol.iterator]().next().done);
}

/** An array is quicker than a generator, but a hot key's matches may be too many to hold. */
function product(key: unknown, lefts: Iterable<unknown>, rights: Iterable<unknown>): Iterable<Pair> {
  if (!Array.isArray(lefts) || !Array.isArray(rights) || lefts.length * rights.length > 1024) {
    return lazyProduct(key, lefts, rights);
  }
  const pairs: Pair[] = [];
  for (const a of lefts) for (const b of rights) pairs.push([key, [a, b]]);
  return pairs;
}

function* lazyProduct(key: unknown, lefts: Iterable<unknown>, rights: Iterable<unknown>): Generator<Pair> {
  for (const a of lefts) for (const b of rights) yield [key, [a, b]];
}

export function join(
  label: string,
  { engine, node }: Target,
  other: RddNode,
  keep: { left: boolean; right: boolean },
  partitioning?: Partitioning<never>,
): RddNode {
  const matches = ([key, [left, right]]: Sides): Iterable<Pair> =>
    product(key, keep.right && isEmpty(left) ? [undefined] : left, keep.left && isEmpty(right) ? [undefined] : right);
  return flatMap(label, streamedGroups(label, node, other, choice(engine, [node, other], partitioning)), matches, true);
}

function asKeys(label: string, node: RddNode): RddNode {
  return map(label, node, (record: unknown) => [record, null]);
}

export function intersection({ engine, node }: Target, other: RddNode, partitioning?: Partitioning<never>): RddNode {
  const label = 'intersection';
  const [left, right] = [asKeys(label, node), asKeys(label, other)];
  const groups = streamedGroups(label, left, right, choice(engine, [left, right], partitioning));
  return keys(
    filter(label, groups, ([, [mine, theirs]]: Sides) => !isEmpty(mine) && !isEmpty(theirs)),
    label,
  );
}

/** Subtracting keeps the left side's partitions unless told otherwise, since the result is no larger than that side. */
function leftChoice(node: RddNode, partitioning: Partitioning<never> | undefined): () => Partitioner {
  const chosen = partitioning === undefined ? undefined : partitionerOf(partitioning);
  return () => chosen ?? node.partitioner ?? hashPartitioner(node.numPartitions);
}

function unmatched(label: string, left: RddNode, right: RddNode, choose: () => Partitioner): RddNode {
  function* onlyMine([key, [mine, theirs]]: Sides): Generator<Pair> {
    if (isEmpty(theirs)) for (const value of mine) yield [key, value];
  }
  return flatMap(label, streamedGroups(label, left, right, choose), onlyMine, true);
}

export function subtractByKey(node: RddNode, other: RddNode, partitioning?: Partitioning<never>): RddNode {
  return unmatched('subtractByKey', node, other, leftChoice(node, partitioning));
}

export function subtract(node: RddNode, other: RddNode, partitioning?: Partitioning<never>): RddNode {
  const choose = leftChoice(node, partitioning);
  const whole = (): Partitioner => (samePartitioner(choose(), node.partitioner) ? byOwnKey(choose()) : choose());
  return keys(unmatched('subtract', asKeys('subtract', node), asKeys('subtract', other), whole), 'subtract');
}

/** Whole pairs serve as keys here, but each stays in the partition of its own key. */
function byOwnKey(inner: Partitioner): Partitioner {
  const partitioner = {
    [DELEGATE]: inner,
    numPartitions: inner.numPartitions,
    getPartition: (pair: unknown): number => inner.getPartition(Array.isArray(pair) ? pair[0] : pair),
  };
  return partitioner;
}
