/** A block as a payload: the length of a header, the header, and the frames with nothing between them. */

import type { Block } from '../../../core/shuffle/block.js';
import { type Payload, readAt } from './inbox.js';

export function* bytesOfBlock({ memory, file, size: _, frames, ...facts }: Block): Generator<Uint8Array> {
  const header = Buffer.from(`\0\0\0\0${JSON.stringify({ ...facts, frames })}`);
  header.writeUInt32LE(header.length - 4);
  yield header;
  for (let i = 0; i < frames.length; i += 3) {
    yield memory ? new Uint8Array(memory, frames[i], frames[i + 1]) : readAt(file as string, frames[i], frames[i + 1]);
  }
}

/** Each frame keeps the checksum that its writer gave it, so the whole trip through Spark is checked. */
export function blockIn({ file, start, size }: Payload): Block {
  const length = readAt(file, start, 4).readUInt32LE();
  const block: Block = { ...JSON.parse(readAt(file, start + 4, length).toString()), file, size: size - 4 - length };
  const { frames } = block;
  for (let i = 0, at = start + 4 + length; i < frames.length; at += frames[i + 1], i += 3) frames[i] = at;
  return block;
}
