import { basename } from 'node:path';
import type { Task, TaskFailure } from '../executor/task.js';
import type { Backend } from './backend.js';
import type { RunningJob } from './running-job.js';

/** A block that is lost this often will not be saved by computing it once more. */
const MOST_LOSSES = 8;

/**
 * Counts a failure, and says whether the task may run again. If it failed because a block was gone or damaged, the block
 * manager forgets that block, so the DagScheduler will find it missing. That is not the task's fault, and is counted apart.
 */
export function mayRetry({ lostFile }: TaskFailure, task: Task, job: RunningJob, backend: Backend): boolean {
  const name = `${task.stageId} ${task.partition}`;
  if (lostFile === undefined) return job.count(`failures ${name}`) < backend.maxFailures;
  const isOwnSpill = basename(lostFile).startsWith(`${task.attemptId}-`);
  // Several tasks may meet one lost block. Only the first finds it in the block manager, so it counts once.
  const loser = isOwnSpill ? name : backend.blocks.forget(lostFile);
  return loser === undefined || job.count(`losses ${loser}`) < MOST_LOSSES;
}
