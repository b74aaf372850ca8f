/** What a backend hands to a task, and what it gets back. Both are plain data. */

import type { Block, MapOutput } from '../shuffle/block.js';
import type { TaskFacts } from './task-context.js';
import type { Specialisation, TaskMetrics } from './task-report.js';
import type { Code, Sink, Work } from './work.js';

/** One partition of one RDD, as a task is to compute or read it. */
export interface Partition {
  work: Work;
  partition: number;
  numPartitions: number;
  /** The partitions that it is computed from, by their places in the task's lineage. */
  inputs: number[];
  /** What a source reads, the blocks of a shuffle (which may travel as a BlockList), or a cached block. */
  data?: unknown;
  /** For a partition that is to be cached: how large it may be and still stay in memory. */
  room?: number;
}

export interface TaskSettings {
  /** Bytes for tables and sorts. */
  allowance: number;
  tempDirectory: string;
  longestLine: number;
  largestResult: number;
}

export interface Task extends TaskFacts {
  code: Code;
  /** The task's own partition, and after it all those that it is computed from. */
  lineage: Partition[];
  sink: Sink;
  /** The place in `lineage` of the partition that gives the bounds of a range partitioner. */
  bounds?: number;
  /** The most records to collect. */
  limit: number;
  /** How large a shuffle's output may be and still stay in memory. */
  room: number;
  settings: TaskSettings;
  /** The ids of the broadcasts that are still in use. */
  liveBroadcasts: string[];
  /** How many bytes of shared memory the driver has let go of so far. */
  released: number;
  /** Shared memory, where the task keeps the number of bytes that it has read so far. */
  progress?: Float64Array;
}

export interface CachedPartition {
  request: number;
  partition: number;
  /** Undefined if it was too large for memory and may not go to disk. */
  block: Block | undefined;
  /** The accumulator updates made while computing it. */
  updates: Uint8Array[];
}

export interface Collected {
  frames: Uint8Array[];
  /** The size that counts against spark.driver.maxResultSize. */
  size: number;
}

export interface TaskSuccess {
  output: MapOutput | Collected | undefined;
  cached: CachedPartition[];
  updates: Uint8Array[];
  metrics: TaskMetrics;
  /** How many keys its groupings had. */
  groups: number;
  spilled: number;
  replaced: [file: string, count: number][];
  detected: [file: string, encoding: string][];
  specialisations: Specialisation[];
}

export interface TaskFailure {
  /** What was thrown, if the codec can carry it. */
  thrown: Uint8Array | undefined;
  name: string;
  message: string;
  stack: string;
  /** The line is counted from the byte `base`, which is 0 unless the task had only a part of the file. */
  input: { file: string; line: number; base: number; text: string } | undefined;
  /** The file of a block that was missing or damaged. */
  lostFile: string | undefined;
}

export type TaskResult = TaskSuccess | { failure: TaskFailure };
