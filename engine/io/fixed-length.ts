import { withOpen } from './identity.js';
import { InputError, shownName } from './input-error.js';
import type { Split } from './splits.js';

const BATCH = 256 * 1024;

export interface FixedLengthSplit extends Split {
  recordLength: number;
}

/** The records that start in these splits. */
export function* readFixedLength(splits: FixedLengthSplit[], consumed: (bytes: number) => void): Generator<Buffer> {
  let batch: Buffer | undefined;
  for (const split of splits) {
    const { path, name = path, start, end, size, recordLength: length } = split;
    batch ??= Buffer.allocUnsafe(Math.ceil(BATCH / length) * length);
    if (size % length !== 0) {
      throw new InputError(
        `${shownName(name)} has ${size} bytes, which is not a whole number of records of ${length} bytes.`,
      );
    }
    const last = Math.ceil(end / length) * length;
    for (let at = Math.ceil(start / length) * length; at < last; at += batch.length) {
      const target = batch.subarray(0, last - at);
      const read = withOpen(split, (file) => file.read(target, at)).length;
      consumed(read);
      for (let offset = 0; offset < read; offset += length) yield Buffer.from(batch.subarray(offset, offset + length));
    }
  }
}
