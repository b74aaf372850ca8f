/** Damages an object file in many seeded ways and reads each. It ends in an error unless all give records or a KindlingError. */
import { writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { driverClasses } from '../../engine/closure/classes.js';
import { objectFormat, readObjectFile } from '../../engine/io/object-file.js';
import { Decoder } from '../../engine/values/codec/decoder.js';
import { Encoder } from '../../engine/values/codec/encoder.js';
import * as tag from '../../engine/values/codec/tags.js';
import { KindlingError } from '../../engine/values/errors.js';
import { everyKind } from '../fixtures/values.js';

const [path, seed] = process.argv.slice(2);
const HEADER = 12;
const FRAME_HEADER = 8;

function fileOf(records: unknown[]): Buffer {
  const pieces: Buffer[] = [];
  const format = objectFormat(new Encoder(driverClasses), (bytes) => pieces.push(Buffer.from(bytes)));
  for (const record of records) format.add(record);
  format.finish();
  return Buffer.concat(pieces);
}

/** Makes the one frame's length and checksum fit its damaged payload, so that the decoder gets to see it. */
function mended(file: Buffer): Buffer {
  if (file.length < HEADER + 2 * FRAME_HEADER) return file;
  const payload = file.subarray(HEADER + FRAME_HEADER, -FRAME_HEADER);
  file.writeUInt32LE(payload.length, HEADER);
  file.writeUInt32LE(crc32(payload), HEADER + 4);
  return file;
}

const kinds = everyKind();
const files = [fileOf(kinds), ...kinds.map((value) => fileOf([value, value]))];
const someTag = fc.constantFrom(...Object.values(tag).filter((value) => typeof value === 'number'));
const hugeCount = fc.integer({ min: 2, max: 9 }).map((length) => [...Array<number>(length).fill(255), 15]);
const inserted = fc.oneof(
  fc.array(fc.nat(255), { maxLength: 4 }),
  hugeCount,
  fc.tuple(someTag, hugeCount).map((parts) => parts.flat()),
  // Values inside one another, each of which claims to be long.
  fc
    .tuple(someTag, fc.constantFrom([], [1], [255, 255, 1]))
    .map((parts) => Buffer.alloc(48_000, Buffer.from(parts.flat()))),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), inserted), { minLength: 1, maxLength: 3 });

const outcomes = { read: 0, refused: 0, refusedByDecoder: 0 };
for (const [original, changes, mend] of fc.sample(fc.tuple(fc.constantFrom(...files), edits, fc.nat(3)), {
  seed: Number(seed),
  numRuns: 400,
})) {
  let bytes = original;
  for (const [place, removed, added] of changes) {
    const at = place % (bytes.length + 1);
    bytes = Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);
  }
  writeFileSync(path, mend ? mended(bytes) : bytes);
  try {
    Array.from(readObjectFile({ path, size: bytes.length }, new Decoder(driverClasses)));
    outcomes.read++;
  } catch (error) {
    if (!(error instanceof KindlingError)) throw error;
    outcomes[error.cause ? 'refusedByDecoder' : 'refused']++;
  }
}
console.log(JSON.stringify(outcomes));
