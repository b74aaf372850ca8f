import { lstatSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { KindlingError, writeFailure } from '../values/errors.js';
import { ownedName } from './owner.js';
import type { TempDirectory } from './temp-directory.js';

/** A directory of part files. They are written beside it, and it appears in one rename once all are complete. */
export class Output {
  readonly staging: string;

  constructor(
    private readonly path: string,
    private readonly temp: TempDirectory,
  ) {
    this.staging = join(dirname(path), `.${ownedName()}`);
  }

  async write(writeParts: () => Promise<unknown>): Promise<void> {
    try {
      this.refuseExisting();
      this.temp.adopt(this.staging);
      mkdirSync(this.staging, { recursive: true });
      await writeParts();
      for (const name of readdirSync(this.staging)) if (name.startsWith('.')) rmSync(join(this.staging, name));
      writeFileSync(join(this.staging, '_SUCCESS'), '');
      this.refuseExisting();
      renameSync(this.staging, this.path);
    } catch (error) {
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

function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}
