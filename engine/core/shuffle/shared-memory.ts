import { SLACK } from '../../values/codec/byte-writer.js';

/** Shuffle output of up to this size lies beside that of other tasks. */
export const SMALL_OUTPUT = 64 * 1024;
const LARGEST_CHUNK = 4 * 1024 * 1024;

/** Bytes that are free to fill, from `start` on. */
export interface Place {
  memory: SharedArrayBuffer;
  start: number;
}

/** Where this thread put the last small output. */
let last: (Place & { stage: number }) | undefined;

export function ownPlace(size: number): Place {
  return { memory: new SharedArrayBuffer(size + SLACK), start: 0 };
}

/**
 * A reducer may read from thousands of map tasks, and Node takes time by the square of the buffers in a message. So the
 * small outputs of one stage, which are also freed together, share chunks. Each chunk is twice as large as the last.
 */
export function placeForOutput(size: number, stage: number | undefined): Place {
  if (size > SMALL_OUTPUT || stage === undefined) return ownPlace(size);
  if (last?.stage !== stage) last = { ...ownPlace(size), stage };
  else if (last.start + size + SLACK > last.memory.byteLength) {
    last = { ...ownPlace(Math.max(size, Math.min(2 * last.memory.byteLength, LARGEST_CHUNK))), stage };
  }
  last.start += size;
  return { memory: last.memory, start: last.start - size };
}
