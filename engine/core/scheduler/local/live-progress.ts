import type { Task } from '../../executor/task.js';
import type { Attempt } from '../reporter.js';

const INTERVAL_MS = 100;

/**
 * Reports how much text a task has read, until the function that it gives is called. A busy thread sends no messages,
 * so the task writes the figure to shared memory.
 */
export function watchProgress(task: Task, attempt: Attempt): () => void {
  if (attempt.inputBytes === 0) return () => {};
  const cell = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
  task.progress = cell;
  let reported = 0;
  const timer = setInterval(() => {
    if (cell[0] === reported) return;
    reported = cell[0];
    attempt.progress(Math.min(reported, attempt.inputBytes));
  }, INTERVAL_MS).unref();
  return () => clearInterval(timer);
}
