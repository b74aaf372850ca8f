import { specialisedText } from '../../addons/compile/wrapper.js';
import { iterableFrom, settled } from '../../values/returned.js';
import type { Work } from '../scheduler/stage.js';
import type { Block } from '../shuffle/block.js';
import { readSpool, Spool } from '../shuffle/spool.js';
import type { ShuffleWriter } from '../shuffle/writer.js';
import { combine, group, type Open, readShuffle, sort } from './by-key.js';
import { flushOutput } from './console.js';
import { counted, countingRange } from './metrics.js';
import { Batches, batchesOf, forEachRecord, mapBatches, type Records, resumable, stored } from './records.js';
import type { Runtime } from './runtime.js';
import { readSource, withOwnReader } from './sources.js';
import { applySteps } from './steps.js';
import type { Piece } from './task.js';

/** Reading a record nests a few calls for each piece, so a longer chain is cut by storing its records. */
const LONGEST_CHAIN = 1000;

/**
 * The records of one piece. Where it can, this only sets things up, and the work is done as records are read.
 * `writer` is the shuffle that they go to next, if they do.
 */
export async function open(index: number, runtime: Runtime, writer?: ShuffleWriter, depth = 1): Promise<Records> {
  // Each input is opened from a fresh stack, so that no chain of pieces is too deep.
  await undefined;
  const plain = await recordsOf(index, runtime, (input) => open(input, runtime, undefined, depth + 1), writer);
  const records = runtime.taps?.records(index, plain) ?? plain;
  return depth % LONGEST_CHAIN === 0 ? stored(records, runtime.workspace) : records;
}

async function recordsOf(index: number, runtime: Runtime, openInput: Open, writer?: ShuffleWriter): Promise<Records> {
  const piece = runtime.task.pieces[index];
  const { work, inputs, data } = piece;
  const { input, cacheRead } = runtime.metrics;
  switch (work.kind) {
    case 'source':
      if (work.format === 'block') input.bytes += (data as Block).size;
      return mapBatches(readSource(work, data, runtime), (batch) => counted(batch, input));
    case 'steps': {
      const specialised = await specialisedText(index, runtime, writer);
      if (specialised) return specialised;
      const live = countingRange(runtime.steps(work.steps), input);
      const steps = runtime.taps?.steps(index, live) ?? live;
      return mapBatches(await openInput(inputs[0]), (batch) => applySteps(batch, steps));
    }
    case 'partitions':
      return mapPartition(piece, work, runtime, openInput);
    case 'fold':
      return [await fold(await openInput(inputs[0]), work, runtime)];
    case 'concat':
      return concat(inputs, runtime, openInput);
    case 'cache': {
      const hit = data as Block | undefined;
      cacheRead.records += hit?.records ?? 0;
      cacheRead.bytes += hit?.size ?? 0;
      return readSpool(hit ?? (await cache(piece, work, runtime)), runtime.workspace.decoder);
    }
    case 'shuffle':
      return readShuffle(data as Block[], runtime);
    case 'combine':
      return combine(inputs[0], runtime.aggregator(work.aggregator), runtime, openInput);
    case 'group':
      return group(inputs, work.streams, runtime, openInput);
    case 'sort':
      return sort(inputs[0], work, runtime);
  }
}

async function mapPartition(
  piece: Piece,
  work: Work & { kind: 'partitions' },
  runtime: Runtime,
  openInput: Open,
): Promise<Records> {
  const iterables: Iterable<unknown>[] = [];
  const zipped = work.pairing === 'zip' && piece.inputs.length > 1;
  for (const [place, input] of piece.inputs.entries()) {
    const records = await openInput(input);
    const reread = work.pairing === 'product' && place === 1;
    const ready = reread || records instanceof Batches ? await stored(records, runtime.workspace) : records;
    iterables.push(reread ? ready : resumable(zipped ? withOwnReader(ready, runtime) : ready, runtime));
  }
  const result = await runtime.fn(work.fn)({ index: piece.partition, count: piece.partitionCount }, ...iterables);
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

async function fold(records: Records, work: Work & { kind: 'fold' }, runtime: Runtime): Promise<unknown> {
  const add = runtime.fn(work.add);
  let total = runtime.fn(work.create)();
  if (!work.awaits) {
    await forEachRecord(records, (record) => {
      total = settled(add(total, record));
    });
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

async function concat(inputs: number[], runtime: Runtime, openInput: Open): Promise<Records> {
  if (inputs.length === 1) return openInput(inputs[0]);
  if (!inputs.some((input) => worksWhenOpened(input, runtime.task.pieces))) {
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

/** Such a piece may hold a whole partition once it is open, so it is opened only when its turn has come. */
function worksWhenOpened(index: number, pieces: Piece[]): boolean {
  const pending = [index];
  for (const at of pending) {
    const { work, inputs } = pieces[at];
    const passive = work.kind === 'steps' || work.kind === 'concat';
    if (!passive && inputs.some((input) => pieces[input].work.kind !== 'shuffle')) return true;
    if (work.kind === 'partitions' || work.kind === 'fold' || (work.kind === 'cache' && inputs.length > 0)) return true;
    for (const input of inputs) pending.push(input);
  }
  return false;
}

/** Computes a whole partition into a block. Accumulator updates are kept apart, so that they can count only once. */
async function cache(piece: Piece, { request }: Work & { kind: 'cache' }, runtime: Runtime): Promise<Block> {
  const { partition, inputs, room = 0 } = piece;
  const earlier = runtime.cached.find((done) => done.request === request.id && done.partition === partition);
  if (earlier?.block) return earlier.block;
  const outer = [...runtime.updates, ...runtime.takeUpdates()];
  runtime.updates = [];
  const spool = new Spool(runtime.workspace, room);
  await forEachRecord(await open(inputs[0], runtime), (record) => spool.add(record));
  const block = spool.finish();
  const kept = block.memory || request.disk ? block : undefined;
  const updates = [...runtime.updates, ...runtime.takeUpdates()];
  runtime.cached.push({ request: request.id, partition, block: kept, updates });
  runtime.updates = outer;
  return block;
}
