import type { Block } from '../shuffle/block.js';
import type { ShuffleWriter } from '../shuffle/writer.js';
import { combine, group, readShuffle, sort } from './by-key.js';
import { concat, fold, mapPartition } from './by-partition.js';
import { cache, cacheFormat } from './cache.js';
import { counted, countingRange } from './metrics.js';
import { mapBatches, type Open, type Records, stored } from './records.js';
import type { Runtime } from './runtime.js';
import { readSource } from './sources.js';
import { Stepped } from './steps.js';

/** Reading a record nests a few calls for each partition in a lineage, so a longer chain is cut by storing its records. */
const LONGEST_CHAIN = 1000;

/**
 * The paper's `iterator`: the records of the partition at this place in the task's lineage. Where it can, it only chains
 * iterators, and the work is done as records are read. `writer` is the shuffle that they go to next, if they do.
 */
export async function iterator(index: number, runtime: Runtime, writer?: ShuffleWriter, depth = 1): Promise<Records> {
  // Each input is opened from a fresh stack, so that no chain is too deep.
  await undefined;
  const plain = (): Promise<Records> =>
    compute(index, runtime, (input) => iterator(input, runtime, undefined, depth + 1));
  const wrapped = runtime.wrappers.reduce(
    (inner, wrapper) => () => wrapper.iterator?.(index, inner, writer) ?? inner(),
    plain,
  );
  const records = await wrapped();
  return depth % LONGEST_CHAIN === 0 ? stored(records, runtime.workspace) : records;
}

async function compute(index: number, runtime: Runtime, openInput: Open): Promise<Records> {
  const part = runtime.task.lineage[index];
  const { work, inputs, data } = part;
  const { input, cacheRead } = runtime.metrics;
  switch (work.kind) {
    case 'source':
      if (work.format === 'block') input.bytes += (data as Block).size;
      return mapBatches(readSource(work, data, runtime), (batch) => counted(batch, input));
    case 'steps': {
      const live = countingRange(runtime.steps(work.steps), input);
      const steps = runtime.wrappers.reduce((inner, wrapper) => wrapper.steps?.(index, inner) ?? inner, live);
      return mapBatches(await openInput(inputs[0]), (batch) => new Stepped(batch, steps));
    }
    case 'partitions':
      return mapPartition(part, work, runtime, openInput);
    case 'fold':
      return [await fold(await openInput(inputs[0]), work, runtime)];
    case 'concat':
      return concat(inputs, runtime, openInput);
    case 'cache': {
      const hit = data as Block | undefined;
      cacheRead.records += hit?.records ?? 0;
      cacheRead.bytes += hit?.size ?? 0;
      const block = hit ?? (await cache(part, work, runtime, () => iterator(inputs[0], runtime)));
      return cacheFormat(runtime).read(block, runtime.workspace);
    }
    case 'shuffle':
      return readShuffle(data as Block[], runtime);
    case 'combine':
      return combine(inputs[0], runtime.aggregator(work.fns), runtime, openInput);
    case 'group':
      return group(inputs, work.streams, runtime, openInput);
    case 'sort':
      return sort(inputs[0], work, runtime);
  }
}
