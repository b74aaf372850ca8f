import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PayloadName } from '../order.js';

/** A stretch of a local file. */
export interface Payload {
  file: string;
  start: number;
  size: number;
}

/** Holds the payloads of the next task on disk, so that no input is too large. The rows of a payload come in a row. */
export class Inbox {
  private readonly payloads = new Map<string, Payload[]>();
  private readonly files: string[] = [];
  private current: { store: string; part: number; origin: number; payload: Payload } | undefined;
  private descriptor: number | undefined;
  private fileCount = 0;

  constructor(private readonly directory: string) {}

  /** The payloads of one part share a file, which is therefore the whole part. */
  add({ store, part }: PayloadName, origin: number, bytes: Uint8Array): void {
    let { current } = this;
    if (current?.store !== store || current.part !== part) {
      this.closeFile();
      const file = join(this.directory, `payload-${this.fileCount++}`);
      this.descriptor = openSync(file, 'wx', 0o600);
      this.files.push(file);
      current = { store, part, origin, payload: { file, start: 0, size: 0 } };
      this.payloads.set(`${store} ${part}`, [current.payload]);
    } else if (current.origin !== origin) {
      const { file, start, size } = current.payload;
      current = { store, part, origin, payload: { file, start: start + size, size: 0 } };
      this.payloads.get(`${store} ${part}`)?.push(current.payload);
    }
    this.current = current;
    writeFileSync(this.descriptor as number, bytes);
    current.payload.size += bytes.length;
  }

  /** In the order of their origins. Spark carries no row for what is empty. */
  get({ store, part }: PayloadName): Payload[] {
    return this.payloads.get(`${store} ${part}`) ?? [];
  }

  /** All of a part as one file. */
  whole(name: PayloadName): Payload {
    if (this.get(name).length === 0) this.add(name, 0, new Uint8Array(0));
    const { file, start, size } = this.get(name).at(-1) as Payload;
    return { file, start: 0, size: start + size };
  }

  clear(): void {
    this.closeFile();
    for (const file of this.files.splice(0)) rmSync(file, { force: true });
    this.payloads.clear();
  }

  private closeFile(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = this.current = undefined;
  }
}

export function readAt(file: string, start: number, length: number): Buffer {
  const descriptor = openSync(file, 'r');
  try {
    const bytes = Buffer.allocUnsafe(length);
    if (readSync(descriptor, bytes, 0, length, start) < length) throw new Error(`${file} is cut off.`);
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}

export function* chunksOf({ file, start, size }: Payload, length: number): Generator<Buffer> {
  for (let at = 0; at < size; at += length) yield readAt(file, start + at, Math.min(length, size - at));
}
