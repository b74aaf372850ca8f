import type { ResultSink } from '../../executor/work.js';
import { Job, type Target } from '../job.js';
import { writeCheckpoints } from './checkpoint.js';

/** What every action does: it starts a job, gives it to `work` to run, and then writes any checkpoints that are due. */
export async function runAction<R>(
  target: Target,
  label: string,
  sink: ResultSink,
  work: (job: Job) => Promise<R>,
): Promise<R> {
  const job = new Job(target, label, sink);
  const result = await job.around(() => work(job));
  await writeCheckpoints(job, target);
  return result;
}
