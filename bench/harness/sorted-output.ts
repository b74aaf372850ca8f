import { createHash } from 'node:crypto';
import { closeSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Question } from '../protocol.js';

const NEWLINE = 0x0a;
const TAB = 0x09;
const ZERO = 0x30;

/**
 * Stands for the answer of a sort by first field. Lines with equal keys may come in any order, so it counts those that
 * are out of order and adds up a hash of each line.
 */
class SortDigest {
  private lines = 0;
  private misplaced = 0;
  private checksum = 0;
  private lastKey = 0;

  /** Takes the whole lines among the first `length` bytes, and gives the offset of the rest. */
  take(bytes: Buffer, length: number): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, length);
    let start = 0;
    for (let end = bytes.indexOf(NEWLINE); end >= 0 && end < length; end = bytes.indexOf(NEWLINE, start)) {
      let key = 0;
      for (let at = start; at < end && bytes[at] !== TAB; at++) key = key * 10 + (bytes[at] - ZERO);
      let hash = 0;
      let at = start;
      for (; at + 4 <= end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), 0x2c1b3c6d);
      for (; at < end; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ bytes[at], 0x2c1b3c6d);
      if (key < this.lastKey) this.misplaced++;
      this.lastKey = key;
      this.checksum = (this.checksum + hash) | 0;
      this.lines++;
      start = end + 1;
    }
    return start;
  }

  toString(): string {
    return `${this.lines} lines, ${this.misplaced} out of order, checksum ${this.checksum >>> 0}\n`;
  }
}

function filesOf(output: string): string[] {
  if (!statSync(output).isDirectory()) return [output];
  const parts = readdirSync(output).filter((name) => name.startsWith('part-'));
  return parts.sort().map((name) => join(output, name));
}

/** Reads one sorted file, or a directory of parts. */
function describeSorted(output: string): string {
  const digest = new SortDigest();
  const bytes = Buffer.alloc(1 << 20);
  for (const file of filesOf(output)) {
    const descriptor = openSync(file, 'r');
    for (let kept = 0, read = 1; read > 0; ) {
      read = readSync(descriptor, bytes, kept, bytes.length - kept, null);
      kept = bytes.copy(bytes, 0, digest.take(bytes, kept + read), kept + read);
    }
    closeSync(descriptor);
  }
  return digest.toString();
}

/** For a sort that leaves no choice of order, so that all programs must save the same bytes. */
function describeBytes(output: string): string {
  const hash = createHash('sha256');
  for (const file of filesOf(output)) hash.update(readFileSync(file));
  return `SHA-256 ${hash.digest('hex')}\n`;
}

/** The questions whose answer is saved rather than printed, each with what stands for it. */
export const savedAnswers: Partial<Record<Question, (output: string) => string>> = {
  sort: describeSorted,
  'secondary-sort': describeBytes,
};
