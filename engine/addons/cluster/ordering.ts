/** Turns the scheduler's tasks into an order, in which each partition's data is a delivery. */

import type { Partition, Task } from '../../core/executor/task.js';
import type { Block } from '../../core/shuffle/block.js';
import { placeOf } from './feeds.js';
import type { Delivery, OrderedTask } from './order.js';
import type { Wants } from './query.js';
import type { Uploads } from './uploads.js';

export function orderTask(
  { code: _, ...task }: Task,
  uploads: Uploads,
): { ordered: OrderedTask; wanted: Wants[number] } {
  const deliveries: Delivery[] = [];
  const wanted: Wants[number] = [];
  const payloadOf = (data: object): { store: string; part: number } => {
    const { feeds, part } = placeOf(data);
    for (const feed of feeds) wanted.push([feed, part]);
    return { store: feeds[0]?.store ?? '', part };
  };
  const lineage = task.lineage.map((original, target): Partition => {
    const { work, data } = original;
    if (data === undefined) return original;
    if (work.kind !== 'source') {
      deliveries.push({ target, as: work.kind === 'shuffle' ? 'shuffle' : 'cached', ...payloadOf(data as object) });
      return { ...original, data: undefined };
    }
    if (work.format !== 'block') {
      for (const [at, file] of (data as object[]).entries())
        deliveries.push({ target, as: 'file', at, ...payloadOf(file) });
      return original;
    }
    const { memory, frames, ...facts } = data as Block;
    const upload = uploads.memory(memory as SharedArrayBuffer);
    deliveries.push({ target, as: 'records', upload, offset: frames[0], length: frames[1] });
    return { ...original, data: facts };
  });
  return { ordered: { task: { ...task, lineage }, deliveries }, wanted };
}
