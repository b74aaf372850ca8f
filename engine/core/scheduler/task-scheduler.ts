import type { TempDirectory } from '../../io/temp-directory.js';
import type { Task, TaskFailure, TaskSettings } from '../executor/task.js';
import type { Backend } from './backend.js';
import { mayRetry } from './failures.js';
import type { Attempt } from './reporter.js';
import type { RunningJob } from './running-job.js';
import { Slots } from './slots.js';
import type { Stage } from './stage.js';
import { errorOf } from './task-error.js';
import { type Needs, needsOf } from './task-lineage.js';
import { keepResult } from './task-results.js';

/** Makes one attempt at one partition: it waits for a free slot, builds the task, and keeps what comes of it. */
export class TaskScheduler {
  private readonly slots: Slots;
  private attemptCount = 0;

  constructor(
    private readonly backend: Backend,
    private readonly settings: TaskSettings,
    private readonly temp: TempDirectory,
  ) {
    this.slots = new Slots(backend.slots);
  }

  /** If it returns without a result, the partition is simply still missing, and the DagScheduler asks again. */
  async run(stage: Stage, partition: number, job: RunningJob): Promise<void> {
    const { blocks } = this.backend;
    const slot = await this.slots.acquire(job.signal);
    if (slot === undefined) return;
    try {
      // Blocks may have come and gone while it waited.
      const needs = needsOf(stage, partition, blocks);
      if (job.signal.aborted || ![...needs.shuffles.values()].every((parent) => blocks.isComplete(parent))) return;
      const task = this.taskFor(stage, partition, needs, job);
      const attempt = job.report.attempt(stage, task, slot);
      const result = await this.backend.run(task, attempt, job.signal);
      if ('failure' in result) this.failed(result.failure, task, job, attempt);
      else attempt.succeed(result, () => keepResult(result, { stage, task, inputs: needs.inputs }, job, blocks));
    } catch (error) {
      job.end(error);
    } finally {
      this.slots.release(slot);
    }
  }

  /** Throws unless the task may be tried again. */
  private failed(failure: TaskFailure, task: Task, job: RunningJob, attempt: Attempt): void {
    this.temp.removeStartingWith(`${task.attemptId}-`);
    if (job.signal.aborted) attempt.cancel();
    else if (mayRetry(failure, task, job, this.backend)) attempt.retry(failure.message);
    else {
      attempt.fail(failure.message);
      throw errorOf(failure, task);
    }
  }

  private taskFor(stage: Stage, partition: number, { lineage, shuffles, bounds }: Needs, job: RunningJob): Task {
    const { blocks } = this.backend;
    const { properties, limit, liveBroadcasts } = job.run;
    for (const [reading, writer] of shuffles) reading.data = blocks.blocksFor(writer, reading.partition);
    return {
      stageId: stage.id,
      partition,
      numPartitions: stage.operators[0].numPartitions,
      attempt: job.count(`attempts ${stage.id} ${partition}`) - 1,
      attemptId: this.attemptCount++,
      code: stage.code,
      lineage,
      sink: stage.sink,
      bounds,
      limit,
      properties,
      liveBroadcasts,
      room: stage.sink.kind === 'shuffle' ? blocks.roomForShuffle(stage) : 0,
      released: blocks.released,
      settings: this.settings,
    };
  }
}
