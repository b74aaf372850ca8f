import type { Task } from '../../executor/task.js';

/**
 * Gives a function that signals the programs that a task has started with `pipe`. They would outlive a thread that is
 * stopped or lost, so the task keeps their ids in shared memory.
 */
export function watchChildren(task: Task): (signal: NodeJS.Signals) => void {
  const most = task.pieces.filter(({ work }) => work.kind === 'partitions').length;
  if (most === 0) return () => {};
  const ids = new Int32Array(new SharedArrayBuffer(most * Int32Array.BYTES_PER_ELEMENT));
  task.children = ids;
  return (signal) => {
    for (const id of ids) {
      try {
        if (id > 0) process.kill(id, signal);
      } catch {
        // It has just ended by itself.
      }
    }
  };
}
