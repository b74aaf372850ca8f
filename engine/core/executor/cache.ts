import type { Block } from '../shuffle/block.js';
import { Spool } from '../shuffle/spool.js';
import { forEachRecord, type Records } from './records.js';
import type { Runtime } from './runtime.js';
import type { Partition } from './task.js';
import type { Work } from './work.js';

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
  const spool = new Spool(runtime.workspace, room);
  await forEachRecord(await compute(), (record) => spool.add(record));
  const block = spool.finish();
  const kept = block.memory || request.disk ? block : undefined;
  const updates = [...runtime.updates, ...runtime.takeUpdates()];
  runtime.cached.push({ request: request.id, partition, block: kept, updates });
  runtime.updates = outer;
  return block;
}
