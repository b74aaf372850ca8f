import type { Destination, PartKind } from '../../../io/files.js';
import { describe } from '../../../values/describe.js';
import { JobCancelledError, KindlingError } from '../../../values/errors.js';
import type { Checkpoint } from '../../lineage/rdd-node.js';
import { forgetWriters } from '../../scheduler/planner.js';
import { Job, type Target } from '../job.js';

export type Compression = 'gzip' | { compression?: 'gzip' };

export function textFormat(option: Compression | undefined): PartKind {
  const known =
    typeof option === 'object' && option !== null && Object.keys(option).every((key) => key === 'compression');
  const compression = known ? option.compression : option;
  if (compression === undefined || compression === 'gzip') return compression ?? 'text';
  throw new KindlingError(`saveAsTextFile can compress only with 'gzip', but got ${describe(option)}.`);
}

export async function save(target: Target, label: string, path: string, format: PartKind): Promise<void> {
  if (typeof path !== 'string' || path === '')
    throw new KindlingError(`${label} needs a path, but got ${describe(path)}.`);
  const job = await writeParts(target, label, target.engine.files.destination(path, format), format);
  if (format === 'objects') for (const token of job.plan.result.code.classes) target.engine.savedClasses.add(token);
  await writeCheckpoints(job, target);
}

export async function writeParts(target: Target, label: string, to: Destination, format: PartKind): Promise<Job> {
  const job = new Job(target, label, { kind: 'save', format, directory: to.directory });
  await job.around(() => to.write(job.partitionCount, () => job.run()));
  return job;
}

/** As in Spark, an RDD that is marked for a checkpoint is written by a job of its own, after the first that uses it. */
export async function writeCheckpoints(job: Job, target: Target): Promise<void> {
  for (const node of job.plan.checkpoints) {
    const checkpoint = node.checkpoint as Checkpoint;
    // Another action's signal may stop the writing that it began. This action then takes over.
    while (checkpoint.writing) {
      await checkpoint.writing.catch((error) => {
        if (!(error instanceof JobCancelledError && error.cause !== undefined)) throw error;
      });
    }
    if (checkpoint.done) continue;
    checkpoint.writing = writeCheckpoint({ ...target, node }, checkpoint).finally(() => {
      checkpoint.writing = undefined;
    });
    await checkpoint.writing;
  }
}

async function writeCheckpoint(target: Target, checkpoint: Checkpoint): Promise<void> {
  const { files } = target.engine;
  const { directory, local } = checkpoint;
  const destination = local ? files.temporaryDestination(directory) : files.destination(directory, 'objects');
  const job = await writeParts(target, 'checkpoint', destination, 'objects');
  // The node holds this list, and so does every stage that reads it.
  target.node.truncate(destination.parts(job.partitionCount), job.plan.result.code.classes);
  forgetWriters(target.node);
  checkpoint.done = true;
}
