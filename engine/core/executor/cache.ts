import type { Block } from '../shuffle/block.js';
import { readSpool, Spool } from '../shuffle/spool.js';
import { forEachRecord, type Records } from './records.js';
import type { Runtime } from './runtime.js';
import type { Partition } from './task.js';
import type { CacheFormat } from './task-wrapper.js';
import type { Work } from './work.js';

const ONE_BY_ONE: CacheFormat = {
  writer(workspace, room) {
    const spool = new Spool(workspace, room);
    return { add: (record) => spool.add(record), finish: () => spool.finish() };
  },
  read: (block, workspace) => readSpool(block, workspace.decoder),
};

export function cacheFormat({ wrappers }: Runtime): CacheFormat {
  return wrappers.find((wrapper) => wrapper.cacheFormat)?.cacheFormat ?? ONE_BY_ONE;
}

/** Computes a whole partition into a block. Accumulator updates are kept apart, so that they can count only once. */
export async function cache(
  part: Partition,
  { request }: Work & { kind: 'cache' },
  runtime: Runtime,
  compute: () => Promise<Records>,
): Promise<Block> {
  const { partition, room = 0 } = part;
  const earlier = runtime.cached.find((done) => done.request === request.id && done.partition === partition);
  if (earlier?.block) return earlier.block;
  const outer = [...runtime.updates, ...runtime.takeUpdates()];
  runtime.updates = [];
  const writer = cacheFormat(runtime).writer(runtime.workspace, room);
  await forEachRecord(await compute(), writer.add);
  const block = writer.finish();
  const kept = block.memory || request.disk ? block : undefined;
  const updates = [...runtime.updates, ...runtime.takeUpdates()];
  runtime.cached.push({ request: request.id, partition, block: kept, updates });
  runtime.updates = outer;
  return block;
}
