import { KindlingError } from '../../values/errors.js';
import type { Collected, Task, TaskSuccess } from '../executor/task.js';
import type { CacheRequest } from '../lineage/rdd-node.js';
import type { MapOutput, Storage } from '../shuffle/block.js';
import type { BlockManager } from './block-manager.js';
import type { BlockSet } from './block-set.js';
import { type Inputs, isOutdated, Provenance } from './provenance.js';
import type { RunningJob } from './running-job.js';
import type { Stage } from './stage.js';

interface Finished {
  stage: Stage;
  task: Task;
  inputs: Inputs;
}

/** What each result was made from. An action such as `take` runs its stage several times. */
const results = new WeakMap<Stage, Provenance>();

/** Gives a task's blocks to the block manager, and its records and accumulator updates to the action. */
export function keepResult(
  result: TaskSuccess,
  { stage, task, inputs }: Finished,
  job: RunningJob,
  blocks: BlockManager,
): void {
  const { run } = job;
  const countOnce = (counted: Set<number>, partition: number, updates: Uint8Array[]): void => {
    if (!counted.has(partition)) run.onUpdates(updates);
    counted.add(partition);
  };
  const admit = (set: BlockSet<Storage>, partition: number, updates: Uint8Array[], digest?: number): void => {
    if (!set.provenance.admit(inputs, partition, digest)) blocks.discard(set);
    countOnce(set.computed, partition, updates);
  };

  const requests = task.lineage.flatMap(({ work }) => (work.kind === 'cache' ? [work.request] : []));
  for (const { request: id, partition, block, updates } of result.cached) {
    if (isOutdated(inputs)) break;
    const request = requests.find((candidate) => candidate.id === id) as CacheRequest;
    admit(blocks.cache(request), partition, updates);
    if (block) blocks.putCached(request, partition, block, { job: run.jobId, stage: stage.id });
  }

  if (stage.sink.kind === 'shuffle') {
    if (isOutdated(inputs)) return;
    const output = result.output as MapOutput;
    admit(blocks.shuffle(stage), task.partition, result.updates, output.digest);
    blocks.putShuffle(stage, task.partition, output);
  } else if (!job.signal.aborted && fitsTheRest({ stage, task, inputs }, job)) {
    // What was added to an accumulator cannot be taken back.
    run.repeatable &&= result.updates.length === 0;
    run.onResult(task.partition, result.output as Collected | undefined);
    countOnce(job.done, task.partition, result.updates);
  }
}

/** Whether a partition of the result may be kept. If it is the earlier ones that are outdated, they are asked for again. */
function fitsTheRest({ stage, task, inputs }: Finished, job: RunningJob): boolean {
  const provenance = results.get(stage) ?? new Provenance();
  results.set(stage, provenance);
  const isCurrent = !isOutdated(inputs);
  if (isCurrent && provenance.admit(inputs, task.partition)) return true;
  if (!job.run.repeatable) {
    throw new KindlingError(
      `A lost block came back with other records, after a part of stage ${stage.id} had used the old ones. ` +
        'Going on would drop or double records. Run the action again. To rule this out, call checkpoint on the RDD ' +
        'whose records or order can vary.',
    );
  }
  if (isCurrent) job.done.clear();
  return isCurrent;
}
