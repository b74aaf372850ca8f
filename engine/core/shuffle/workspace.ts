import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { makeTempDirectory } from '../../io/temp-directory.js';
import type { ClassTable } from '../../values/classes.js';
import { Decoder } from '../../values/codec/decoder.js';
import { Encoder } from '../../values/codec/encoder.js';
import { writeFailure } from '../../values/errors.js';
import { Memory } from './memory.js';

/** The memory, temporary files and codec of one task. */
export class Workspace {
  readonly memory: Memory;
  readonly encoder: Encoder;
  readonly decoder: Decoder;
  /** Bytes that went to disk because they did not fit in memory. */
  spilled = 0;
  private readonly descriptors = new Map<string, number>();
  private readonly files = new Set<string>();
  private filesMade = 0;

  constructor(
    /** How the path of each temporary file starts. */
    private readonly prefix: string,
    readonly allowance: number,
    readonly classes: ClassTable,
    /** The id of the task's stage. */
    readonly stage?: number,
  ) {
    this.memory = new Memory(allowance);
    this.encoder = new Encoder(classes);
    this.decoder = new Decoder(classes);
  }

  /** Opens a new file for writing. Unless it is kept, it goes when the task ends. */
  createFile(): { file: string; descriptor: number } {
    const file = `${this.prefix}${this.filesMade++}`;
    const descriptor = this.onDisk(() => {
      makeTempDirectory(dirname(file));
      return openSync(file, 'wx', 0o600);
    });
    this.files.add(file);
    this.descriptors.set(file, descriptor);
    return { file, descriptor };
  }

  write(descriptor: number, bytes: Uint8Array): void {
    this.onDisk(() => writeFileSync(descriptor, bytes));
  }

  closeFile(file: string): void {
    const descriptor = this.descriptors.get(file);
    if (this.descriptors.delete(file)) closeSync(descriptor as number);
  }

  keepFile(file: string | undefined): void {
    if (file) this.files.delete(file);
  }

  removeFile(file: string | undefined): void {
    if (!file) return;
    this.closeFile(file);
    this.files.delete(file);
    rmSync(file, { force: true });
  }

  close(): void {
    this.memory.close();
    for (const file of this.files) this.removeFile(file);
  }

  private onDisk<T>(operation: () => T): T {
    try {
      return operation();
    } catch (error) {
      throw writeFailure(error, dirname(dirname(this.prefix)), 'Temporary files go where spark.local.dir says.');
    }
  }
}
