/** What listeners hear of a task. It imports nothing, so that a page in a browser can use it. */

export interface Amount {
  records: number;
  bytes: number;
}

/** What one task read and wrote. Bytes are counted as they are stored. */
export interface TaskMetrics {
  /** From files, or from a collection on the driver. */
  input: Amount;
  cacheRead: Amount;
  shuffleRead: Amount;
  /** After any map-side combine. */
  shuffleWrite: Amount;
  /** To the driver, or to a part file. */
  output: Amount;
  /** `shuffleWrite` by bucket, in at most 256 entries. Entry `i` adds up `width` buckets, from `i * width` on. */
  buckets?: { width: number; records: number[]; bytes: number[] };
}

/** What a wrapper, such as the compiler, did in place of a task's plain steps. */
export interface Specialisation {
  summary: string;
  /** The code that it generated. */
  code: string | undefined;
}
