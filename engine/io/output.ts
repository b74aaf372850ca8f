import { lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { KindlingError, writeFailure } from '../values/errors.js';
import { commit, OutputKeptError, syncDirectory } from './commit.js';
import { ownedName } from './owner.js';
import type { TempDirectory } from './temp-directory.js';

/** A directory of part files. They are written beside it, and it appears in one rename once all are complete. */
export class Output {
  readonly staging: string;

  constructor(
    private readonly path: string,
    private readonly temp: TempDirectory,
    private readonly durable: boolean,
  ) {
    this.staging = join(dirname(path), `.${ownedName()}`);
  }

  async write(writeParts: () => Promise<unknown>): Promise<void> {
    try {
      this.refuseExisting();
      this.temp.adopt(this.staging);
      const created = mkdirSync(this.staging, { recursive: true });
      await writeParts();
      for (const name of readdirSync(this.staging)) if (name.startsWith('.')) rmSync(join(this.staging, name));
      writeFileSync(join(this.staging, '_SUCCESS'), '');
      await commit(this.staging, this.path, { durable: this.durable, check: () => this.refuseExisting() });
      if (this.durable && created) await syncParents(dirname(this.path), created);
    } catch (error) {
      if (error instanceof OutputKeptError) throw error;
      if (exists(this.staging)) rmSync(this.staging, { recursive: true, force: true, maxRetries: 3 });
      throw (error as NodeJS.ErrnoException).syscall ? writeFailure(error, this.path) : error;
    } finally {
      if (this.temp.exists) this.temp.disown(this.staging);
    }
  }

  private refuseExisting(): void {
    if (exists(this.path)) {
      throw new KindlingError(`Output path ${this.path} already exists. Remove it, or save somewhere else.`);
    }
  }
}

/** A directory that was made for the output lasts only once its own parent is synced. */
async function syncParents(directory: string, firstCreated: string): Promise<void> {
  for (let at = directory; at.length >= firstCreated.length && at !== dirname(at); at = dirname(at)) {
    await syncDirectory(dirname(at));
  }
}

function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}
