import { BlockLostError } from '../shuffle/frames.js';
import { readSpool, Spool } from '../shuffle/spool.js';
import type { Workspace } from '../shuffle/workspace.js';

/**
 * The records of a partition. Usually they can be read without waiting. After an async function, they come as
 * batches, each of which can.
 */
export type Records = Batch | Batches;

/** A batch may offer quicker ways than its iterator to a reader who wants all its records. */
export interface Batch extends Iterable<unknown> {
  pushTo?(visit: (record: unknown) => void): void;
  fold?(total: unknown, add: (total: unknown, record: unknown) => unknown): unknown;
}

/** Gives the records of the partition at this place in the task's lineage. */
export type Open = (input: number) => Promise<Records>;

export class Batches {
  constructor(readonly batches: AsyncIterable<Batch>) {}
}

export function batchesOf(records: Records): AsyncIterable<Batch> | Batch[] {
  return records instanceof Batches ? records.batches : [records];
}

export function mapBatches(records: Records, transform: (batch: Batch) => Batch): Records {
  if (!(records instanceof Batches)) return transform(records);
  async function* transformed(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    for await (const batch of batches) yield transform(batch);
  }
  return new Batches(transformed(records.batches));
}

export async function forEachRecord(records: Records, visit: (record: unknown) => void): Promise<void> {
  for await (const batch of batchesOf(records)) visitAll(batch, visit);
}

export function visitAll(batch: Batch, visit: (record: unknown) => void): void {
  if (batch.pushTo) batch.pushTo(visit);
  else for (const record of batch) visit(record);
}

/** Stores the records, on disk if they are many, so that they can be read without waiting and more than once. */
export async function stored(records: Records, workspace: Workspace): Promise<Iterable<unknown>> {
  const spool = new Spool(workspace, workspace.allowance / 16);
  await forEachRecord(records, (record) => spool.add(record));
  const block = spool.finish();
  return { [Symbol.iterator]: () => readSpool(block, workspace.decoder) };
}

/** An iterator that leaving a loop does not close, so that a function can read a header and then the rest. */
export function resumable(
  records: Iterable<unknown>,
  runtime: { lost: BlockLostError | undefined },
): IterableIterator<unknown> {
  const iterator = records[Symbol.iterator]();
  const resumed: IterableIterator<unknown> = Object.create(ITERATOR_PROTOTYPE);
  resumed.next = () => {
    try {
      return iterator.next();
    } catch (error) {
      if (error instanceof BlockLostError) runtime.lost ??= error;
      throw error;
    }
  };
  return resumed;
}

/** Brings `[Symbol.iterator]`, and on newer versions of Node the iterator helpers such as `map` and `take`. */
const ITERATOR_PROTOTYPE: object = Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]()));
