import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { getSystemErrorMap } from 'node:util';
import { KindlingError, SparkContext } from 'kindling-rdd';

const { commit, localPath, OutputKeptError, realPath } = SparkContext.io;

export type Destination = (chunks: Iterable<string>) => Promise<void>;

function cannotWrite(where: string, error: unknown): unknown {
  const description = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return description ? new KindlingError(`Cannot write to ${where}: ${description}.`, { cause: error }) : error;
}

export function toStream(stream: Writable): Destination {
  return async (chunks) => {
    for (const chunk of chunks) {
      const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => stream.write(chunk, done));
      // The reader has seen enough, as `head` does.
      if (error?.code === 'EPIPE') return;
      if (error) throw cannotWrite('standard output', error);
    }
  };
}

/** Checks at once what can be checked, so that a long job does not end in a mistyped path. */
export function toFile(path: string): Destination {
  let write: Destination;
  try {
    write = chooseWriter(path);
  } catch (error) {
    throw cannotWrite(path, error);
  }
  return async (chunks) => {
    try {
      await write(chunks);
    } catch (error) {
      throw cannotWrite(path, error);
    }
  };
}

function chooseWriter(given: string): Destination {
  const path = localPath(given);
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory() || given.endsWith('/')) {
    throw new KindlingError(`Cannot write to ${given}: it is a directory. Name a file.`);
  }
  if (existing) fs.accessSync(path, fs.constants.W_OK);
  // A device or a named pipe must be written to, not replaced.
  if (existing && !existing.isFile()) return async (chunks) => writeChunks(fs.openSync(path, 'w'), chunks);

  const target = realPath(path);
  fs.accessSync(dirname(target), fs.constants.W_OK);
  return (chunks) => replaceFile(target, chunks, existing?.mode);
}

async function replaceFile(path: string, chunks: Iterable<string>, mode?: number): Promise<void> {
  // The dot hides the partial file from a job that reads this directory.
  const partial = join(dirname(path), `.${basename(path)}.${process.pid}-${Date.now()}.partial`);
  const descriptor = fs.openSync(partial, 'wx', mode);
  try {
    writeChunks(descriptor, chunks);
    await commit(partial, path);
  } catch (error) {
    if (!(error instanceof OutputKeptError)) fs.rmSync(partial, { force: true });
    throw error;
  }
}

function writeChunks(descriptor: number, chunks: Iterable<string>): void {
  try {
    for (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
  } finally {
    fs.closeSync(descriptor);
  }
}
