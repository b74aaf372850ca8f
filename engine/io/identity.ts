/**
 * A path is only where a file was when it was listed: logs get renamed, emptied and compressed. So a listed file is
 * known by its inode and by samples of its bytes, and OpenFile is the one way to read it.
 */
import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { devNull } from 'node:os';
import { crc32 } from 'node:zlib';
import { sampleRanges } from './detect/detect.js';
import { inodeOf, placesOf } from './inodes.js';
import { attempt, type InputError, unreadable } from './input-error.js';
import { pause } from './pause.js';
import { type Identity, type InputFile, nameOf } from './splits.js';

/** What has taken a file's name may be a pipe, and opening that would wait for a writer. */
const READ = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);
/** An append sets the time before the size, so for a moment it looks like a change in place. */
const APPEND_MS = [1, 10, 100];
const TRIES = 3;
const LARGEST_READ = 2 ** 30;

export interface Identified {
  file: InputFile & { identity: Identity };
  /** The bytes of `sampleRanges`. */
  samples: Buffer[];
  /** The file does not hold as many bytes as it claims, like those in /proc. */
  virtual: boolean;
}

/** The file that is at `path` at this moment, or undefined if there is none. */
export function identify(path: string): Identified | undefined {
  return attempt(path, () => {
    const descriptor = openIfThere(path);
    if (descriptor === undefined) return undefined;
    try {
      for (let tries = 1; ; tries++) {
        const stats = fstatSync(descriptor);
        const { size, mtimeMs: modified, birthtimeMs: born } = stats;
        const samples = samplesAt(descriptor, size);
        const asClaimed = size > 0 ? isFull(samples, size) : readSync(descriptor, Buffer.alloc(1), 0, 1, 0) === 0;
        // It may have been emptied, or got its first line, just now.
        if (!asClaimed && tries < TRIES) continue;
        const identity = { inode: inodeOf(stats, descriptor), modified, born, checksum: checksumOf(samples) };
        return { file: { path, size, identity }, samples, virtual: !asClaimed && fstatSync(descriptor).size === size };
      }
    } finally {
      closeSync(descriptor);
    }
  });
}

/** A listed file, under whichever name it has by now. It gives the bytes that were listed, or says why it cannot. */
export class OpenFile {
  /** Where it was found. */
  readonly path: string;
  readonly descriptor: number;
  /** The file as it was when its bytes were last found unchanged. */
  private checked: Stats | undefined;

  /** A file without an identity is a copy of our own, and is taken to be what its path names. */
  constructor(private readonly file: InputFile) {
    const { path, identity } = file;
    [this.path, this.descriptor] = attempt(nameOf(file), () =>
      identity ? this.find(identity) : [path, openSync(path, 'r')],
    );
  }

  /** Fills `target` from this place in the file, as far as the listed size allows, and gives the part that it filled. */
  read(target: Buffer, position: number): Buffer {
    const wanted = target.subarray(0, Math.max(0, this.file.size - position));
    if (wanted.length === 0) return wanted;
    const read = attempt(nameOf(this.file), () => readAt(this.descriptor, wanted, position));
    if (read.length < wanted.length) throw this.lost(SHORTER);
    // Only a look after the read can show that the file was not emptied before it.
    this.check();
    return read;
  }

