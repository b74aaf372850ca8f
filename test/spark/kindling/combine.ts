import type { SparkContext } from '../../../engine/index.js';
import type { Source, Step } from '../program.js';
import { tagged, weigh, weighGroup } from '../values.js';
import { loadOther, type Pairs, partitioningOf } from './inputs.js';

const weighGroups = (groups: readonly number[][]) => weigh(groups.map(weighGroup));

/** A step with several inputs. java/Steps.java does the same on Spark. */
export function combine(sc: SparkContext, rdd: Pairs, { op, others = [], by }: Step): Pairs {
  const [other, second, third] = others.map((input) => loadOther(sc, rdd, input));
  const partitioning = partitioningOf(by);
  switch (op) {
    case 'union':
      return second ? sc.union(rdd, other, second) : rdd.union(other);
    case 'cartesian':
      return rdd.cartesian(other).mapToPair(([left, right]) => tagged(left, right));
    case 'zipPartitions':
      return rdd.zipPartitions(sc.parallelize((others[0] as Source).records, rdd.getNumPartitions()), (left, right) => {
        const tag = [...right];
        return Array.from(left, (record) => tagged(record, tag));
      });
    case 'intersection':
      return rdd.intersection(other);
    case 'subtract':
      return rdd.subtract(other, partitioning);
    case 'subtractByKey':
      return rdd.subtractByKey(other, partitioning);
    case 'join':
      return rdd.join(other, partitioning).mapValues(weigh);
    case 'leftOuterJoin':
      return rdd.leftOuterJoin(other, partitioning).mapValues(weigh);
    case 'rightOuterJoin':
      return rdd.rightOuterJoin(other, partitioning).mapValues(weigh);
    case 'fullOuterJoin':
      return rdd.fullOuterJoin(other, partitioning).mapValues(weigh);
    case 'cogroup':
      if (third) return rdd.cogroup(other, second, third, partitioning).mapValues(weighGroups);
      if (second) return rdd.cogroup(other, second, partitioning).mapValues(weighGroups);
      return rdd.cogroup(other, partitioning).mapValues(weighGroups);
    case 'groupWith':
      if (third) return rdd.groupWith(other, second, third).mapValues(weighGroups);
      if (second) return rdd.groupWith(other, second).mapValues(weighGroups);
      return rdd.groupWith(other).mapValues(weighGroups);
    default:
      throw new Error(`Unknown step ${op}`);
  }
}
