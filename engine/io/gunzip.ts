import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { KindlingError } from '../values/errors.js';

/** Unpacks a gzip file piece by piece, and gives the size of its contents. */
export async function gunzip(path: string, write: (bytes: Buffer) => void): Promise<number> {
  let size = 0;
  try {
    await pipeline(createReadStream(path), createGunzip({ chunkSize: 256 * 1024 }), async (contents) => {
      for await (const chunk of contents as AsyncIterable<Buffer>) {
        write(chunk);
        size += chunk.length;
      }
    });
  } catch (error) {
    if (error instanceof KindlingError) throw error;
    throw new KindlingError(`Cannot read ${path} as gzip: ${(error as Error).message}.`, { cause: error });
  }
  return size;
}
