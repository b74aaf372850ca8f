/** The two forms in which Spark writes to the script: rows of payloads, or the lines of a text file. */

import { createReadStream } from 'node:fs';
import { ARMOUR, ESCAPE, type PayloadName } from '../order.js';

const LF = 10;

/** Standard input, in chunks of whole lines. */
async function* wholeLines(): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  for await (const chunk of createReadStream('', { fd: 0, highWaterMark: 64 * 1024 }) as AsyncIterable<Buffer>) {
    const end = chunk.lastIndexOf(LF) + 1;
    if (end > 0) {
      yield held.length > 0 ? Buffer.concat([...held, chunk.subarray(0, end)]) : chunk.subarray(0, end);
      held = [];
    }
    if (end < chunk.length) held.push(chunk.subarray(end));
  }
}

export interface Row extends PayloadName {
  task: number;
  origin: number;
  bytes: Uint8Array;
}

export async function* rows(): AsyncGenerator<Row> {
  for await (const chunk of wholeLines()) {
    for (const line of chunk.toString('utf8', 0, chunk.length - 1).split('\n')) {
      const [task, store, part, origin, data] = line.split('\x01');
      yield { task: Number(task), store, part: Number(part), origin: Number(origin), bytes: unarmour(data) };
    }
  }
}

function unarmour(data: string): Uint8Array {
  if (data[0] === ARMOUR.line) return Buffer.from(`${data.slice(1)}\n`);
  return Buffer.from(data.slice(1), data[0] === ARMOUR.hex ? 'hex' : 'base64');
}

/** First a line that says which block it is, and then the block's bytes, just as they are in the file. */
export async function* scannedBytes(): AsyncGenerator<Buffer> {
  let first = true;
  for await (let chunk of wholeLines()) {
    if (first) {
      const end = chunk.indexOf(LF);
      yield chunk.subarray(0, end);
      chunk = chunk.subarray(end + 1);
      first = false;
    }
    yield chunk.includes(ESCAPE) ? unescaped(chunk) : chunk;
  }
}

/** A line that holds the escape anywhere is escaped, so each one that is met here starts a line. */
function unescaped(chunk: Buffer): Buffer {
  const pieces: Buffer[] = [];
  let at = 0;
  for (let mark = chunk.indexOf(ESCAPE); mark >= 0; mark = chunk.indexOf(ESCAPE, at)) {
    const end = chunk.indexOf(LF, mark);
    pieces.push(chunk.subarray(at, mark), Buffer.from(chunk.toString('latin1', mark + 1, end), 'hex'));
    at = end;
  }
  return Buffer.concat([...pieces, chunk.subarray(at)]);
}
