import { createGunzip, type Gunzip } from 'node:zlib';
import { OpenFile } from './identity.js';
import { unreadable } from './input-error.js';
import { type InputFile, nameOf } from './splits.js';

/** What one piece unpacks to is held in memory, and that can be a thousand times as much. */
const PIECE = 32 * 1024;

/** The contents of a gzip file, piece by piece. `consumed` hears of the stored bytes as they are read. */
export async function* gunzip(file: InputFile, consumed?: (bytes: number) => void): AsyncGenerator<Buffer> {
  const name = nameOf(file);
  const open = new OpenFile(file);
  const buffer = Buffer.allocUnsafe(PIECE);
  let inflater: Inflater | undefined;
  try {
    for (let at = 0; at < file.size; ) {
      const count = open.read(buffer, at).length;
      at += count;
      // zlib goes from one member to the next by itself, but takes zeros for the end, even if more members follow.
      for (let rest = buffer.subarray(0, count); rest.length > 0; ) {
        if (!inflater) {
          const start = rest.findIndex((byte) => byte !== 0);
          if (start < 0) break;
          rest = rest.subarray(start);
          inflater = new Inflater(name);
        }
        rest = rest.subarray(await inflater.write(rest));
        yield* inflater.take();
        if (rest.length === 0) break;
        inflater.close();
        inflater = undefined;
      }
      consumed?.(count);
    }
    if (inflater) yield* await inflater.finish();
  } finally {
    inflater?.close();
    open.close();
  }
}

/** A zlib stream that is driven one step at a time. */
class Inflater {
  private readonly stream: Gunzip = createGunzip({ chunkSize: 256 * 1024 });
  private readonly output: Buffer[] = [];
  private fail: ((error: Error) => void) | undefined;

  constructor(name: string) {
    this.stream.on('data', (bytes: Buffer) => this.output.push(bytes));
    this.stream.on('error', (error: NodeJS.ErrnoException) => {
      const cause =
        error.code === 'Z_BUF_ERROR'
          ? 'the gzip data is cut off (unexpected end of file). Is it still being written or copied?'
          : `the gzip data is damaged (${error.message}).`;
      const advice = 'To read the part that is sound, pipe it in with `zcat` and read `-`.';
      this.fail?.(unreadable(name, `${cause} ${advice}`, { cause: error }));
    });
  }

  /** Gives how many of the bytes were used. */
  async write(bytes: Buffer): Promise<number> {
    const before = this.stream.bytesWritten;
    await this.step((done) => this.stream.write(bytes, (error) => error || done()));
    return this.stream.bytesWritten - before;
  }

  take(): Buffer[] {
    // Reading hands what the stream still holds to the 'data' listener.
    while (this.stream.read() !== null);
    return this.output.splice(0);
  }

  async finish(): Promise<Buffer[]> {
    await this.step((done) => this.stream.once('end', done).end());
    return this.take();
  }

  close(): void {
    this.stream.destroy();
  }

  private step(start: (done: () => void) => void): Promise<void> {
    return new Promise((resolve, reject) => {
      this.fail = reject;
      start(resolve);
    });
  }
}
