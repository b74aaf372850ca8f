/** Object files and checkpoints. docs/formats.md describes the format. */
import { crc32 } from 'node:zlib';
import { ByteWriter } from '../values/codec/byte-writer.js';
import type { Decoder } from '../values/codec/decoder.js';
import type { Encoder } from '../values/codec/encoder.js';
import { WaryReader } from '../values/codec/wary-reader.js';
import { KindlingError } from '../values/errors.js';
import { printable } from '../values/printable.js';
import { OpenFile } from './identity.js';
import { InputError, shownName } from './input-error.js';
import type { PartFormat } from './part-file.js';
import { type InputFile, nameOf } from './splits.js';

const MAGIC = Buffer.from('KINDLING');
const VERSION = 1;
const FRAME = 128 * 1024;
const FRAME_HEADER = 8;
const LONGEST_DETAIL = 200;

export function objectFormat(encoder: Encoder, write: (bytes: Uint8Array) => void): PartFormat {
  const out = new ByteWriter();
  const flush = (): void => {
    const payload = out.written().subarray(FRAME_HEADER);
    out.view.setUint32(0, payload.length, true);
    out.view.setUint32(4, crc32(payload), true);
    write(out.written());
    out.length = FRAME_HEADER;
  };
  out.raw(MAGIC);
  out.int32(VERSION);
  write(out.written());
  out.length = FRAME_HEADER;
  return {
    add(record) {
      encoder.encode(record, out);
      if (out.length >= FRAME) flush();
    },
    finish() {
      if (out.length > FRAME_HEADER) flush();
      // An empty frame marks the end, so a file that was cut between frames is noticed too.
      flush();
    },
  };
}

/** The file stays open until the generator ends or is ended. */
export function* readObjectFile(
  file: InputFile,
  decoder: Decoder,
  consumed?: (bytes: number) => void,
): Generator<unknown> {
  const name = shownName(nameOf(file));
  const open = new OpenFile(file);
  let at = 0;
  /** Undefined if the file ends too soon. */
  const take = (length: number): Buffer | undefined => {
    if (at + length > file.size) return undefined;
    at += length;
    consumed?.(length);
    return open.read(Buffer.allocUnsafe(length), at - length);
  };
  const damaged = (detail = '', options?: ErrorOptions): InputError =>
    new InputError(`The object file ${name} is damaged before byte ${at}${detail}. Save it again.`, options);
  const decode = (input: WaryReader): unknown => {
    try {
      return decoder.decode(input);
    } catch (cause) {
      // A class that is not known is no damage, and has a message of its own.
      if (cause instanceof KindlingError && !cause.message.includes('damaged')) throw cause;
      throw damaged(` (${printable(String((cause as Error).message).slice(0, LONGEST_DETAIL))})`, { cause });
    }
  };
  try {
    checkHeader(take(MAGIC.length + 4), name);
    for (;;) {
      const sizes = take(FRAME_HEADER);
      const payload = sizes && take(sizes.readUInt32LE(0));
      if (!sizes || !payload) throw new InputError(`The object file ${name} is cut off. Save it again.`);
      const last = payload.length === 0;
      if (crc32(payload) !== sizes.readUInt32LE(4) || (last && at < file.size)) throw damaged();
      if (last) return;
      const input = new WaryReader(payload);
      while (input.position < payload.length) yield decode(input);
    }
  } finally {
    open.close();
  }
}

function checkHeader(header: Buffer | undefined, name: string): void {
  if (!header?.subarray(0, MAGIC.length).equals(MAGIC)) {
    throw new InputError(`${name} is not a Kindling object file, or is cut off. For text, use textFile.`);
  }
  const version = header.readUInt32LE(MAGIC.length);
  if (version !== VERSION) {
    throw new InputError(`${name} has format version ${version}, but this Kindling reads ${VERSION}. Upgrade it.`);
  }
}
