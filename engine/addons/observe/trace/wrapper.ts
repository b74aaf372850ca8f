import type { Runtime } from '../../../core/executor/runtime.js';
import type { TaskWrapper } from '../../../core/executor/task-wrapper.js';

/** The code that samples records is loaded only for a traced job. */
export async function traceTask({ task, workspace }: Runtime): Promise<TaskWrapper | undefined> {
  return task.trace && (await import('./taps.js')).tapsFor(task, task.trace, workspace);
}
