import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { Partitioner } from '../../lineage/partitioner.js';
import type { RDD } from '../rdd.js';
import { HyperLogLog } from './hyperloglog.js';

/** Any finer, and a register's number would need more than 32 bits. */
const FINEST = 0.000017;

export async function countApproxDistinct<T>(rdd: RDD<T>, relativeSD = 0.05): Promise<number> {
  const sketch = await rdd.aggregate(
    new HyperLogLog(precisionFor('countApproxDistinct', relativeSD)),
    (seen, record) => seen.add(record),
    (a, b) => a.merge(b),
  );
  return sketch.count();
}

export function countApproxDistinctByKey<K, V>(
  rdd: RDD<[K, V]>,
  relativeSD = 0.05,
  partitioning?: number | Partitioner,
): RDD<[K, number]> {
  const precision = precisionFor('countApproxDistinctByKey', relativeSD);
  return rdd
    .combineByKey(
      (value) => new HyperLogLog(precision).add(value),
      (seen, value) => seen.add(value),
      (a, b) => a.merge(b),
      partitioning,
    )
    .mapValues((seen) => seen.count());
}

/** The error of a sketch with m registers is about 1.054 / sqrt(m). */
function precisionFor(operator: string, relativeSD: number): number {
  if (typeof relativeSD !== 'number' || !(relativeSD > FINEST)) {
    throw new KindlingError(
      `${operator} needs a relative error above ${FINEST}, such as 0.05, but got ${describe(relativeSD)}.`,
    );
  }
  return Math.max(4, Math.ceil(2 * Math.log2(1.054 / relativeSD)));
}
