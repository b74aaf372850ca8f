import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { localPath } from '../../io/find-files.js';
import { Output } from '../../io/output.js';
import { partName } from '../../io/part-file.js';
import type { Checkpoint } from '../../lineage/node.js';
import { forgetWriters } from '../../plan/planner.js';
import { describe } from '../../values/describe.js';
import { JobCancelledError, KindlingError } from '../../values/errors.js';
import { Job, type Target } from '../context/job.js';

type Format = 'text' | 'gzip' | 'objects';

export type Compression = 'gzip' | { compression?: 'gzip' };

const unreadable = new FinalizationRegistry<string>((path) => rmSync(path, { recursive: true, force: true }));

export function textFormat(option: Compression | undefined): Format {
  const known =
    typeof option === 'object' && option !== null && Object.keys(option).every((key) => key === 'compression');
  const compression = known ? option.compression : option;
  if (compression === undefined || compression === 'gzip') return compression ?? 'text';
  throw new KindlingError(`saveAsTextFile can compress only with 'gzip', but got ${describe(option)}.`);
}

export async function save(target: Target, label: string, path: string, format: Format): Promise<void> {
  if (typeof path !== 'string' || path === '')
    throw new KindlingError(`${label} needs a path, but got ${describe(path)}.`);
  const job = await writeParts(target, label, localPath(path, process.cwd()), format);
  if (format === 'objects') for (const token of job.plan.result.code.classes) target.engine.savedClasses.add(token);
  await writeCheckpoints(job, target);
}

async function writeParts(target: Target, label: string, path: string, format: Format): Promise<Job> {
  const output = new Output(path, target.engine.temp);
  const job = new Job(target, label, { kind: 'save', format, directory: output.staging });
  await job.around(() => output.write(() => job.run()));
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
  const job = await writeParts(target, 'checkpoint', checkpoint.directory, 'objects');
  const files = Array.from({ length: job.partitionCount }, (_, part) => join(checkpoint.directory, partName(part)));
  target.node.truncate(files, job.plan.result.code.classes);
  // The node holds this list, and so does every stage that reads it.
  if (checkpoint.local) unreadable.register(files, checkpoint.directory);
  forgetWriters(target.node);
  checkpoint.done = true;
}
