/** Operators that put records side by side, or number them. */

import { KindlingError } from '../../../values/errors.js';
import type { Pair } from '../../../values/pair.js';
import { byKeyNode, hashPartitioner } from '../../lineage/by-key.js';
import { cartesianNode, sideInputNode, zipNode } from '../../lineage/narrow.js';
import { RddNode } from '../../lineage/rdd-node.js';
import { checkedFunction } from '../arguments.js';
import { partitionBy } from './combining.js';
import { fold, map, type PartitionPlace, partitions } from './narrow.js';

type Records = IterableIterator<unknown>;

export function zip(left: RddNode, right: RddNode): RddNode {
  return zipNode('zip', [left, right], function* ({ index }: PartitionPlace, mine: Records, theirs: Records) {
    for (let a = mine.next(), b = theirs.next(); !a.done || !b.done; a = mine.next(), b = theirs.next()) {
      if (a.done || b.done) {
        throw new KindlingError(
          `Cannot zip RDDs with unequal numbers of elements in partition ${index}. Join them on zipWithIndex instead.`,
        );
      }
      yield [a.value, b.value];
    }
  });
}

export function zipPartitions(nodes: RddNode[], fn: (...partitions: Records[]) => unknown): RddNode {
  checkedFunction('zipPartitions', fn);
  return zipNode('zipPartitions', nodes, (_: PartitionPlace, ...sides: Records[]) => fn(...sides));
}

export function cartesian(left: RddNode, right: RddNode): RddNode {
  return cartesianNode(
    'cartesian',
    left,
    right,
    function* (_: PartitionPlace, mine: Records, theirs: Iterable<unknown>) {
      for (const a of mine) for (const b of theirs) yield [a, b];
    },
  );
}

/** Like mapPartitionsWithIndex, but each partition also gets all the records of `side`, which must be few. */
export function withSideInput<T, S>(
  label: string,
  node: RddNode,
  side: RddNode,
  fn: (index: number, records: IterableIterator<T>, side: S[]) => unknown,
  keepsKeys: boolean,
): RddNode {
  const run = ({ index }: PartitionPlace, records: IterableIterator<T>, pairs: Iterable<Pair<0, S>>): unknown =>
    fn(
      index,
      records,
      Array.from(pairs, ([, record]) => record),
    );
  return sideInputNode(label, node, gathered(label, side), run, keepsKeys);
}

/** All the records in one partition, in their order, each as the value of a pair. */
function gathered(label: string, node: RddNode): RddNode {
  return partitionBy(
    label,
    map(label, node, (record) => [0, record]),
    1,
  );
}

// A function that has been packed before is packed again in a tenth of the time, so these are made only once.
const one = (): number => 1;
const zero = (): number => 0;
const add = (a: number, b: number): number => a + b;

/** How many records each partition has. Mapping to a constant first lets the compiler skip making them. */
export function partitionSizes(label: string, node: RddNode): RddNode {
  return fold(label, map(label, node, one), zero, add);
}

/** One task adds up the sizes, and sends each partition its first index alone, so no other task has to read them all. */
export function zipWithIndex(node: RddNode): RddNode {
  const label = 'zipWithIndex';
  const firsts = partitions(label, gathered(label, partitionSizes(label, node)), firstIndexes);
  const sent = byKeyNode(label, [firsts], { kind: 'move' }, () => hashPartitioner(node.numPartitions));
  return new RddNode(label, [node, sent], { kind: 'partitions', fns: { fn: numbered } }, () => ({
    numPartitions: node.numPartitions,
  }));
}

function* firstIndexes(_: PartitionPlace, sizes: Iterable<Pair<0, number>>): Generator<Pair<number, number>> {
  let partition = 0;
  let first = 0;
  for (const [, size] of sizes) {
    yield [partition++, first];
    first += size;
  }
}

function* numbered(_: PartitionPlace, records: Records, [[, first]]: Iterable<Pair<number, number>>): Generator<Pair> {
  let next = first;
  for (const record of records) yield [record, next++];
}

export function zipWithUniqueId(node: RddNode): RddNode {
  return partitions('zipWithUniqueId', node, function* ({ index, count }, records) {
    let seen = 0;
    for (const record of records) yield [record, index + count * seen++];
  });
}
