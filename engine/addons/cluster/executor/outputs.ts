import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { countBuckets } from '../../../core/executor/metrics.js';
import type { Task, TaskSuccess } from '../../../core/executor/task.js';
import { blockOf, type MapOutput, type Storage } from '../../../core/shuffle/block.js';
import { FrameIndex } from '../../../core/shuffle/frame-index.js';
import { cacheStore, LAST_BYTE, STORE, shuffleStore } from '../order.js';
import { bytesOfBlock } from './block-payloads.js';
import { chunksOf } from './inbox.js';
import { inRows, type Outbox, ROW_BYTES } from './outbox.js';

/** Hands Spark all that a task wrote, and gives the result without it. */
export async function sendOutputs(result: TaskSuccess, task: Task, outbox: Outbox): Promise<TaskSuccess> {
  const { sink, partition: origin } = task;
  for (const { request, partition, block } of result.cached) {
    if (block)
      await outbox.payload({ store: cacheStore(request), part: partition }, origin, inRows(bytesOfBlock(block)));
  }
  const cached = result.cached.map((entry) => ({
    ...entry,
    block: entry.block && { ...withoutBytes(entry.block), frames: [] },
  }));
  if (sink.kind === 'collect' || sink.kind === 'discard') return { ...result, cached };
  if (sink.kind === 'save') {
    const file = join(sink.directory, readdirSync(sink.directory).find((name) => !name.startsWith('.')) as string);
    const chunks = chunksOf({ file, start: 0, size: statSync(file).size }, ROW_BYTES);
    await outbox.payload({ store: STORE.output, part: origin }, origin, endingIn(LAST_BYTE[sink.format], chunks));
    return { ...result, cached };
  }

  const output = result.output as MapOutput;
  countBuckets(result);
  for (const part of new FrameIndex(output.index).buckets) {
    await outbox.payload(
      { store: shuffleStore(task.stageId), part },
      origin,
      inRows(bytesOfBlock(blockOf(output, part))),
    );
  }
  return { ...result, cached, output: { size: output.size, numBuckets: 0, index: new Uint32Array(0) } };
}

function withoutBytes<T extends Storage>({ memory: _, file: __, ...facts }: T): Omit<T, 'memory' | 'file'> {
  return facts;
}

function* endingIn(byte: number, chunks: Iterable<Buffer>): Generator<Buffer> {
  let held: Buffer[] = [];
  for (const chunk of chunks) {
    const end = chunk.lastIndexOf(byte) + 1;
    if (end > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, end)]);
      held = [];
    }
    held.push(chunk.subarray(end));
  }
}
