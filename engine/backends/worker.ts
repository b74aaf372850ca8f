import { runTask } from '../task/run-task.js';
import type { Task, TaskResult } from '../task/task.js';
import { GarbageWatch } from './garbage.js';

let garbage: GarbageWatch | undefined;

/** The entry point of each worker thread. */
export default function work(task: Task): Promise<TaskResult> {
  garbage ??= new GarbageWatch(task.settings.allowance / 2, task.released);
  garbage.update(task.released);
  return runTask(task);
}
