import { constants } from 'node:buffer';
import { describeBytes } from '../values/describe.js';
import { detectText } from './detect/detect.js';
import { isGzip } from './detect/formats.js';
import { type Decoded, decode, markLength } from './encodings.js';
import { gunzip } from './gunzip.js';
import { withOpen } from './identity.js';
import { attempt, type InputError, unreadable } from './input-error.js';
import { type InputFile, nameOf } from './splits.js';

const LONGEST_TEXT = constants.MAX_STRING_LENGTH;
const MOST_BYTES = 2 ** 31;
/** Beyond this, unpacked text is only measured at first, so that refusing it takes little memory. */
const HELD_ON_TRUST = 32 * 1024 * 1024;
/** Enough to tell a format by. */
const HEAD = 512;

export function wholeBytes(file: InputFile): Buffer {
  if (file.size >= MOST_BYTES) {
    throw unreadable(
      nameOf(file),
      `a file that is read whole must be under ${describeBytes(MOST_BYTES)}. Use binaryRecords.`,
    );
  }
  return firstBytes(file, file.size);
}

function firstBytes(file: InputFile, count: number): Buffer {
  return withOpen(file, (open) => open.read(Buffer.allocUnsafe(count), 0));
}

/** A file's text, decoded as `textFile` would, and its encoding if that was guessed. */
export async function wholeText(file: InputFile): Promise<Decoded & { guess: string | undefined }> {
  const name = nameOf(file);
  const stored = firstBytes(file, file.size > LONGEST_TEXT ? HEAD : file.size);
  // A copy may have been unpacked already, so the user's name for it says nothing.
  const gzip = isGzip(file.path, stored);
  if (!gzip && file.size > LONGEST_TEXT) throw tooLong(file, 'has');
  const bytes = gzip ? await unpacked(file) : stored;
  const { encoding, guessed } = attempt(name, () => detectText(name, bytes.length, [bytes], file.encoding));
  const decoded = attempt(name, () => decode(bytes.subarray(markLength(bytes, encoding)), encoding));
  return { ...decoded, guess: guessed ? encoding : undefined };
}

async function unpacked(file: InputFile, held = HELD_ON_TRUST): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of gunzip(file)) {
    size += piece.length;
    if (size > LONGEST_TEXT) throw tooLong(file, 'unpacks to');
    if (size <= held) pieces.push(piece);
  }
  return size <= held ? Buffer.concat(pieces) : unpacked(file, size);
}

function tooLong(file: InputFile, verb: string): InputError {
  const limit = describeBytes(LONGEST_TEXT);
  return unreadable(nameOf(file), `it ${verb} more than the ${limit} that a string can hold. Use textFile.`);
}
