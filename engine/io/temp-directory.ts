import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { lstat, readdir, readFile, rm } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { writeFailure } from '../values/errors.js';
import { isAbandoned, ownedName } from './owner.js';

const NOTE = 'output-';
const FORCE = { recursive: true, force: true, maxRetries: 3 };

/** Who wants to know when this thread first makes a directory. */
const watchers = new Map<string, (path: string) => void>();

export function makeTempDirectory(path: string): void {
  watchers.get(path)?.(path);
  watchers.delete(path);
  mkdirSync(path, { recursive: true, mode: 0o700 });
}

/** A context's private directory. It is made by whoever first needs it, so a small job never touches the disk. */
export class TempDirectory {
  readonly path: string;
  private readonly adopted = new Set<string>();

  constructor(private readonly parent: string) {
    this.path = resolve(parent, ownedName());
  }

  get exists(): boolean {
    return existsSync(this.path);
  }

  whenMade(watcher: (path: string) => void): void {
    watchers.set(this.path, watcher);
  }

  make(): void {
    makeTempDirectory(this.path);
  }

  /** Makes an unfinished output elsewhere go when this directory goes, even if a later run has to do it. */
  adopt(directory: string): void {
    try {
      this.make();
      writeFileSync(this.noteFor(directory), directory);
    } catch (error) {
      throw writeFailure(error, this.parent, 'Temporary files go where spark.local.dir says.');
    }
    this.adopted.add(directory);
  }

  disown(directory: string): void {
    this.adopted.delete(directory);
    rmSync(this.noteFor(directory), FORCE);
  }

  removeStartingWith(prefix: string): void {
    if (!this.exists) return;
    for (const name of readdirSync(this.path)) if (name.startsWith(prefix)) rmSync(join(this.path, name), FORCE);
  }

  remove(): void {
    watchers.delete(this.path);
    for (const directory of [...this.adopted, this.path]) if (existsSync(directory)) rmSync(directory, FORCE);
  }

  /** Removes what killed runs of the same user left behind. It is a courtesy, so it never fails. */
  async sweep(): Promise<void> {
    const names = await readdir(this.parent).catch(() => []);
    const abandoned = names.filter((name) => name.startsWith('kindling-') && isAbandoned(name));
    await Promise.allSettled(abandoned.map((name) => removeAbandoned(join(this.parent, name))));
  }

  private noteFor(directory: string): string {
    return join(this.path, NOTE + basename(directory));
  }
}

export async function removeAbandoned(path: string, isLeftOver = isAbandoned): Promise<void> {
  const stats = await lstat(path);
  if (!stats.isDirectory() || (process.getuid && stats.uid !== process.getuid())) return;
  for (const name of await readdir(path)) {
    const output = name.startsWith(NOTE) ? await readFile(join(path, name), 'utf8') : '';
    if (output && isLeftOver(output)) await rm(output, FORCE);
  }
  await rm(path, FORCE);
}
