import { describe } from '../../values/describe.js';
import { equals } from '../../values/equality.js';
import { KindlingError } from '../../values/errors.js';
import { hashCode } from '../../values/hash.js';

/**
 * Decides which partition each key goes to. Extend this class, or pass any object of the same shape.
 * Two partitioners are the same if their `equals` says so, or without one, if their class and fields match.
 */
export abstract class Partitioner<K = unknown> {
  abstract readonly numPartitions: number;
  /** A whole number from 0 to `numPartitions - 1`, always the same for equal keys. */
  abstract getPartition(key: K): number;
  equals?(other: unknown): boolean;
}

/** Places a key by its hash, as Spark's HashPartitioner does. */
export class HashPartitioner extends Partitioner {
  readonly numPartitions: number;

  constructor(numPartitions: number) {
    super();
    this.numPartitions = checkedPartitionCount(numPartitions);
  }

  getPartition(key: unknown): number {
    return partitionOfHash(hashCode(key), this.numPartitions);
  }
}

export function partitionOfHash(hash: number, numPartitions: number): number {
  const rest = hash % numPartitions;
  return (rest < 0 ? rest + numPartitions : rest) | 0;
}

export function checkedPartitionCount(count: unknown): number {
  if (Number.isInteger(count) && (count as number) >= 1) return count as number;
  throw new KindlingError(`The number of partitions must be a whole number of at least 1, but is ${describe(count)}.`);
}

export function samePartitioner(a: Partitioner | undefined, b: Partitioner | undefined): boolean {
  if (!a || !b) return false;
  return a === b || (a.equals ? Boolean(a.equals(b)) : equals(a, b));
}

/** `getPartition`, refusing an answer that names no partition. */
export function checkedPartition(partitioner: Partitioner, key: unknown): number {
  const partition = partitioner.getPartition(key);
  if (partition >>> 0 === partition && partition < partitioner.numPartitions) return partition;
  throw new KindlingError(
    `The partitioner put the key ${describe(key)} in partition ${describe(partition)}. ` +
      `getPartition must return a whole number from 0 to ${partitioner.numPartitions - 1}.`,
  );
}
