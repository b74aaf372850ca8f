import { randomUUID } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SparkContext } from 'kindling-rdd';
import type { Database } from '../duckdb/database.js';
import { SqlError } from '../errors.js';
import { checkOverwritable } from './overwriting.js';

export type SaveMode = 'error' | 'errorifexists' | 'overwrite' | 'append' | 'ignore';

const { commit, OutputKeptError, renamePatiently } = SparkContext.io;

/** A broken link is in the way too. */
function isTaken(path: string): boolean {
  return existsSync(join(dirname(path), '/')) && lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/**
 * Has `write` make one part file beside `directory`, and moves it in by a rename. A write that fails leaves the
 * directory as it was, and a query may read the directory that it overwrites.
 */
export async function save(
  directory: string,
  mode: SaveMode,
  extension: string,
  database: Database,
  write: (path: string) => Promise<unknown>,
): Promise<void> {
  const check = (): void => {
    if (!isTaken(directory)) return;
    if (mode.startsWith('error'))
      throw new SqlError(`${directory} already exists. Use mode('overwrite') or mode('append').`);
    if (mode === 'append' && !statSync(directory, { throwIfNoEntry: false })?.isDirectory())
      throw new SqlError(`Cannot append to ${directory}, which is a file.`);
    if (mode === 'overwrite') checkOverwritable(directory, database.sc.engine.temp.path);
  };
  if (mode === 'ignore' && isTaken(directory)) return;
  check();
  const id = randomUUID();
  const [staging, disown] = database.adopt(join(dirname(directory), `.${id}`));
  const [fresh, old, part] = [join(staging, 'new'), join(staging, 'old'), `part-00000-${id}.${extension}`];
  let isKept = false;
  try {
    mkdirSync(fresh, { recursive: true });
    await write(join(fresh, part));
    writeFileSync(join(fresh, '_SUCCESS'), '');
    check();
    if (!isTaken(directory)) await commit(fresh, directory);
    else if (mode === 'append') await commit(join(fresh, part), join(directory, part));
    else if (mode === 'overwrite') {
      // The wait for the disk comes first, so that the directory is missing only for a moment.
      const synced = join(staging, 'synced');
      await commit(fresh, synced);
      // A process that is killed between the two renames must lose neither the old files nor the new.
      disown();
      await swap(synced, directory, old);
    }
  } catch (cause) {
    isKept = cause instanceof OutputKeptError || existsSync(old);
    throw cause instanceof Error && 'syscall' in cause
      ? new SqlError(`Cannot write ${directory}: ${cause.message}`, { cause })
      : cause;
  } finally {
    if (!isKept && existsSync(staging)) rmSync(staging, { recursive: true, maxRetries: 3 });
    disown();
  }
}

async function swap(fresh: string, directory: string, old: string): Promise<void> {
  await renamePatiently(directory, old).catch((cause) => {
    throw new OutputKeptError(fresh, directory, cause);
  });
  try {
    await commit(fresh, directory);
  } catch (error) {
    await renamePatiently(old, directory).catch((cause) => {
      throw new SqlError(`${(error as Error).message} What the directory held before is in ${old}.`, { cause });
    });
    throw error;
  }
}
