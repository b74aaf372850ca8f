/** Actions that bring records to the driver. */

import { describe } from '../../../values/describe.js';
import { equals } from '../../../values/equality.js';
import { KindlingError } from '../../../values/errors.js';
import { keyMap } from '../../../values/key-map.js';
import { asPair, type Pair } from '../../../values/pair.js';
import { checkedPartition } from '../../lineage/partitioner.js';
import { rangesOf } from '../../lineage/ranges.js';
import type { RddNode } from '../../lineage/rdd-node.js';
import { checkedCount } from '../arguments.js';
import { Job, type Target } from '../job.js';
import { runAction } from './action.js';
import { writeCheckpoints } from './checkpoint.js';
import { filter, map, values } from './narrow.js';
import { forTaking } from './top-k.js';

const COLLECT = { kind: 'collect' } as const;

export function collectPartitions<T>(
  target: Target,
  label: string,
  node: RddNode,
  partitions?: number[],
): Promise<T[][]> {
  return runAction({ ...target, node }, label, COLLECT, (job) => {
    const wrong = partitions?.findIndex((at) => !(Number.isInteger(at) && at >= 0 && at < job.numPartitions)) ?? -1;
    if (wrong < 0) return job.run(partitions && [...partitions]) as Promise<T[][]>;
    throw new KindlingError(
      `There is no partition ${describe(partitions?.[wrong])}: the RDD has ${job.numPartitions}.`,
    );
  });
}

export async function collect<T>(target: Target, label: string, node = target.node): Promise<T[]> {
  const [all = [], ...rest] = await collectPartitions<T>(target, label, node);
  for (const records of rest) for (const record of records) all.push(record);
  return all;
}

/** Reads one partition, and then as many more at a time as the records so far suggest. */
export async function take<T>(target: Target, label: string, n: number, node = target.node): Promise<T[]> {
  target.engine.checkRunning();
  if (checkedCount(label, n) === 0) return [];
  return runAction({ ...target, node: forTaking(node, n) }, label, COLLECT, async (job) => {
    const taken: unknown[] = [];
    for (let scanned = 0; taken.length < n && scanned < job.numPartitions; ) {
      const left = n - taken.length;
      const guess = Math.min(Math.ceil((1.5 * left * scanned) / taken.length), 4 * scanned);
      const length = Math.min(scanned === 0 ? 1 : guess, job.numPartitions - scanned);
      const partitions = Array.from({ length }, () => scanned++);
      for (const records of await job.run(partitions, left)) {
        for (const record of records.slice(0, n - taken.length)) taken.push(record);
      }
    }
    return taken as T[];
  });
}

export async function first<T>(target: Target): Promise<T> {
  const records = await take<T>(target, 'first', 1);
  if (records.length === 0) throw emptyRdd('first');
  return records[0];
}

export async function isEmpty(target: Target): Promise<boolean> {
  const marks = map('isEmpty', target.node, () => 0);
  return (await take(target, 'isEmpty', 1, marks)).length === 0;
}

export function emptyRdd(label: string): KindlingError {
  return new KindlingError(`Cannot take the ${label} of an empty RDD. Check isEmpty first, or use take or fold.`);
}

export async function* toLocalIterator<T>(target: Target): AsyncGenerator<T, void, undefined> {
  const job = new Job(target, 'toLocalIterator', COLLECT);
  let failure: { thrown: unknown } | undefined;
  try {
    for (let partition = 0; partition < job.numPartitions; partition++) yield* (await job.run([partition]))[0] as T[];
  } catch (thrown) {
    failure = { thrown };
    throw thrown;
  } finally {
    job.end(failure);
  }
  await writeCheckpoints(job, target);
}

/** V8's limit. */
const LARGEST_MAP = 2 ** 24;

export async function collectAsMap<K, V>(target: Target, label: string, node = target.node): Promise<Map<K, V>> {
  const result = keyMap<K, V>();
  for (const pair of await collect(target, label, node)) {
    const [key, value] = asPair<K, V>(pair);
    if (result.size === LARGEST_MAP && !result.has(key)) {
      throw new KindlingError(
        `${label} has more than ${LARGEST_MAP} keys, which is all that a Map holds. Keep them in an RDD.`,
      );
    }
    result.set(key, value);
  }
  return result;
}

/** With a partitioner, only the key's own partition is read. */
export async function lookup<V>(target: Target, key: unknown): Promise<V[]> {
  const { node } = target;
  const found = values(
    filter('lookup', node, (pair: Pair) => equals(asPair(pair)[0], key)),
    'lookup',
  );
  const { numPartitions, partitioner } = node;
  const ranges = partitioner && rangesOf(partitioner);
  if (!partitioner || numPartitions === 0 || (ranges && !ranges.bounds)) return collect(target, 'lookup', found);
  return (await collectPartitions<V>(target, 'lookup', found, [checkedPartition(partitioner, key)]))[0];
}
