import { SparkContext } from 'kindling-rdd';
import { narrow } from '../../../engine/core/lineage/dependency.js';
import { RddNode } from '../../../engine/core/lineage/rdd-node.js';
import { addToRdd, type RDD, RddBase } from '../../../engine/core/rdd/rdd.js';

/** A new kind of RDD. It says how many partitions it has, what each depends on, and how one is computed. */
function rotatedNode(parent: RddNode): RddNode {
  return new RddNode('rotate', [parent], { kind: 'concat' }, () => {
    const { numPartitions } = parent;
    return { numPartitions, dependencies: [narrow((partition) => [(partition + 1) % numPartitions])] };
  });
}

class Rotating<T> extends RddBase {
  /** Moves the first partition to the end. */
  rotate(): RDD<T> {
    return this.derive(rotatedNode(this.node));
  }
}

addToRdd(Rotating);
declare module '../../../engine/core/rdd/rdd.js' {
  interface RDD<T> extends Rotating<T> {}
}

const sc = new SparkContext();
const computed = sc.accumulator(0);
const numbers = sc.range(0, 6, 1, 3).map((n) => {
  computed.add(1);
  return n;
});
const rotated = numbers.rotate();
console.log(await rotated.first(), `after computing ${computed.value}`);
console.log(await rotated.glom().collect());
console.log(rotated.explain().split('\n')[0]);
await sc.stop();
