/** Standard input and pipes can be read only once, and only in order. Tasks read a copy instead. */
import { closeSync, existsSync, mkdirSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { writeFailure } from '../values/errors.js';
import { attempt, STDIN, unreadable } from './input-error.js';
import type { LineLimit } from './line-limit.js';
import { ownedName } from './owner.js';
import { pause } from './pause.js';
import type { InputFile } from './splits.js';

const BLOCK = 256 * 1024;
const PAUSE_MS = 2;
const GZIP_START = 0x1f;

/** The shell's `<(...)`, like standard input, has nothing more to give once it has been read. */
const BY_DESCRIPTOR = /^\/(?:dev|proc\/[^/]+)\/fd\/\d+$/;

/** Where streams are copied to. */
export interface CopyPlaces {
  /** For the copies that last as long as the process. */
  localDirectory: string;
  /** The directory that goes when the context stops. With it, the context has its own copy of each named pipe. */
  contextDirectory?: string;
  /** Given if the stream is to be read as lines, so that the copying stops at one that is too long. */
  limitFor?(name: string): LineLimit;
}

/** A failure is kept too, since a second try would get only the rest of the stream. */
const copies = new Map<string, InputFile | Error>();

/** Reads the stream to its end, the first time that the process asks for it, or for a named pipe the context. */
export function copyOfStream(name: string, places: CopyPlaces): InputFile {
  if (name === STDIN && isatty(0)) {
    throw unreadable(name, 'it is a terminal. Pipe the text in, or name a file instead of `-`.');
  }
  const contextDirectory = name === STDIN || BY_DESCRIPTOR.test(name) ? undefined : places.contextDirectory;
  const key = `${contextDirectory}\0${name}`;
  let copy = copies.get(key);
  if (!copy) {
    const input = name === STDIN ? 0 : attempt(name, () => openSync(name, 'r'));
    try {
      copy = copyToEnd(input, name, { ...places, contextDirectory });
    } catch (error) {
      copy = error as Error;
    }
    if (name !== STDIN) closeSync(input);
    copies.set(key, copy);
  }
  if (copy instanceof Error) throw copy;
  return copy;
}

/** For a file that is made as it is read, like those in /proc. */
export function copyOfFile(path: string, places: CopyPlaces): InputFile {
  const input = attempt(path, () => openSync(path, 'r'));
  try {
    return copyToEnd(input, path, places);
  } finally {
    closeSync(input);
  }
}

function copyToEnd(input: number, name: string, places: CopyPlaces): InputFile {
  const { localDirectory, contextDirectory } = places;
  const onDisk = <T>(operation: () => T): T => {
    try {
      return operation();
    } catch (error) {
      throw writeFailure(error, localDirectory, 'Temporary files go where spark.local.dir says.');
    }
  };
  const lasting = contextDirectory === undefined;
  const { path, descriptor } = onDisk(() =>
    lasting ? createLasting(localDirectory) : create(contextDirectory, 0o700),
  );
  const buffer = Buffer.allocUnsafe(BLOCK);
  let limit = places.limitFor?.(name);
  try {
    for (let size = 0; ; ) {
      const count = attempt(name, () => readSome(input, buffer));
      if (count === 0) return { path, size, name, lasting };
      if (size === 0 && buffer[0] === GZIP_START) limit = undefined;
      limit?.add(buffer.subarray(0, count));
      onDisk(() => writeFileSync(descriptor, buffer.subarray(0, count)));
      size += count;
    }
  } finally {
    if (!lasting) closeSync(descriptor);
  }
}

function create(directory: string, mode?: number): { path: string; descriptor: number } {
  const path = join(directory, ownedName());
  mkdirSync(directory, { recursive: true, mode });
  return { path, descriptor: openSync(path, 'wx+', 0o600) };
}

/** A file that goes when the process ends. */
function createLasting(directory: string): { path: string; descriptor: number } {
  const { path, descriptor } = create(directory);
  const byDescriptor = `/dev/fd/${descriptor}`;
  if (existsSync(byDescriptor)) {
    // A file that is open but has no name is removed by the system, however the process ends.
    rmSync(path);
    return { path: byDescriptor, descriptor };
  }
  process.once('exit', () => {
    closeSync(descriptor);
    rmSync(path, { force: true });
  });
  return { path, descriptor };
}

function readSome(input: number, buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(input, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows reports the end of a pipe as an error.
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN' && code !== 'EINTR') throw error;
      // Once anything has touched process.stdin, a read no longer waits by itself.
      pause(PAUSE_MS);
    }
  }
}
