import { basename } from 'node:path';
import type { Task, TaskFailure } from '../executor/task.js';
import type { Backend } from './backend.js';
import type { RunningJob } from './running-job.js';

/** A block that is lost this often will not be saved by computing it once more. */
const MOST_LOSSES = 8;

/**
 * Counts a failure, and says whether the task may run again.
 *
 * A task that finds the file of a block gone or damaged (shuffle/frames.ts) fails with `lostFile`, whether the block is
 * shuffle output or a cached partition. The block manager then forgets it, so the DagScheduler's next round finds it
 * missing: shuffle output is made again by its own stage, and a cached partition by the task that wants it. That is not
 * the task's fault, and is counted apart. A block in memory is never lost, only evicted, which the driver knows.
 */
export function mayRetry({ lostFile }: TaskFailure, task: Task, job: RunningJob, backend: Backend): boolean {
  const partition = `${task.stageId} ${task.partition}`;
  if (lostFile === undefined) return job.count(`failures ${partition}`) < backend.maxFailures;
  const isOwnSpill = basename(lostFile).startsWith(`${task.attemptId}-`);
  // Several tasks may meet one lost block. Only the first finds it in the block manager, so it counts once.
  const lostBlock = isOwnSpill ? partition : backend.blocks.forget(lostFile);
  return lostBlock === undefined || job.count(`losses ${lostBlock}`) < MOST_LOSSES;
}
