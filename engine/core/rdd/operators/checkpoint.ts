/** A checkpoint saves an RDD to files and forgets its lineage (section 5.4 of the paper). */

import { JobCancelledError, KindlingError } from '../../../values/errors.js';
import type { Checkpoint } from '../../lineage/rdd-node.js';
import { Job, type Target } from '../job.js';
import { StorageLevel } from '../storage-level.js';
import { persist } from './persistence.js';

export function checkpoint({ engine, node }: Target): void {
  if (engine.checkpointDirectory === undefined) {
    throw new KindlingError('The checkpoint directory has not been set. Call sc.setCheckpointDir first.');
  }
  node.checkpoint ??= { directory: `${engine.checkpointDirectory}/rdd-${node.id}`, local: false, done: false };
}

export function localCheckpoint(target: Target): void {
  const { node } = target;
  if (node.checkpoint) return;
  // The cache saves the checkpoint's own job from computing the RDD a second time.
  if (!node.cache) persist(target, StorageLevel.MEMORY_AND_DISK);
  node.checkpoint = { directory: `checkpoint-${node.id}`, local: true, done: false };
}

/** As in Spark, an RDD that is marked for a checkpoint is written by a job of its own, after the first that uses it. */
export async function writeCheckpoints(job: Job, target: Target): Promise<void> {
  const marked = [...job.plan.nodes].filter((node) => node.checkpoint).sort((a, b) => a.id - b.id);
  for (const node of marked) {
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
  const job = new Job(target, 'checkpoint', { kind: 'save', format: 'objects', directory: destination.directory });
  await job.around(() => job.writeTo(destination));
  // The node holds this list, and so does every stage that reads it.
  target.node.truncate({ partitions: destination.parts(job.numPartitions), classes: job.plan.result.code.classes });
  checkpoint.done = true;
}
