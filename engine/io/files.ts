import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeFailure } from '../values/errors.js';
import type { Listing } from './find-files.js';
import { identify } from './identity.js';
import { unreadable } from './input-error.js';
import { listFiles } from './listed-files.js';
import { Output } from './output.js';
import { partName } from './part-file.js';
import { localPath } from './paths/names.js';
import type { InputFile, Split } from './splits.js';
import type { TempDirectory } from './temp-directory.js';
import { type TextRequest, textHeads, textSplits } from './text-files.js';
import type { TextHead } from './text-options.js';

export type PartKind = 'text' | 'gzip' | 'objects';

/** Where a job saves its partitions. */
export interface Destination {
  /** For the job's sink. */
  directory: string;
  /** `writeParts` runs the job, which has `count` partitions. Nothing appears unless it succeeds. */
  write(count: number, writeParts: () => Promise<unknown>): Promise<void>;
  /** Once it is written: what each partition reads to get its records back. */
  parts(count: number): InputFile[][];
}

/** The driver's view of files: those of this machine, or those that a cluster can reach. */
export interface Files {
  /** Files that are to be read whole. */
  list(listing: Listing): InputFile[];
  /** The splits of each partition. */
  textSplits(request: TextRequest, minPartitions: number): Split[][];
  textHeads(request: TextRequest): Promise<TextHead[]>;
  /** Gives the full path of a new directory inside `parent`. */
  directoryIn(parent: string, name: string): string;
  destination(path: string, kind: PartKind): Destination;
  /** For objects that last until nothing holds their `parts` any more. */
  temporaryDestination(name: string): Destination;
}

const unheld = new FinalizationRegistry<string>((path) => rmSync(path, { recursive: true, force: true }));

function written(path: string): InputFile {
  const found = identify(path);
  if (!found) throw unreadable(path, 'it was removed as soon as it was written.');
  return found.file;
}

export class LocalFiles implements Files {
  constructor(
    private readonly temp: TempDirectory,
    private readonly threads: number,
    private readonly memory: number,
  ) {}

  readonly list = listFiles;
  readonly textHeads = textHeads;

  textSplits(request: TextRequest, minPartitions: number): Split[][] {
    return textSplits(request, minPartitions, this.threads, this.memory);
  }

  directoryIn(parent: string, name: string): string {
    const path = join(localPath(parent, process.cwd()), name);
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      throw writeFailure(error, parent);
    }
    return path;
  }

  destination(given: string): Destination {
    return this.outputTo(localPath(given, process.cwd()), true);
  }

  private outputTo(path: string, durable: boolean): Destination {
    const output = new Output(path, this.temp, durable);
    return {
      directory: output.staging,
      write: (_, writeParts) => output.write(writeParts),
      parts: (count) => Array.from({ length: count }, (_, part) => [written(join(path, partName(part)))]),
    };
  }

  temporaryDestination(name: string): Destination {
    const path = join(this.temp.path, name);
    const destination = this.outputTo(path, false);
    const parts = (count: number): InputFile[][] => {
      const files = destination.parts(count);
      unheld.register(files, path);
      return files;
    };
    return { ...destination, parts };
  }
}
