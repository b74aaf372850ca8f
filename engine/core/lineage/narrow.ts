import { KindlingError } from '../../values/errors.js';
import type { Fn, Pairing, Recipe, Source } from './compute.js';
import { samePartitioner } from './partitioner.js';
import { type Division, RddNode } from './rdd-node.js';

export function sourceNode(label: string, find: () => Source): RddNode {
  let found: Source | undefined;
  const source = (): Source => {
    found ??= find();
    return found;
  };
  return new RddNode(label, [], { kind: 'source', listed: true, source }, () => ({
    count: source().partitions.length,
  }));
}

/** A node whose partition is computed from the same partition of its parent. */
export function narrowNode(label: string, parent: RddNode, recipe: Recipe, keepsKeys = false): RddNode {
  return new RddNode(label, [parent], recipe, () => divisionLike(parent, keepsKeys));
}

/** `side` has one partition, which every partition of `parent` gets to read. */
export function sideInputNode(label: string, parent: RddNode, side: RddNode, fn: Fn, keepsKeys: boolean): RddNode {
  const recipe: Recipe = { kind: 'partitions', fn, pairing: 'side' };
  return new RddNode(label, [parent, side], recipe, () => divisionLike(parent, keepsKeys));
}

export function zipNode(label: string, parents: RddNode[], fn: Fn): RddNode {
  return new RddNode(label, parents, { kind: 'partitions', fn, pairing: 'zip' }, () => {
    const counts = parents.map((parent) => parent.division.count);
    if (counts.every((count) => count === counts[0])) return { count: counts[0] };
    throw new KindlingError(
      `Cannot ${label} RDDs with unequal numbers of partitions: ${counts.join(' and ')}. ` +
        'Repartition them, or join them on zipWithIndex.',
    );
  });
}

export function productNode(label: string, left: RddNode, right: RddNode, fn: Fn): RddNode {
  return new RddNode(label, [left, right], { kind: 'partitions', fn, pairing: 'product' }, () => ({
    count: left.division.count * right.division.count,
  }));
}

/** Parents that share a partitioner are merged partition by partition, which keeps it. */
export function unionNode(parents: RddNode[]): RddNode {
  const pairing = (): Pairing => (node.division.partitioner ? 'zip' : 'append');
  const node = new RddNode('union', parents, { kind: 'concat', pairing }, () => {
    const divisions = parents.map((parent) => parent.division).filter(({ count }) => count > 0);
    const [first] = divisions;
    if (first && divisions.every(({ partitioner }) => samePartitioner(partitioner, first.partitioner))) return first;
    return { count: divisions.reduce((sum, { count }) => sum + count, 0) };
  });
  return node;
}

export function coalesceNode(parent: RddNode, count: number): RddNode {
  return new RddNode('coalesce', [parent], { kind: 'concat', pairing: () => 'coalesce' }, () => ({
    count: Math.min(count, parent.division.count),
  }));
}

function divisionLike(parent: RddNode, keepsKeys: boolean): Division {
  return keepsKeys ? parent.division : { count: parent.division.count };
}
