import { write } from 'node:fs';
import { promisify } from 'node:util';
import { ARMOUR, type PayloadName, STORE } from '../order.js';

/** The shell gives Spark's pipe this number and sends stdout elsewhere, so nothing that a task prints can get in. */
const TO_SPARK = 3;
const FIELD = '\x01';
export const ROW_BYTES = 384 * 1024;

const BEAT_MS = 200;
/** Large enough to fill the pipe within seconds once Spark has stopped reading. */
const BEAT = `${[STORE.beat, 0, 0, 0, '.'.repeat(4096)].join(FIELD)}\n`;
const STALL_MS = 20_000;

const writeSome = promisify(write);

/**
 * The rows that go back to Spark. Spark waits on the pipe even when its task has been killed, so a beat is sent a few
 * times a second, at which the query looks for that. Spark then leaves the script running, so the script takes a pipe
 * that stays full as its dismissal.
 */
export class Outbox {
  private last: Promise<void> = Promise.resolve();
  private pending = 0;
  private quietBeats = 0;
  private readonly timer: NodeJS.Timeout;

  constructor(private readonly onDismissed: () => void) {
    this.timer = setInterval(() => {
      if (this.pending === 0) void this.send(BEAT);
      else if (++this.quietBeats * BEAT_MS > STALL_MS) onDismissed();
    }, BEAT_MS);
  }

  /** Sends a row for each chunk. */
  async payload({ store, part }: PayloadName, origin: number, chunks: Iterable<Uint8Array>): Promise<void> {
    let seq = 0;
    for (const { buffer, byteOffset, length } of chunks) {
      const data = ARMOUR.base64 + Buffer.from(buffer, byteOffset, length).toString('base64');
      await this.send(`${[store, part, origin, seq++, data].join(FIELD)}\n`);
    }
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.last;
  }

  private send(row: string): Promise<void> {
    this.pending++;
    this.last = this.last
      .then(async () => {
        const bytes = Buffer.from(row, 'latin1');
        for (let at = 0; at < bytes.length; ) at += (await writeSome(TO_SPARK, bytes, at)).bytesWritten;
        this.pending--;
        this.quietBeats = 0;
      })
      .catch(this.onDismissed);
    return this.last;
  }
}

/** Joins small pieces and cuts large ones, to the size of a row. */
export function* inRows(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  let held: Uint8Array[] = [];
  let size = 0;
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; ) {
      const taken = piece.subarray(at, at + ROW_BYTES - size);
      held.push(taken);
      size += taken.length;
      at += taken.length;
      if (size < ROW_BYTES) continue;
      yield Buffer.concat(held);
      [held, size] = [[], 0];
    }
  }
  if (size > 0) yield Buffer.concat(held);
}
