import type { Task } from '../../executor/task.js';

/**
 * Runs a task, and ends the programs that it has started with `pipe` if it is stopped or its thread is lost. They would
 * outlive the thread, so the task keeps their ids in shared memory.
 */
export async function withChildren<T>(
  task: Task,
  ending: AbortSignal,
  stopping: AbortSignal,
  run: () => Promise<T>,
): Promise<T> {
  const most = task.lineage.filter(({ work }) => work.kind === 'partitions').length;
  if (most === 0) return run();
  const ids = new Int32Array(new SharedArrayBuffer(most * Int32Array.BYTES_PER_ELEMENT));
  task.children = ids;
  const [terminate, kill] = ['SIGTERM', 'SIGKILL'].map((signal) => () => {
    for (const id of ids) {
      try {
        if (id > 0) process.kill(id, signal);
      } catch {
        // It has just ended by itself.
      }
    }
  });
  ending.addEventListener('abort', terminate);
  stopping.addEventListener('abort', kill);
  try {
    return await run();
  } catch (error) {
    kill();
    throw error;
  } finally {
    ending.removeEventListener('abort', terminate);
  }
}
