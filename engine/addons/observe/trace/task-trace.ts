/** What the rest of the engine knows of tracing a task. The code that does it is loaded only for a traced job. */

import type { Records } from '../../../core/executor/records.js';
import type { LiveStep } from '../../../core/executor/step.js';
import type { MapOutput } from '../../../core/shuffle/block.js';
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
  /** By the index of the piece: what came out of it, or of each of its fused steps. Empty if it was never opened. */
  pieces: Sampled[][];
  /** What is in the shuffle output. */
  written: Sampled | undefined;
}

/** Watches records go by, and changes nothing about them. */
export interface Taps {
  records(piece: number, records: Records): Records;
  steps(piece: number, steps: LiveStep[]): LiveStep[];
  written(output: MapOutput): void;
  finish(): TaskTrace;
}