  /** Throws if the listed bytes have changed. Whoever reads other than by `read` calls this afterwards. */
  check(): void {
    const { identity } = this.file;
    if (!identity || this.file.size === 0) return;
    const change = attempt(nameOf(this.file), () =>
      this.changeIn(this.descriptor, fstatSync(this.descriptor), identity),
    );
    if (change) throw this.lost(change);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private find(identity: Identity): [path: string, descriptor: number] {
    // No bytes were listed, so it does not matter what has become of the file.
    if (this.file.size === 0) return [devNull, openSync(devNull, 'r')];
    let reason = GONE;
    for (const path of placesOf(this.file.path, identity.inode)) {
      const descriptor = openIfThere(path);
      if (descriptor === undefined) continue;
      let change: string | undefined = GONE;
      try {
        change = this.differenceOf(descriptor, identity);
        if (!change) return [path, descriptor];
      } finally {
        if (change) closeSync(descriptor);
      }
      // Under another name, the inode may have gone to a new file, such as the next one that was compressed.
      if (path === this.file.path) reason = change;
    }
    throw this.lost(reason);
  }

  private differenceOf(descriptor: number, identity: Identity): string | undefined {
    const { size } = this.file;
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) return REPLACED;
    if (inodeOf(stats, descriptor) === identity.inode) return this.changeIn(descriptor, stats, identity);
    // Some file systems number their files anew whenever they like. Then the times have to vouch for the samples.
    const isUntouched = stats.size === size && stats.mtimeMs === identity.modified;
    const isAsOld = identity.born > 0 && stats.birthtimeMs === identity.born;
    const mayBeIt = isSampledWhole(size) || isUntouched || isAsOld;
    return mayBeIt && !this.changeIn(descriptor, stats, identity) ? undefined : REPLACED;
  }

  private changeIn(descriptor: number, stats: Stats, identity: Identity): string | undefined {
    const { size } = this.file;
    if (stats.size === this.checked?.size && stats.mtimeMs === this.checked.mtimeMs) return undefined;
    if (stats.size < size) return SHORTER;
    if (stats.size === size && stats.mtimeMs !== identity.modified && !isSampledWhole(size)) {
      if (!grows(descriptor, size)) return WRITTEN;
    }
    if (checksumOf(samplesAt(descriptor, size)) !== identity.checksum) return REWRITTEN;
    this.checked = stats;
    return undefined;
  }

  private lost(reason: string): InputError {
    return unreadable(
      nameOf(this.file),
      `${reason} To read the files as they are now, make the RDD or DataFrame again.`,
    );
  }
}

const ELSEWHERE = 'Log rotation may have compressed or deleted it, or moved it to another directory.';
const GONE = `it has gone since it was listed. ${ELSEWHERE}`;
const REPLACED = `another file has taken its name since it was listed. ${ELSEWHERE}`;
const SHORTER = 'it has become shorter since it was listed, as when a log is rotated by copytruncate or replaced.';
const REWRITTEN = 'its bytes have changed since it was listed, as when a log is rotated by copytruncate or replaced.';
const WRITTEN = 'it has been modified without growing since it was listed, so its bytes may have changed.';

export function withOpen<T>(file: InputFile, use: (open: OpenFile) => T): T {
  const open = new OpenFile(file);
  try {
    return use(open);
  } finally {
    open.close();
  }
}

/** The bytes of `sampleRanges`. */
export function samplesOf(file: InputFile): Buffer[] {
  return withOpen(file, (open) =>
    sampleRanges(file.size).map(([start, end]) => open.read(Buffer.allocUnsafe(end - start), start)),
  );
}

function openIfThere(path: string): number | undefined {
  try {
    return openSync(path, READ);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ESTALE'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

function readAt(descriptor: number, target: Buffer, position: number): Buffer {
  for (let filled = 0; filled < target.length; ) {
    const count = readSync(
      descriptor,
      target,
      filled,
      Math.min(LARGEST_READ, target.length - filled),
      position + filled,
    );
    if (count === 0) return target.subarray(0, filled);
    filled += count;
  }
  return target;
}

function samplesAt(descriptor: number, size: number): Buffer[] {
  return sampleRanges(size).map(([start, end]) => readAt(descriptor, Buffer.allocUnsafe(end - start), start));
}

function isFull(samples: Buffer[], size: number): boolean {
  return sampleRanges(size).every(([start, end], i) => samples[i].length === end - start);
}

function isSampledWhole(size: number): boolean {
  return sampleRanges(size).length === 1;
}

function checksumOf(samples: Buffer[]): number {
  return samples.reduce((checksum, sample) => crc32(sample, checksum), 0);
}

function grows(descriptor: number, size: number): boolean {
  return APPEND_MS.some((ms) => {
    pause(ms);
    return fstatSync(descriptor).size > size;
  });
}
