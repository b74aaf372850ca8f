import type { Comparator, OrderBy } from '../../values/order.js';
import type { Pair } from '../../values/pair.js';
import { boundsNodes, byKeyNode, hashPartitioner } from '../lineage/by-key.js';
import { narrowNode } from '../lineage/narrow.js';
import { checkedPartitionCount } from '../lineage/partitioner.js';
import { boundsOf, Ranges, sampleSize, weightedSample } from '../lineage/ranges.js';
import type { RddNode } from '../lineage/rdd-node.js';
import { comparatorOf } from './arguments.js';
import { addRecipient } from './context/shipping.js';
import { partitionBy } from './operators/combining.js';
import { keys, type PartitionPlace, partitions } from './operators/narrow.js';
import type { RDD } from './rdd.js';

/**
 * Places keys in ranges of about equal size, so that partitions are in the order of their keys. The ranges come from a
 * sample of `rdd`, which is taken by the first action that shuffles with this partitioner.
 */
export class RangePartitioner<K = unknown> extends Ranges<K> {
  constructor(numPartitions: number, rdd: RDD<readonly [K, unknown]>, ascending?: boolean, comparator?: OrderBy<K>);
  /** @internal */
  constructor(numPartitions: number, rdd: { node: RddNode }, ascending: boolean, comparator?: OrderBy<K>);
  constructor(numPartitions: number, { node }: { node: RddNode }, ascending = true, comparator?: OrderBy<K>) {
    // An RDD with no partitions sorts into none.
    const count = numPartitions === 0 && node.numPartitions === 0 ? 0 : checkedPartitionCount(numPartitions);
    super(count, ascending, comparatorOf('RangePartitioner', comparator));
    this.id = addRecipient(this as Ranges);
    if (!this.bounds) boundsNodes.set(this, boundsNode(node, count, this.comparator));
  }
}

function boundsNode<K>(node: RddNode, ranges: number, comparator: Comparator<K> | undefined): RddNode {
  const label = 'range sample';
  const fn = ({ index, count }: PartitionPlace, seen: Iterable<K>): unknown[] => [
    [0, weightedSample(seen, sampleSize(ranges, count), index)],
  ];
  const samples = narrowNode(label, keys(node, label), { kind: 'partitions', fns: { fn }, samplesFor: ranges });
  const bounds = partitions<Pair<0, [K, number][]>>('range bounds', partitionBy(label, samples, 1), (_, all) => [
    [
      0,
      boundsOf(
        [...all].flatMap(([, sample]) => sample),
        ranges,
        comparator,
      ),
    ],
  ]);
  return byKeyNode('range bounds', [bounds], { kind: 'move' }, () => hashPartitioner(1));
}
