/** Reads as much of a local file as detect/ needs to see. */
import { type Detection, trimmed } from './detect/detect.js';
import { guessEncoding } from './detect/guess.js';
import { UTF_8 } from './encodings.js';
import { type OpenFile, withOpen } from './identity.js';
import { LineLimit } from './line-limit.js';
import { type InputFile, nameOf } from './splits.js';

const BLOCK = 256 * 1024;
const MOST_REMEMBERED = 256;

/** Each split of a file would otherwise survey it again. */
const surveys = new Map<string, string>();

/** The encoding to judge by all of the file. It reads on until it has seen plenty that is not ASCII. */
export function survey(file: InputFile, longestLine = Number.POSITIVE_INFINITY): string {
  const key = JSON.stringify([file.path, file.name, file.size, file.identity]);
  const limit = new LineLimit(nameOf(file), longestLine, UTF_8);
  const encoding =
    surveys.get(key) ?? withOpen(file, (open) => guessEncoding(blocksOf(open, file.size, limit)).encoding);
  if (surveys.size >= MOST_REMEMBERED) surveys.clear();
  // The name of a copy of our own is not used twice.
  if (file.identity || file.name !== undefined) surveys.set(key, encoding);
  return encoding;
}

/** Replaces a guess from too little by a survey. */
export function confirmed(file: InputFile, detection: Detection, longestLine?: number): Detection {
  if (detection.sure) return detection;
  const encoding = survey(file, longestLine);
  return { encoding, sure: true, guessed: encoding !== UTF_8 };
}

function* blocksOf(open: OpenFile, size: number, limit: LineLimit): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(Math.min(size, BLOCK));
  for (let at = 0; at < size; ) {
    const read = open.read(buffer, at);
    const block = at + read.length < size ? trimmed(read, false) : read;
    limit.add(block);
    yield block;
    at += block.length;
  }
}
