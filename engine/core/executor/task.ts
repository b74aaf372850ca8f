/** What a backend hands to a task, and what it gets back. Both are plain data. */

import type { TaskTrace, TraceRequest } from '../../addons/observe/trace/task-trace.js';
import type { Specialisation, TaskMetrics } from '../scheduler/events.js';
import type { Code, Sink, Work } from '../scheduler/stage.js';
import type { Block, MapOutput } from '../shuffle/block.js';
import type { TaskFacts } from './task-context.js';

/** One partition of one operator. */
export interface Piece {
  work: Work;
  partition: number;
  partitionCount: number;
  /** Indexes of later pieces. */
  inputs: number[];
  /** What a source reads, the blocks of a shuffle, or a cached block. */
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
  /** Input smaller than this is not worth specialising for. Infinity turns the compiler off. */
  compileFrom: number;
}

export interface Task extends TaskFacts {
  code: Code;
  /** The first piece gives the records for the sink. */
  pieces: Piece[];
  sink: Sink;
  /** The piece that gives the bounds of a range partitioner. */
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
  trace?: TraceRequest;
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
  trace?: TaskTrace;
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

/** Where and when a task ran, in milliseconds since 1970. */
export interface Ran {
  thread: string;
  start: number;
  end: number;
}

export type TaskResult = (TaskSuccess | { failure: TaskFailure }) & { ran?: Ran };
