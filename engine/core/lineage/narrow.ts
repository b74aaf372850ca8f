/** The kinds of RDD that need no shuffle. */

import { KindlingError } from '../../values/errors.js';
import type { Compute, Fn, FromSource, Source } from './compute.js';
import { type Dependency, narrow, oneToOne, rangeFrom } from './dependency.js';
import { samePartitioner } from './partitioner.js';
import { RddNode, type Shape } from './rdd-node.js';

export function sourceNode(label: string, format: FromSource['format'], find: () => Source): RddNode {
  let found: Source | undefined;
  const source = (): Source => {
    found ??= find();
    return found;
  };
  return new RddNode(label, [], { kind: 'source', format, source }, () => ({
    numPartitions: source().partitions.length,
  }));
}

/** Each partition is computed from the same one of the parent. The partitioner holds only if no key can have changed. */
export function narrowNode(label: string, parent: RddNode, compute: Compute, keepsKeys = false): RddNode {
  return new RddNode(label, [parent], compute, () => shapeLike(parent, keepsKeys));
}

function shapeLike({ numPartitions, partitioner }: RddNode, keepsKeys: boolean): Shape {
  return { numPartitions, partitioner: keepsKeys ? partitioner : undefined };
}

/** `side` has one partition, which every partition of `parent` gets to read. */
export function sideInputNode(label: string, parent: RddNode, side: RddNode, fn: Fn, keepsKeys: boolean): RddNode {
  return new RddNode(label, [parent, side], { kind: 'partitions', fns: { fn } }, () => ({
    ...shapeLike(parent, keepsKeys),
    dependencies: [oneToOne, narrow(() => [0])],
  }));
}

export function zipNode(label: string, parents: RddNode[], fn: Fn): RddNode {
  const inputs = parents.length > 1 ? 'zipped' : undefined;
  return new RddNode(label, parents, { kind: 'partitions', fns: { fn }, inputs }, () => {
    const counts = parents.map((parent) => parent.numPartitions);
    if (counts.every((count) => count === counts[0])) return { numPartitions: counts[0] };
    throw new KindlingError(
      `Cannot ${label} RDDs with unequal numbers of partitions: ${counts.join(' and ')}. ` +
        'Repartition them, or join them on zipWithIndex.',
    );
  });
}

/** A partition for each pair of a left and a right one. */
export function cartesianNode(label: string, left: RddNode, right: RddNode, fn: Fn): RddNode {
  return new RddNode(label, [left, right], { kind: 'partitions', fns: { fn }, inputs: 'crossed' }, () =>
    grid(left.numPartitions, right.numPartitions),
  );
}

function grid(rows: number, columns: number): Shape {
  const dependencies = [narrow((cell) => [Math.floor(cell / columns)]), narrow((cell) => [cell % columns])];
  return { numPartitions: rows * columns, dependencies };
}

/** The parents' partitions in a row. If all share a partitioner, they are merged one by one instead, which keeps it. */
export function unionNode(parents: RddNode[]): RddNode {
  return new RddNode('union', parents, { kind: 'concat' }, () => {
    const filled = parents.filter((parent) => parent.numPartitions > 0);
    if (filled.length > 0 && filled.every(({ partitioner }) => samePartitioner(partitioner, filled[0].partitioner))) {
      return {
        ...shapeLike(filled[0], true),
        dependencies: parents.map((parent) => rangeFrom(0, parent.numPartitions)),
      };
    }
    const shape = { numPartitions: 0, dependencies: [] as Dependency[] };
    for (const { numPartitions } of parents) {
      shape.dependencies.push(rangeFrom(shape.numPartitions, numPartitions));
      shape.numPartitions += numPartitions;
    }
    return shape;
  });
}

/** Each partition is a run of neighbours. */
export function coalesceNode(parent: RddNode, count: number): RddNode {
  return new RddNode('coalesce', [parent], { kind: 'concat' }, () =>
    runs(parent.numPartitions, Math.min(count, parent.numPartitions)),
  );
}

function runs(length: number, numPartitions: number): Shape {
  const startOf = (run: number): number => Math.floor((run * length) / numPartitions);
  const members = (run: number): number[] =>
    Array.from({ length: startOf(run + 1) - startOf(run) }, (_, i) => startOf(run) + i);
  return { numPartitions, dependencies: [narrow(members)] };
}
