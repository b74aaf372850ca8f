import { crc32 } from 'node:zlib';

/** One frame of a map task's output. */
export interface FrameEntry {
  bucket: number;
  offset: number;
  length: number;
  checksum: number;
  records: number;
}

const [BUCKET, OFFSET_LOW, OFFSET_HIGH, LENGTH, CHECKSUM, RECORDS, WIDTH] = [0, 1, 2, 3, 4, 5, 6];
const WORD = 2 ** 32;

/**
 * Where the frames of one map task lie: a few words for each, in the order of their buckets. The driver keeps one of
 * these for every map task, so a bucket that holds nothing must cost nothing.
 */
export class FrameIndex {
  constructor(readonly words: Uint32Array) {}

  /** The frames of one bucket keep their order. `start` is added to every offset. */
  static of(entries: FrameEntry[], start: number): FrameIndex {
    const words = new Uint32Array(entries.length * WIDTH);
    let at = 0;
    for (const { bucket, offset, length, checksum, records } of entries.sort((a, b) => a.bucket - b.bucket)) {
      words[at + BUCKET] = bucket;
      words[at + OFFSET_LOW] = (start + offset) % WORD;
      words[at + OFFSET_HIGH] = (start + offset) / WORD;
      words[at + LENGTH] = length;
      words[at + CHECKSUM] = checksum;
      words[at + RECORDS] = records;
      at += WIDTH;
    }
    return new FrameIndex(words);
  }

  /** The frames of a bucket, as a Block lists them. */
  find(bucket: number): { frames: number[]; records: number } {
    const { words } = this;
    let low = 0;
    for (let high = words.length / WIDTH; low < high; ) {
      const middle = (low + high) >> 1;
      if (words[middle * WIDTH + BUCKET] < bucket) low = middle + 1;
      else high = middle;
    }
    const frames: number[] = [];
    let records = 0;
    for (let at = low * WIDTH; at < words.length && words[at + BUCKET] === bucket; at += WIDTH) {
      frames.push(this.offsetAt(at), words[at + LENGTH], words[at + CHECKSUM]);
      records += words[at + RECORDS];
    }
    return { frames, records };
  }

  /** Visits the buckets that hold something, in order. */
  forEachBucket(visit: (bucket: number, records: number, bytes: number) => void): void {
    const { words } = this;
    for (let at = 0; at < words.length; ) {
      const bucket = words[at + BUCKET];
      let records = 0;
      let bytes = 0;
      for (; at < words.length && words[at + BUCKET] === bucket; at += WIDTH) {
        records += words[at + RECORDS];
        bytes += words[at + LENGTH];
      }
      visit(bucket, records, bytes);
    }
  }

  get buckets(): number[] {
    const buckets: number[] = [];
    this.forEachBucket((bucket) => buckets.push(bucket));
    return buckets;
  }

  /** Frames in memory have no checksums. Call this before `bytes` move to a file. */
  addChecksums(bytes: Uint8Array): void {
    const { words } = this;
    for (let at = 0; at < words.length; at += WIDTH) {
      const offset = this.offsetAt(at);
      words[at + CHECKSUM] = crc32(bytes.subarray(offset, offset + words[at + LENGTH]));
    }
  }

  private offsetAt(at: number): number {
    return this.words[at + OFFSET_LOW] + this.words[at + OFFSET_HIGH] * WORD;
  }
}
