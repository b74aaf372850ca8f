import type { Comparator } from '../../values/order.js';
import { asPair } from '../../values/pair.js';
import type { Aggregator } from '../lineage/aggregator.js';
import type { Block } from '../shuffle/block.js';
import { Combiner } from '../shuffle/combiner.js';
import { readFrames } from '../shuffle/frames.js';
import { Grouper } from '../shuffle/grouper.js';
import { decodePair, rowEnd } from '../shuffle/rows.js';
import { Sorter } from '../shuffle/sorter.js';
import { counted } from './metrics.js';
import { forEachRecord, type Open, type Records } from './records.js';
import type { Runtime } from './runtime.js';
import type { Work } from './work.js';

export function* readShuffle(blocks: Block[], { workspace }: Runtime): Generator<unknown> {
  for (const { input, start, end } of readFrames(blocks)) {
    for (let row = start; row < end; row = rowEnd(input.view, row)) yield decodePair(input, row, workspace.decoder);
  }
}

/** Shuffled input is taken as rows, without decoding it. Input that is in the right partition already comes as pairs. */
function blocksOf(input: number, runtime: Runtime): Block[] | undefined {
  const { work, data } = runtime.task.lineage[input];
  return work.kind === 'shuffle' ? (data as Block[]) : undefined;
}

function whenRead(compute: () => Iterator<unknown>): Iterable<unknown> {
  return { [Symbol.iterator]: compute };
}

export async function combine(input: number, aggregator: Aggregator, runtime: Runtime, open: Open): Promise<Records> {
  const combiner = new Combiner(runtime.workspace, aggregator);
  const blocks = blocksOf(input, runtime);
  if (blocks) {
    for (const wrapper of runtime.wrappers) await wrapper.beforeMerge?.(combiner, blocks);
    return whenRead(() => {
      combiner.addBlocks(blocks);
      return combiner.records();
    });
  }
  await forEachRecord(await open(input), (record) => combiner.add(...asPair(record)));
  return combiner.records();
}

export async function group(inputs: number[], streams: boolean, runtime: Runtime, open: Open): Promise<Records> {
  const grouper = new Grouper(runtime.workspace, inputs.length, streams);
  for (const [side, input] of inputs.entries()) {
    if (!blocksOf(input, runtime))
      await forEachRecord(await open(input), (record) => grouper.add(side, ...asPair(record)));
  }
  return whenRead(() => {
    for (const [side, input] of inputs.entries()) grouper.addBlocks(side, blocksOf(input, runtime) ?? []);
    return counted(grouper.groups(), runtime.groups)[Symbol.iterator]();
  });
}

export function sort(
  input: number,
  { fns: { comparator }, ascending }: Work & { kind: 'sort' },
  runtime: Runtime,
): Records {
  return whenRead(() => {
    const order = comparator === undefined ? undefined : (runtime.fn(comparator) as Comparator<unknown>);
    const sorter = new Sorter(runtime.workspace, order, ascending);
    sorter.addBlocks(blocksOf(input, runtime) ?? []);
    return sorter.records();
  });
}
