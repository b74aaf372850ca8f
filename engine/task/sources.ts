import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { attempt } from '../io/find-files.js';
import { readFixedLength } from '../io/fixed-length.js';
import { gunzip } from '../io/gunzip.js';
import { readObjectFile } from '../io/object-file.js';
import { isGzip, type Split } from '../io/splits.js';
import { TextReader } from '../io/text-reader.js';
import type { Work } from '../plan/plan.js';
import { readSpool } from '../shuffle/spool.js';
import type { Block } from '../values/block.js';
import { Batches, type Records } from './records.js';
import type { Runtime } from './runtime.js';

export function readSource({ format }: Work & { kind: 'source' }, data: unknown, runtime: Runtime): Records {
  const { decoder } = runtime.workspace;
  switch (format) {
    case 'text':
      return readText(data as Split[], runtime, (reader) => reader.lines());
    case 'wholeText':
      return readWhole(data as string[], (path) => textIn(path).replace(/^\ufeff/, ''));
    case 'binary':
      return readWhole(data as string[], (path) => readFileSync(path));
    case 'fixedLength':
      return readFixedLength(...(data as Parameters<typeof readFixedLength>));
    case 'objects':
      return readObjectFile(data as string, decoder);
    case 'block':
      return readSpool(data as Block, decoder);
  }
}

/** The records that `read` makes of each split in turn. */
export function readText(splits: Split[], runtime: Runtime, read: (reader: TextReader) => Iterable<unknown>): Records {
  const open = (split: Split, name?: string): Iterable<unknown> => {
    const reader = new TextReader(split, runtime.task.settings.longestLine, name);
    reader.onChunk = () => {
      runtime.reader = reader;
    };
    current = reader;
    return read(reader);
  };
  let current: TextReader | undefined;
  runtime.closers.push(() => current?.close());

  function* plain(): Generator<unknown> {
    for (const split of splits) yield* open(split);
  }
  async function* mixed(): AsyncGenerator<Iterable<unknown>> {
    for (const split of splits) {
      if (!isGzip(split.path) || split.size === 0) {
        yield open(split);
        continue;
      }
      // Node can only inflate a stream asynchronously, and records are read synchronously.
      const { file, descriptor } = runtime.workspace.createFile();
      const size = await gunzip(split.path, (bytes) => runtime.workspace.write(descriptor, bytes));
      yield open({ path: file, start: 0, end: size, size }, split.path);
      if ((current as TextReader | undefined)?.lineStart === -1) runtime.workspace.removeFile(file);
    }
  }
  if (splits.some((split) => isGzip(split.path))) return new Batches(mixed());
  return splits.length === 1 ? { [Symbol.iterator]: () => open(splits[0])[Symbol.iterator]() } : plain();
}

/** For inputs that are read side by side: each knows its own line while it is read, and what they make has none. */
export function* withOwnReader(records: Iterable<unknown>, runtime: Runtime): Generator<unknown> {
  for (const record of records) {
    const { reader } = runtime;
    runtime.reader = undefined;
    yield record;
    runtime.reader = reader;
  }
}

function* readWhole(paths: string[], read: (path: string) => unknown): Generator<unknown> {
  for (const path of paths) yield [path, attempt(path, () => read(path))];
}

function textIn(path: string): string {
  return isGzip(path) ? gunzipSync(readFileSync(path)).toString() : readFileSync(path, 'utf8');
}
