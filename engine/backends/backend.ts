import type { CacheRequest, Stage } from '../plan/plan.js';
import type { Collected, Task, TaskResult } from '../task/task.js';

/** One run of a result stage, together with whatever earlier stages it needs. */
export interface Run {
  jobId: number;
  stage: Stage;
  partitions: number[];
  /** The most records that each partition has to give. */
  limit: number;
  signal: AbortSignal;
  properties: Map<string, string>;
  liveBroadcasts: string[];
  onResult(partition: number, result: Collected | undefined): void;
  /** Called once for each piece of work that succeeded, however often it ran. */
  onUpdates(updates: Uint8Array[]): void;
}

/** Runs plans, and owns the shuffle output and cached partitions that they leave. */
export interface Backend {
  run(run: Run): Promise<void>;
  /** Whether all the tasks of a shuffle stage have succeeded at some time. */
  hasFinished(stage: Stage): boolean;
  uncache(request: CacheRequest): void;
  stop(): Promise<void>;
}

/** Where a backend's tasks run. */
export interface Executor {
  /** Rejects only if the thread is lost, or if `signal` stopped it. */
  run(task: Task, signal: AbortSignal): Promise<TaskResult>;
  stop(): Promise<void>;
}
