/** The work that takes whole partitions. */

import { iterableFrom, settled } from '../../values/returned.js';
import { flushOutput } from './console.js';
import { Batches, batchesOf, type Open, type Records, resumable, stored, visitAll } from './records.js';
import type { Runtime } from './runtime.js';
import { withOwnReader } from './sources.js';
import type { Partition } from './task.js';
import type { Work } from './work.js';

export async function mapPartition(
  part: Partition,
  work: Work & { kind: 'partitions' },
  runtime: Runtime,
  openInput: Open,
): Promise<Records> {
  const iterables: Iterable<unknown>[] = [];
  const zipped = work.inputs === 'zipped';
  for (const [place, input] of part.inputs.entries()) {
    const records = await openInput(input);
    const reread = work.inputs === 'crossed' && place === 1;
    const ready = reread || records instanceof Batches ? await stored(records, runtime.workspace) : records;
    iterables.push(reread ? ready : resumable(zipped ? withOwnReader(ready, runtime) : ready, runtime));
  }
  const result = await runtime.fn(work.fns.fn)({ index: part.partition, count: part.numPartitions }, ...iterables);
  if (typeof result === 'object' && result !== null && Symbol.asyncIterator in result) {
    return new Batches(singly(result as AsyncIterable<unknown>));
  }
  const iterator = iterableFrom(result, 'mapPartitions')[Symbol.iterator]();
  // A generator's `finally` has to run even when `take` has seen enough.
  runtime.closers.push(() => iterator.return?.());
  return { [Symbol.iterator]: () => iterator };
}

async function* singly(records: AsyncIterable<unknown>): AsyncGenerator<unknown[]> {
  for await (const record of records) yield [record];
}

export async function fold(records: Records, work: Work & { kind: 'fold' }, runtime: Runtime): Promise<unknown> {
  const add = runtime.fn(work.fns.add);
  let total = runtime.fn(work.fns.create)();
  if (!work.awaits) {
    const visit = (record: unknown): void => {
      total = settled(add(total, record));
    };
    for await (const batch of batchesOf(records)) {
      if (batch.fold) total = batch.fold(total, add);
      else visitAll(batch, visit);
    }
    return total;
  }
  let count = 0;
  for await (const batch of batchesOf(records)) {
    for (const record of batch) {
      const result = add(total, record) as PromiseLike<unknown> | undefined;
      if (typeof result?.then === 'function') await result;
      // Printed text waits in this thread's memory until the thread pauses.
      if (++count % 4096 === 0) await flushOutput();
    }
  }
  return total;
}

export async function concat(inputs: number[], runtime: Runtime, openInput: Open): Promise<Records> {
  if (inputs.length === 1) return openInput(inputs[0]);
  if (!inputs.some((input) => worksWhenOpened(input, runtime.task.lineage))) {
    const opened = await Promise.all(inputs.map(openInput));
    return opened.some((records) => records instanceof Batches)
      ? new Batches(inTurn(opened, async (records) => records))
      : flatten(opened as Iterable<unknown>[]);
  }
  return new Batches(inTurn(inputs, openInput));
}

async function* inTurn<T>(parts: T[], read: (part: T) => Promise<Records>): AsyncGenerator<Iterable<unknown>> {
  for (const part of parts) yield* batchesOf(await read(part));
}

function* flatten(parts: Iterable<unknown>[]): Generator<unknown> {
  for (const part of parts) yield* part;
}

/** Such an input may hold all its records once it is open, so it is opened only when its turn has come. */
function worksWhenOpened(index: number, lineage: Partition[]): boolean {
  const pending = [index];
  for (const at of pending) {
    const { work, inputs } = lineage[at];
    const passive = work.kind === 'steps' || work.kind === 'concat';
    if (!passive && inputs.some((input) => lineage[input].work.kind !== 'shuffle')) return true;
    if (work.kind === 'partitions' || work.kind === 'fold' || (work.kind === 'cache' && inputs.length > 0)) return true;
    for (const input of inputs) pending.push(input);
  }
  return false;
}
