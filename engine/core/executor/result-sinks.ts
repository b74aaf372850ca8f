import { closeSync, openSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { renamePatiently } from '../../io/commit.js';
import { objectFormat } from '../../io/object-file.js';
import { Lines, partName, textFormat } from '../../io/part-file.js';
import { ByteWriter } from '../../values/codec/byte-writer.js';
import { resultTooLarge, writeFailure } from '../../values/errors.js';
import { batchesOf, forEachRecord, type Records } from './records.js';
import type { Runtime } from './runtime.js';
import type { Collected } from './task.js';
import type { ResultSink } from './work.js';

const FRAME = 1024 * 1024;
/** Each record also takes a slot in the driver's array. */
const SLOT = 8;

export async function collect(records: Records, { task, workspace, metrics }: Runtime): Promise<Collected> {
  const out = new ByteWriter();
  const collected: Collected = { frames: [], size: 0 };
  let count = 0;
  const flush = (): void => {
    collected.frames.push(new Uint8Array(out.written()));
    collected.size += out.length;
    out.length = 0;
    if (collected.size > task.settings.largestResult) throw resultTooLarge(task.settings.largestResult);
  };
  const add = (record: unknown): void => {
    workspace.encoder.encode(record, out);
    collected.size += SLOT;
    if (out.length >= FRAME) flush();
    count++;
  };
  if (task.limit === Number.POSITIVE_INFINITY) {
    await forEachRecord(records, add);
  } else {
    all: for await (const batch of batchesOf(records)) {
      for (const record of batch) {
        add(record);
        if (count >= task.limit) break all;
      }
    }
  }
  flush();
  metrics.output = { records: count, bytes: collected.size - count * SLOT };
  return collected;
}

export async function discard(records: Records): Promise<undefined> {
  await forEachRecord(records, () => {});
}

/** Writes one part file. It gets its name only when it is complete, so a failed attempt leaves nothing that counts. */
export async function save(
  records: Records,
  sink: ResultSink & { kind: 'save' },
  runtime: Runtime,
): Promise<undefined> {
  const { task, workspace } = runtime;
  const { output } = runtime.metrics;
  const onDisk = <T>(operation: () => T): T => {
    try {
      return operation();
    } catch (error) {
      throw writeFailure(error, dirname(sink.directory));
    }
  };
  const unfinished = join(sink.directory, `.attempt-${task.attemptId}`);
  const descriptor = onDisk(() => openSync(unfinished, 'wx'));
  try {
    // Each batch is a gzip member of its own. Members in a row are one valid gzip file.
    const write = (bytes: Uint8Array): void => {
      const stored = sink.format === 'gzip' ? gzipSync(bytes) : bytes;
      output.bytes += stored.length;
      onDisk(() => writeFileSync(descriptor, stored));
    };
    const format = sink.format === 'objects' ? objectFormat(workspace.encoder, write) : textFormat(write);
    await forEachRecord(records, (record) => {
      output.records += record instanceof Lines ? record.count : 1;
      format.add(record);
    });
    format.finish();
  } finally {
    onDisk(() => closeSync(descriptor));
  }
  const name = partName(task.partition, sink.format === 'gzip' ? '.gz' : '');
  await renamePatiently(unfinished, join(sink.directory, name)).catch((error) => {
    throw writeFailure(error, dirname(sink.directory));
  });
}
