import type { TraceRequest } from '../../addons/observe/trace/task-trace.js';
import type { Collected, Task, TaskResult, TaskSuccess } from '../executor/task.js';
import type { CacheRequest, Stage } from './stage.js';

/** One run of a result stage, together with whatever earlier stages it needs. */
export interface Run {
  jobId: number;
  stage: Stage;
  partitions: number[];
  /** The most records that each partition has to give. */
  limit: number;
  /** Whether its partitions may be computed again after they have given their results. */
  repeatable: boolean;
  signal: AbortSignal;
  properties: Map<string, string>;
  liveBroadcasts: string[];
  onResult(partition: number, result: Collected | undefined): void;
  /** Called once for each piece of work that succeeded, however often it ran. */
  onUpdates(updates: Uint8Array[]): void;
  /** Set if the job is traced. It gives the `trace` of each task, once the stages that the task reads have run. */
  tracer?: { requestFor(stage: Stage): TraceRequest };
  /** A `Reporter` calls this for each task that succeeds. */
  onTaskEnd?(stage: Stage, task: Task, result: TaskSuccess): void;
}

/** Runs plans, and owns the shuffle output and cached partitions that they leave. */
export interface Backend {
  run(run: Run): Promise<void>;
  /** Whether all the tasks of a shuffle stage have succeeded at some time. */
  hasFinished(stage: Stage): boolean;
  /** How many partitions of a persisted RDD are stored. */
  cachedPartitions?(request: CacheRequest): number;
  uncache(request: CacheRequest): void;
  stop(): Promise<void>;
}

/** How far a remote executor has got with all the tasks of the stage that it was given. */
export type OnProgress = (progress: { tasksDone: number; bytesRead: number }) => void;

/** Where a backend's tasks run. */
export interface Executor {
  /** Whether it learns where and when a task ran only afterwards, and tells of it in the result's `ran`. */
  readonly remote?: boolean;
  /** What events call the place where a slot's tasks run. Slots count from 0. */
  nameOf(slot: number): string;
  /** Rejects only if the thread is lost, or if `signal` stopped it. */
  run(task: Task, signal: AbortSignal, onProgress: OnProgress): Promise<TaskResult>;
  stop(): Promise<void>;
}
