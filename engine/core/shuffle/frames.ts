import { closeSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { ByteReader } from '../../values/codec/byte-reader.js';
import { SLACK } from '../../values/codec/byte-writer.js';
import type { Block, Storage } from './block.js';
import { ownPlace, type Place } from './shared-memory.js';
import type { Workspace } from './workspace.js';

/** A block is missing or fails its checksum. The scheduler answers by computing it again. */
export class BlockLostError extends Error {
  constructor(
    readonly file: string,
    problem: string,
  ) {
    super(`The temporary file ${file} ${problem}.`);
  }
}

/** Collects frames in memory, and moves them to a file once they pass a limit. */
export class FrameWriter {
  size = 0;
  private pending: Uint8Array[] = [];
  private target: { file: string; descriptor: number } | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly memoryLimit: number,
  ) {}

  /** Whether this many more bytes would still stay in memory. */
  hasRoomFor(length: number): boolean {
    return this.size + length <= this.memoryLimit;
  }

  /** Adds the frame's place to `frames`. */
  write(frame: Uint8Array, frames: number[]): void {
    frames.push(this.size, frame.length, crc32(frame));
    this.append(frame, false);
  }

  /** A frame that `stays` as it is until `finish` need not be copied meanwhile. */
  append(frame: Uint8Array, stays: boolean): void {
    const fits = this.hasRoomFor(frame.length);
    this.size += frame.length;
    if (fits) {
      this.pending.push(stays ? frame : new Uint8Array(frame));
      return;
    }
    this.target ??= this.workspace.createFile();
    for (const bytes of [...this.pending, frame]) this.workspace.write(this.target.descriptor, bytes);
    this.pending = [];
  }

  /** `place` is asked only if the frames are still in memory. */
  finish(place: (size: number) => Place = ownPlace): Storage {
    if (this.target) {
      this.workspace.closeFile(this.target.file);
      return { file: this.target.file, size: this.size };
    }
    const { memory, start } = place(this.size);
    const bytes = Buffer.from(memory);
    let at = start;
    for (const frame of this.pending.splice(0)) {
      // `set` copies into shared memory by the word or the byte, which takes several times as long.
      if (frame.length > 0) bytes.fill(frame, at, at + frame.length);
      at += frame.length;
    }
    return { memory, size: this.size };
  }
}

/** Whole rows or values, from `start` to `end` of `input`. It is good until the next frame is read. */
export interface Frame {
  input: ByteReader;
  start: number;
  end: number;
  block: Block;
}

/** No file stays open between frames, so any number of blocks can be read side by side, or left unfinished. */
export function* readFrames(blocks: Iterable<Block>): Generator<Frame> {
  let buffer = new ByteReader(new Uint8Array(0));
  for (const block of blocks) {
    const { memory, file, frames } = block;
    for (let i = 0; i < frames.length; i += 3) {
      const offset = frames[i];
      // The checksums make these doubles, and V8 would carry that on into every loop over the frame.
      const length = frames[i + 1] | 0;
      if (memory) {
        const input = new ByteReader(
          new Uint8Array(memory, offset, Math.min(length + SLACK, memory.byteLength - offset)),
        );
        yield { input, start: 0, end: length, block };
        continue;
      }
      if (buffer.bytes.length < length + SLACK) buffer = new ByteReader(Buffer.allocUnsafeSlow(length + 1024));
      readChecked(file as string, offset, buffer.bytes.subarray(0, length), frames[i + 2]);
      yield { input: buffer, start: 0, end: length, block };
    }
  }
}

function readChecked(file: string, offset: number, into: Buffer, checksum: number): void {
  let descriptor: number | undefined;
  let length: number;
  try {
    descriptor = openSync(file, 'r');
    length = readSync(descriptor, into, 0, into.length, offset);
  } catch (error) {
    throw new BlockLostError(file, `cannot be read (${(error as NodeJS.ErrnoException).code})`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (length < into.length || crc32(into) !== checksum) throw new BlockLostError(file, 'is damaged');
}
