/** What the driver asks of a traced task, and what it gets back. */

import type { TracedRecord } from '../job-trace.js';

/** The fingerprints of keys that were sampled on their way into a shuffle, each with the partitions that sampled it. */
export type Followed = ReadonlyMap<number, readonly number[]>;

export interface TraceRequest {
  /** How many records to keep of each step. */
  limit: number;
  /** Of the shuffles that the task reads. */
  followed: Followed;
}

export interface SampledRecord extends TracedRecord {
  /** Of the key. */
  fingerprint?: number;
}

export interface Sampled {
  count: number;
  records: SampledRecord[];
}

export interface TaskTrace {
  /** For each partition of the task's lineage: what came out of it, or of each of its fused steps. Empty if it was never opened. */
  lineage: Sampled[][];
  /** What is in the shuffle output. */
  written: Sampled | undefined;
}

declare module '../../../core/executor/task.js' {
  interface Task {
    trace?: TraceRequest;
  }

  interface TaskSuccess {
    trace?: TaskTrace;
  }
}
