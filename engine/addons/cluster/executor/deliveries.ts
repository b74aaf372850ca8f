import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Partition, Task } from '../../../core/executor/task.js';
import type { Code } from '../../../core/executor/work.js';
import type { Split } from '../../../io/splits.js';
import type { Delivery, Order, OrderedTask } from '../order.js';
import { blockIn } from './block-payloads.js';
import { type Inbox, type Payload, readAt } from './inbox.js';

function shared(bytes: Uint8Array): SharedArrayBuffer {
  const memory = new SharedArrayBuffer(bytes.length);
  new Uint8Array(memory).set(bytes);
  return memory;
}

export function codeOf({ code }: Order, uploads: string): Code {
  const bytesOf = (upload: string): SharedArrayBuffer => shared(readFileSync(join(uploads, upload)));
  const broadcasts = code.broadcasts.map(({ id, upload }) => ({ id, bytes: bytesOf(upload) }));
  return { id: code.id, classes: code.classes, bytes: bytesOf(code.upload), broadcasts, process: { argv: code.argv } };
}

/** The task as a local scheduler would have given it: each partition's data is on this machine. */
export function delivered({ task, deliveries }: OrderedTask, code: Code, inbox: Inbox, uploads: string): Task {
  const lineage = task.lineage.map(keptOnDisk);
  for (const delivery of deliveries) {
    const part = lineage[delivery.target];
    part.data = dataOf(delivery, part.data, inbox, uploads);
  }
  return { ...task, code, lineage };
}

/** Whether a cached partition stays in memory is for Spark to decide, so here it must not be dropped for its size. */
function keptOnDisk(part: Partition): Partition {
  const { work } = part;
  return { ...part, work: work.kind === 'cache' ? { ...work, request: { ...work.request, disk: true } } : work };
}

function dataOf(delivery: Delivery, data: unknown, inbox: Inbox, uploads: string): unknown {
  switch (delivery.as) {
    case 'shuffle':
      return inbox.get(delivery).map(blockIn);
    case 'cached':
      return blockIn(inbox.whole(delivery));
    case 'records': {
      const { upload, offset, length } = delivery;
      const memory = shared(readAt(join(uploads, upload), offset, length));
      return { ...(data as object), memory, frames: [0, length, 0] };
    }
    case 'file': {
      const files = data as Split[];
      return files.with(delivery.at, inCopy(files[delivery.at], inbox.whole(delivery)));
    }
  }
}

/** The copy's size is known only now: Spark has unpacked the file, or begun and ended the block at a line. */
function inCopy(split: Split, copy: Payload): Split {
  // Spark ends the last line with one byte, which in UTF-16 is half a character.
  const size = split.encoding?.startsWith('utf-16') ? copy.size - (copy.size % 2) : copy.size;
  const end = split.end < split.size ? Math.min(split.end, size) : size;
  return { ...split, path: copy.file, size, start: Math.min(split.start, size), end };
}
