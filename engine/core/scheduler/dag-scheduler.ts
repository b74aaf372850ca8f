import { unlessAborted } from './abort.js';
import type { Backend } from './backend.js';
import type { BlockManager } from './block-manager.js';
import type { Emit } from './events.js';
import { type Run, RunningJob } from './running-job.js';
import type { Stage } from './stage.js';
import { needsOf } from './task-lineage.js';
import type { TaskScheduler } from './task-scheduler.js';

/**
 * Runs the stages of a job. There is one rule: **before a task starts, whatever it reads and the block manager does not
 * have is computed.** That alone gives the order of the stages, cache hits, skipped stages, retries and recovery. A
 * task that failed and a block that was lost are both just a partition that is missing.
 */
export class DagScheduler {
  private readonly blocks: BlockManager;
  private readonly shufflesUnderWay = new Map<Stage, Promise<void>>();

  constructor(
    backend: Backend,
    private readonly tasks: TaskScheduler,
    private readonly emit: Emit,
  ) {
    this.blocks = backend.blocks;
  }

  async run(run: Run): Promise<void> {
    run.signal.throwIfAborted();
    const job = new RunningJob(run, this.emit);
    const cancel = (): void => job.end(run.signal.reason);
    run.signal.addEventListener('abort', cancel);
    try {
      await this.complete(run.stage, () => run.partitions.filter((partition) => !job.done.has(partition)), job);
    } finally {
      run.signal.removeEventListener('abort', cancel);
      this.blocks.sweep();
    }
  }

  /** The rule. It goes round until no partition of the stage is missing. */
  private async complete(stage: Stage, missing: () => number[], job: RunningJob): Promise<void> {
    // Each stage starts from a fresh stack, so that no chain of shuffles is too deep.
    await undefined;
    for (let partitions = missing(); partitions.length > 0; partitions = missing()) {
      job.signal.throwIfAborted();
      const needs = partitions.map((partition) => needsOf(stage, partition, this.blocks));
      const parents = [...new Set(needs.flatMap(({ shuffles }) => [...shuffles.values()]))];
      const unfinished = parents.filter((parent) => !this.blocks.isComplete(parent));
      job.report.parentsFound(parents, unfinished);
      if (unfinished.length > 0) {
        await job.all(unfinished, (parent) => this.completeShuffle(parent, job));
      } else {
        const stageEnd = job.report.stageStart(stage, needs);
        const round = job.all(partitions, (partition) => this.tasks.run(stage, partition, job));
        await round.finally(() => stageEnd(!job.signal.aborted && missing().length === 0));
      }
    }
  }

  /** Only one job works on a shuffle at a time. The others wait, and take over if it gives up. */
  private completeShuffle(stage: Stage, job: RunningJob): Promise<void> {
    const underWay = this.shufflesUnderWay.get(stage);
    if (underWay)
      return unlessAborted(
        underWay.catch(() => {}),
        job.signal,
      );
    const work = this.complete(stage, () => this.blocks.missingOutputs(stage), job).finally(() =>
      this.shufflesUnderWay.delete(stage),
    );
    this.shufflesUnderWay.set(stage, work);
    return work;
  }
}
