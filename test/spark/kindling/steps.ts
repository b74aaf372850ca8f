import { type SparkContext, StorageLevel } from '../../../engine/index.js';
import { compare } from '../../../engine/values/order.js';
import type { Step } from '../program.js';
import { add, append, byText, concat, keyFor, rekeyed, tagged, upToTwo, weigh, weighGroup } from '../values.js';
import { type Pairs, partitionerOf, partitioningOf } from './inputs.js';

const LEVELS = [StorageLevel.MEMORY_ONLY, StorageLevel.MEMORY_AND_DISK, StorageLevel.DISK_ONLY];

/** A step with one input. java/Steps.java does the same on Spark. */
export function transform(sc: SparkContext, rdd: Pairs, step: Step): Pairs {
  const result = byRecord(sc, rdd, step) ?? byPosition(rdd, step) ?? rearranged(rdd, step) ?? byKey(rdd, step);
  if (!result) throw new Error(`Unknown step ${step.op}`);
  return result;
}

function byRecord(sc: SparkContext, rdd: Pairs, { op, n = 0, keys = [] }: Step): Pairs | undefined {
  const rekey = (value: unknown) => rekeyed(value, keys);
  switch (op) {
    case 'map':
      return rdd.map(rekey);
    case 'mapToPair':
      return rdd.mapToPair(rekey);
    case 'flatMap':
      return rdd.flatMap((record) => upToTwo(record, keys));
    case 'flatMapToPair':
      return rdd.flatMapToPair((record) => upToTwo(record, keys));
    case 'keyBy':
      return rdd.keyBy((record) => keyFor(record, keys)).mapValues(weigh);
    case 'keys':
      return rdd.keys().mapToPair(rekey);
    case 'values':
      return rdd.values().mapToPair(rekey);
    case 'mapToDouble':
      return rdd.mapToDouble(([, value]) => value + 0.5).mapToPair(rekey);
    case 'flatMapToDouble':
      return rdd.flatMapToDouble(([, value]) => [value + 0.5, -1.5]).mapToPair(rekey);
    case 'mapPartitionsToDouble':
      return rdd.mapPartitionsToDouble((records) => Array.from(records, ([, value]) => value + 0.25)).mapToPair(rekey);
    case 'broadcast': {
      const shared = sc.broadcast(keys);
      return rdd.mapToPair((record) => rekeyed(record, shared.value));
    }
    case 'pipe':
      return rdd.values().pipe(['tr', '0-8', '1-9']).mapToPair(rekey);
    case 'filter':
      return rdd.filter((record) => weigh(record) % n !== 0);
    case 'mapValues':
      return rdd.mapValues((value) => value % n);
    case 'flatMapValues':
      return rdd.flatMapValues((value) => [value, n].slice(0, value % 3));
    case 'persist':
      return rdd.mapValues((value) => value).persist(LEVELS[n]);
    case 'filterByRange': {
      const [lower, upper] = keys.toSorted(compare);
      return rdd.filterByRange(lower, upper);
    }
  }
}

function byPosition(rdd: Pairs, { op, n = 0, flag = false, seed, keys = [], fractions = [] }: Step): Pairs | undefined {
  const fractionsByKey = new Map(keys.map((key, i) => [key, fractions[i]]));
  switch (op) {
    case 'mapPartitions':
      return rdd.mapPartitions((records) => [...records].sort(byText), flag);
    case 'mapPartitionsWithIndex':
      return rdd.mapPartitionsWithIndex((index, records) => Array.from(records, (pair) => tagged(pair, index)), flag);
    case 'mapPartitionsToPair':
      return rdd.mapPartitionsToPair((records) => Array.from(records, (record, i) => rekeyed([record, i], keys)));
    case 'glom':
      return rdd.glom().mapToPair((records) => rekeyed(weighGroup(records), keys));
    case 'zipWithIndex':
      return rdd.zipWithIndex().mapToPair(([record, index]) => tagged(record, index));
    case 'zipWithUniqueId':
      return rdd.zipWithUniqueId().mapToPair(([record, id]) => tagged(record, id));
    case 'zip':
      return rdd.zip(rdd.map(weigh)).mapToPair(([record, weight]) => tagged(record, weight));
    case 'sample':
      return rdd.sample(flag, fractions[0], seed);
    case 'sampleByKey':
      return rdd.sampleByKey(flag, fractionsByKey, seed);
    case 'sampleByKeyExact':
      return rdd.sampleByKeyExact(flag, fractionsByKey, seed);
    case 'randomSplit':
      return rdd.randomSplit(fractions, seed)[n];
  }
}

function rearranged(rdd: Pairs, { op, n, flag = false, by }: Step): Pairs | undefined {
  switch (op) {
    case 'coalesce':
      return rdd.coalesce(n ?? 1);
    case 'repartition':
      return flag ? rdd.coalesce(n ?? 1, true) : rdd.repartition(n ?? 1);
    case 'partitionBy':
      return by && rdd.partitionBy(partitionerOf(by));
    case 'repartitionAndSortWithinPartitions':
      return by && rdd.repartitionAndSortWithinPartitions(partitionerOf(by), flag ? byText : undefined);
    case 'sortByKey':
      return rdd.sortByKey(flag, n);
    case 'sortByKey with a comparator':
      return rdd.sortByKey(byText, flag, n);
    case 'sortBy':
      return rdd.sortBy((record) => weigh(record) % 20, flag, n);
    case 'distinct':
      return rdd.distinct(by?.partitions);
  }
}

function byKey(rdd: Pairs, { op, keys = [], by }: Step): Pairs | undefined {
  const partitioning = partitioningOf(by);
  switch (op) {
    case 'groupBy':
      return rdd.groupBy((record) => keyFor(record, keys), partitioning).mapValues(weighGroup);
    case 'groupByKey':
      return rdd.groupByKey(partitioning).mapValues(weighGroup);
    case 'reduceByKey':
      return rdd.reduceByKey(add, partitioning);
    case 'foldByKey':
      return rdd.foldByKey(3, Math.max, partitioning);
    case 'aggregateByKey':
      return rdd.aggregateByKey([] as number[], append, concat, partitioning).mapValues(weighGroup);
    case 'combineByKey':
      return rdd.combineByKey((value) => [value], append, concat, partitioning).mapValues(weighGroup);
    case 'countApproxDistinctByKey':
      return rdd.mapValues((value) => value % 8).countApproxDistinctByKey(0.02, partitioning);
  }
}
