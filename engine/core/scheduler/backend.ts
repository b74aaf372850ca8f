import type { Files } from '../../io/files.js';
import type { TempDirectory } from '../../io/temp-directory.js';
import type { WrapTask } from '../executor/runtime.js';
import type { Task, TaskResult } from '../executor/task.js';
import type { BlockManager } from './block-manager.js';
import type { Emit } from './events.js';
import type { Attempt } from './reporter.js';

/** Where tasks run, and where their blocks and files are. The scheduler does the same whichever it is given. */
export interface Backend {
  /** How many tasks it takes at once, and how often the scheduler may try each. */
  readonly slots: number;
  readonly maxFailures: number;
  readonly blocks: BlockManager;
  readonly files: Files;
  readonly isLocal: boolean;
  /** Whether the driver can do nothing else while a task runs. */
  readonly blocksDriver: boolean;
  readonly defaultMinPartitions: number;
  defaultParallelism(): number;
  /** It calls `attempt.start`, and stops the task soon after `ending`. To reject is to end the job, with no retry. */
  run(task: Task, attempt: Attempt, ending: AbortSignal): Promise<TaskResult>;
  stop(): Promise<void>;
}

/** What `spark.master` stands for. */
export interface Master {
  threads: number;
  /** As in `local[N,F]`, which overrides the setting. */
  maxFailures?: number;
  defaults?: { maxFailures: number; memory: number };
  start(resources: Resources): Backend;
}

/** What a context gives its backend. */
export interface Resources {
  threads: number;
  maxFailures: number;
  memory: number;
  threadHeap: number | undefined;
  temp: TempDirectory;
  wrappers: WrapTask[];
  emit: Emit;
  warn(message: string): void;
  /** Stops the context. */
  stop(): void;
}
