/** The one way in which finished output gets its name, so that neither a crash nor a failed rename loses it. */
import { existsSync, renameSync } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { KindlingError } from '../values/errors.js';

/** What Windows says while a virus scanner or an indexer holds a file. */
const HELD = ['EPERM', 'EBUSY', 'EACCES'];
const WAITS_MS = [10, 20, 40, 80, 150, 300, 600, 800, 1000];
/** Not every system can sync a directory, or even a file. */
const CANNOT_SYNC = [...HELD, 'EINVAL', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EBADF'];
/** Syncs that wait together share one write of the journal. */
const SYNCS_AT_ONCE = 32;

/** The output is complete, but is still at `kept`. Whoever staged it must leave it there, and disown it. */
export class OutputKeptError extends KindlingError {
  constructor(
    readonly kept: string,
    target: string,
    cause: unknown,
  ) {
    const advice = `The finished output is kept in ${kept}. Rename it yourself.`;
    super(`Cannot write to ${target}: ${(cause as Error).message}. ${advice}`, { cause });
  }
}

export interface CommitOptions {
  /** False for output that is of no use after a crash, and so need not wait for the disk. */
  durable?: boolean;
  /** Runs before each try at the rename, and may throw to call it off. */
  check?(): void;
}

/** Syncs `staged`, a file or a directory of files, renames it to `target`, and syncs the directory that it is then in. */
export async function commit(staged: string, target: string, options: CommitOptions = {}): Promise<void> {
  const { durable = true, check } = options;
  if (durable) await syncAll(staged);
  try {
    await renamePatiently(staged, target, check);
  } catch (error) {
    const { syscall } = error as NodeJS.ErrnoException;
    throw syscall === 'rename' && existsSync(staged) ? new OutputKeptError(staged, target, error) : error;
  }
  if (durable) await syncDirectory(dirname(target));
}

/** Tries for three seconds while something holds either path. */
export async function renamePatiently(from: string, to: string, check?: () => void): Promise<void> {
  for (let tries = 0; ; tries++) {
    check?.();
    try {
      return renameSync(from, to);
    } catch (error) {
      if (tries === WAITS_MS.length || !HELD.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
    await setTimeout(WAITS_MS[tries]);
  }
}

export function syncDirectory(path: string): Promise<void> {
  return sync(path, 'r');
}

async function syncAll(path: string): Promise<void> {
  // Windows syncs only a file that is open for writing.
  if (!(await stat(path)).isDirectory()) return sync(path, 'r+');
  const names = await readdir(path);
  for (let at = 0; at < names.length; at += SYNCS_AT_ONCE) {
    await Promise.all(names.slice(at, at + SYNCS_AT_ONCE).map((name) => syncAll(join(path, name))));
  }
  await syncDirectory(path);
}

async function sync(path: string, flags: string): Promise<void> {
  try {
    const handle = await open(path, flags);
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!CANNOT_SYNC.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}
