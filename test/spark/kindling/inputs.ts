import { HashPartitioner, type Partitioner, type RDD, type SparkContext } from '../../../engine/index.js';
import type { Other, Pair, Partitioning, Source } from '../program.js';
import { WeightPartitioner, weigh } from '../values.js';

export type Pairs = RDD<Pair>;

export function load(sc: SparkContext, { records, partitions, partitionBy }: Source): Pairs {
  const rdd = sc.parallelizePairs(records, partitions);
  return partitionBy ? rdd.partitionBy(partitionerOf(partitionBy)) : rdd;
}

export function loadOther(sc: SparkContext, rdd: Pairs, other: Other): Pairs {
  if (other === 'self') return rdd.filter((record) => weigh(record) % 2 === 0);
  return other === 'empty' ? sc.emptyRDD<Pair>() : load(sc, other);
}

export function partitionerOf({ kind, partitions }: Partitioning): Partitioner {
  return kind === 'custom' ? new WeightPartitioner(partitions) : new HashPartitioner(partitions);
}

/** The optional last argument of an operator that shuffles. */
export function partitioningOf(by: Partitioning | undefined): number | Partitioner | undefined {
  return by && (by.kind === 'count' ? by.partitions : partitionerOf(by));
}
