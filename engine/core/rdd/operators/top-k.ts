import { type Comparator, ordering } from '../../../values/order.js';
import { asPair, type Pair } from '../../../values/pair.js';
import { smallest } from '../../../values/smallest.js';
import { byKeyNode, hashPartitioner } from '../../lineage/by-key.js';
import { narrowNode } from '../../lineage/narrow.js';
import { Ranges } from '../../lineage/ranges.js';
import type { RddNode } from '../../lineage/rdd-node.js';
import { isPlanned } from '../../scheduler/planner.js';

/** Beyond this, holding the candidates on the heap is no better than a sort, which can spill. */
const LARGEST = 100_000;

/**
 * For `take(n)` after a sort: a lineage with the same first n records, in which each partition passes on only its own
 * first n, so that nothing is sampled and next to nothing is shuffled. Otherwise, the node itself.
 */
export function forTaking(node: RddNode, n: number): RddNode {
  const maps: RddNode[] = [];
  let sort = node;
  for (; sort.compute.kind === 'map' && !isKept(sort); sort = sort.parents[0]) maps.push(sort);
  const { compute } = sort;
  if (compute.kind !== 'sort' || isKept(sort) || n > LARGEST) return node;
  const { partitioner, dependencies } = sort;
  if (!(partitioner instanceof Ranges) || isPlanned(dependencies[0])) return node;
  if (partitioner.ascending !== compute.ascending || partitioner.comparator !== compute.fns.comparator) return node;

  const fn = firstOfPartition(n, partitioner.comparator, partitioner.ascending);
  const candidates = narrowNode(sort.label, sort.parents[0], { kind: 'partitions', fns: { fn } });
  const first = byKeyNode(`${sort.label} (top ${n})`, [candidates], compute, () => hashPartitioner(1));
  candidates.standIn = { why: `each partition keeps only its first ${n}, since no more are taken` };
  first.standIn = { of: sort, why: `one task sorts the first ${n} of each partition, in place of a full sort` };
  return maps.reduceRight(
    (parent, map) => Object.assign(narrowNode(map.label, parent, map.compute), { standIn: { of: map } }),
    first,
  );
}

function isKept(node: RddNode): boolean {
  return Boolean(node.cache || node.checkpoint);
}

function firstOfPartition(n: number, comparator: Comparator<unknown> | undefined, ascending: boolean) {
  return (_: unknown, pairs: Iterable<Pair>): Pair[] => {
    const order = ordering(comparator, ascending);
    return smallest(pairs, n, (a, b) => order(asPair(a)[0], asPair(b)[0]));
  };
}
