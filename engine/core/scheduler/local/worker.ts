import { parentPort } from 'node:worker_threads';
import { watchForHiddenFields } from '../../../values/fields.js';
import { adoptEnvironment } from '../../executor/own-process.js';
import { runTask } from '../../executor/run-task.js';
import type { WrapTask } from '../../executor/runtime.js';
import type { Task, TaskResult } from '../../executor/task.js';
import { GarbageWatch } from '../garbage.js';

// This thread has no code of the user's yet.
watchForHiddenFields(false);

/** The entry point of a thread fills this. */
export const wrappers: WrapTask[] = [];
let garbage: GarbageWatch | undefined;

export function runOnThread(task: Task, warn: (message: string) => void): Promise<TaskResult> {
  garbage ??= new GarbageWatch(task.settings.allowance / 2, task.released);
  garbage.update(task.released);
  adoptEnvironment(task.code.process);
  return runTask(task, wrappers, warn);
}

export const runInPool = (task: Task): Promise<TaskResult> =>
  runOnThread(task, (warning) => parentPort?.postMessage({ warning }));
