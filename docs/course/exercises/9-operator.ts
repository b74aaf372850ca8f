import { SparkContext } from 'kindling-rdd';
import { narrow } from '../../../engine/core/lineage/dependency.js';
import { RddNode } from '../../../engine/core/lineage/rdd-node.js';
import { addToRdd, type RDD, RddBase } from '../../../engine/core/rdd/rdd.js';
import { check } from '../check.js';

/** Only the partitions of `parent` whose numbers pass the test. The others must never be computed. */
function prunedNode(parent: RddNode, keep: (partition: number) => boolean): RddNode {
  return new RddNode('keepPartitions', [parent], { kind: 'concat' }, () => {
    const kept = [...Array(parent.numPartitions).keys()].filter(keep);
    return { numPartitions: kept.length, dependencies: [narrow((partition) => [partition])] };
  });
}

class Pruning<T> extends RddBase {
  keepPartitions(keep: (partition: number) => boolean): RDD<T> {
    return this.derive(prunedNode(this.node, keep));
  }
}

addToRdd(Pruning);
declare module '../../../engine/core/rdd/rdd.js' {
  interface RDD<T> extends Pruning<T> {}
}

const sc = new SparkContext();
const odd = sc
  .range(0, 8, 1, 4)
  .keyBy((n) => n % 4)
  .partitionBy(4)
  .keepPartitions((partition) => partition % 2 === 1);
check('the records', await odd.values().collect(), [1, 5, 3, 7]);
// Key 3 is no longer in partition 3. A join that trusted the old partitioner would miss it.
check('no partitioner', odd.partitioner(), undefined);
await sc.stop();
