import { detectText } from '../../io/detect/detect.js';
import { confirmed } from '../../io/examine.js';
import { type FixedLengthSplit, readFixedLength } from '../../io/fixed-length.js';
import { gunzip } from '../../io/gunzip.js';
import { samplesOf } from '../../io/identity.js';
import { LineLimit } from '../../io/line-limit.js';
import { readObjectFile } from '../../io/object-file.js';
import { type InputFile, nameOf, type Split } from '../../io/splits.js';
import { TextReader } from '../../io/text-reader.js';
import { wholeBytes, wholeText } from '../../io/whole-files.js';
import type { Block } from '../shuffle/block.js';
import { readSpool } from '../shuffle/spool.js';
import { Batches, type Records } from './records.js';
import type { Runtime } from './runtime.js';
import type { Work } from './work.js';

/** The chunks whose replacements a task has counted. It can read a split twice, as in `rdd.zip(rdd)`. */
const countedChunks = new WeakMap<Runtime, Set<string>>();

export function readSource({ format }: Work & { kind: 'source' }, data: unknown, runtime: Runtime): Records {
  const { decoder } = runtime.workspace;
  const consumed = (bytes: number): void => runtime.countInput(bytes);
  switch (format) {
    case 'text':
      return readText(data as Split[], runtime, (reader) => reader.lines());
    case 'wholeText':
      return new Batches(readWholeTexts(data as InputFile[], runtime));
    case 'binary':
      return readBinaries(data as InputFile[], runtime);
    case 'fixedLength':
      return readFixedLength(data as FixedLengthSplit[], consumed);
    case 'objects': {
      const records = readObjectFile((data as InputFile[])[0], decoder, consumed);
      runtime.closers.push(() => records.return(undefined));
      return records;
    }
    case 'block':
      return readSpool(data as Block, decoder);
  }
}

/** The records that `read` makes of each split in turn. */
export function readText(splits: Split[], runtime: Runtime, read: (reader: TextReader) => Iterable<unknown>): Records {
  const open = (split: Split, countsInput = true): Iterable<unknown> => {
    const name = nameOf(split);
    const reader = new TextReader(split, runtime.task.settings.longestLine, {
      advanced(bytes) {
        runtime.reader = reader;
        if (countsInput) runtime.countInput(bytes);
      },
      replaced: (count, offset) => countReplaced(name, offset, count, runtime),
      detected: (encoding) => runtime.detected.set(name, encoding),
    });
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
      if (!split.gzip) {
        yield open(split);
        continue;
      }
      const copy = await unpack(split, runtime);
      yield open(copy, false);
      if ((current as TextReader | undefined)?.lineStart === -1) runtime.workspace.removeFile(copy.path);
    }
  }
  if (splits.some((split) => split.gzip)) return new Batches(mixed());
  return splits.length === 1 ? { [Symbol.iterator]: () => open(splits[0])[Symbol.iterator]() } : plain();
}

/** Node can only inflate a stream asynchronously, and records are read synchronously, so they come from a copy. */
async function unpack(split: Split, runtime: Runtime): Promise<Split> {
  const { file: path, descriptor } = runtime.workspace.createFile();
  const limit = new LineLimit(nameOf(split), runtime.task.settings.longestLine, split.encoding);
  let size = 0;
  for await (const bytes of gunzip(split, (stored) => runtime.countInput(stored))) {
    limit.add(bytes);
    runtime.workspace.write(descriptor, bytes);
    size += bytes.length;
  }
  const copy = { path, size, name: nameOf(split) };
  const { encoding, guessed } = confirmed(copy, detectText(copy.name, size, samplesOf(copy), split.encoding));
  if (guessed) runtime.detected.set(copy.name, encoding);
  return { ...copy, encoding, start: 0, end: size };
}

function countReplaced(file: string, offset: number, count: number, runtime: Runtime): void {
  const counted = countedChunks.get(runtime) ?? new Set();
  const chunk = `${offset} ${file}`;
  if (counted.has(chunk)) return;
  countedChunks.set(runtime, counted.add(chunk));
  runtime.replaced.set(file, (runtime.replaced.get(file) ?? 0) + count);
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

async function* readWholeTexts(files: InputFile[], runtime: Runtime): AsyncGenerator<unknown[]> {
  for (const file of files) {
    const name = nameOf(file);
    const { text, replaced, guess } = await wholeText(file);
    runtime.countInput(file.size);
    if (replaced > 0) countReplaced(name, 0, replaced, runtime);
    if (guess) runtime.detected.set(name, guess);
    yield [[name, text]];
  }
}

function* readBinaries(files: InputFile[], runtime: Runtime): Generator<unknown> {
  for (const file of files) {
    runtime.countInput(file.size);
    yield [nameOf(file), wholeBytes(file)];
  }
}
