import { setMaxListeners } from 'node:events';
import { basename } from 'node:path';
import type { TempDirectory } from '../../io/temp-directory.js';
import { KindlingError } from '../../values/errors.js';
import type { Collected, Task, TaskFailure, TaskResult, TaskSettings, TaskSuccess } from '../executor/task.js';
import type { MapOutput, Storage } from '../shuffle/block.js';
import type { Backend, Executor, OnProgress, Run } from './backend.js';
import { BlockStore, type Holding } from './block-manager.js';
import type { Emit } from './events.js';
import { watchChildren } from './local/children.js';
import { watchProgress } from './local/live-progress.js';
import { type Inputs, isOutdated, Provenance } from './provenance.js';
import { type Attempt, Reporter, textIn } from './reporter.js';
import { Slots } from './slots.js';
import type { CacheRequest, Stage } from './stage.js';
import { errorOf, threadFailure } from './task-error.js';
import { attachBlocks, needsOf } from './task-lineage.js';

export interface SchedulerSettings {
  threads: number;
  maxFailures: number;
  /** Bytes for cached partitions and small shuffle output. */
  storage: number;
  task: TaskSettings;
}

/** A block that is lost this often will not be saved by computing it once more. */
const MOST_LOSSES = 8;
/** A task of a job that has ended gets this long to finish, since stopping it costs its thread. */
const GRACE_MS = 100;

interface Job extends Run {
  /** Aborted with the job's error, by its first failure or by cancellation. */
  ending: AbortController;
  done: Set<number>;
  counts: Map<string, number>;
  seen: Set<Stage>;
  report: Reporter;
}

/**
 * Runs stages on this machine. There is one rule, which also gives recovery: before a task starts, whatever it
 * reads and the store does not have is computed first.
 */
export class Scheduler implements Backend {
  private readonly slots: Slots;
  private readonly running = new Map<Stage, Promise<void>>();
  private readonly results = new WeakMap<Stage, Provenance>();
  private readonly inputs = new WeakMap<Task, Inputs>();
  private attemptCount = 0;

  constructor(
    private readonly executor: Executor,
    private readonly settings: SchedulerSettings,
    private readonly temp: TempDirectory,
    private readonly emit: Emit,
    private readonly store = new BlockStore(settings.storage, settings.threads, temp.path, emit),
  ) {
    this.slots = new Slots(settings.threads);
  }

  async run(run: Run): Promise<void> {
    run.signal.throwIfAborted();
    const job: Job = {
      ...run,
      ending: new AbortController(),
      done: new Set(),
      counts: new Map(),
      seen: new Set(),
      report: new Reporter(run, this.emit),
    };
    const cancel = (): void => this.end(job, run.signal.reason);
    setMaxListeners(0, job.ending.signal);
    run.signal.addEventListener('abort', cancel);
    try {
      await this.complete(run.stage, () => run.partitions.filter((partition) => !job.done.has(partition)), job);
    } finally {
      run.signal.removeEventListener('abort', cancel);
      this.store.sweep();
    }
  }

  hasFinished(stage: Stage): boolean {
    return this.store.shuffle(stage).computed.size === stage.operators[0].partitionCount;
  }

  cachedPartitions(request: CacheRequest): number {
    return this.store.cache(request).partitions.size;
  }

  uncache(request: CacheRequest): void {
    this.store.uncache(request);
  }

  async stop(): Promise<void> {
    await this.executor.stop();
    this.store.clear();
  }

  private async complete(stage: Stage, missing: () => number[], job: Job): Promise<void> {
    // Each stage starts from a fresh stack, so that no chain of shuffles is too deep.
    await undefined;
    for (let partitions = missing(); partitions.length > 0; partitions = missing()) {
      job.ending.signal.throwIfAborted();
      const parents = new Set<Stage>();
      let inputBytes = 0;
      for (const partition of partitions) {
        const { shuffles, pieces } = needsOf(stage, partition, this.store);
        for (const parent of shuffles.values()) parents.add(parent);
        inputBytes += textIn(pieces);
      }
      const unfinished = [...parents].filter((parent) => !this.store.isComplete(parent));
      for (const parent of parents) {
        if (!job.seen.has(parent) && !unfinished.includes(parent)) job.report.stageSkipped(parent);
        job.seen.add(parent);
      }
      if (unfinished.length > 0) {
        await this.all(job, unfinished, (parent) => this.completeShuffle(parent, job));
      } else {
        const end = job.report.stageStart(stage, partitions, inputBytes);
        await this.all(job, partitions, (partition) => this.runInSlot(stage, partition, job)).finally(() =>
          end(!job.ending.signal.aborted && missing().length === 0),
        );
      }
    }
  }

  /** Only one job works on a shuffle at a time. The others wait, and take over if it gives up. */
  private async completeShuffle(stage: Stage, job: Job): Promise<void> {
    const { signal } = job.ending;
    const underWay = this.running.get(stage);
    if (underWay) {
      await new Promise<unknown>((resolve) => {
        signal.addEventListener('abort', resolve);
        underWay.then(resolve, resolve);
      });
      return;
    }
    const { partitions } = this.store.shuffle(stage);
    const all = Array.from({ length: stage.operators[0].partitionCount }, (_, partition) => partition);
    const work = this.complete(stage, () => all.filter((partition) => !partitions.has(partition)), job).finally(() =>
      this.running.delete(stage),
    );
    this.running.set(stage, work);
    await work;
  }

  /** The first failure ends the job, but it is reported only once nothing of the job is running. */
  private async all<T>(job: Job, items: T[], work: (item: T) => Promise<void>): Promise<void> {
    await Promise.all(items.map((item) => work(item).catch((error) => this.end(job, error))));
    job.ending.signal.throwIfAborted();
  }

  private end(job: Job, reason: unknown): void {
    if (job.ending.signal.aborted) return;
    job.ending.abort(reason);
    this.slots.dropAborted();
  }

  /** A task that returns without its result is simply still missing, and `complete` tries it again. */
  private async runInSlot(stage: Stage, partition: number, job: Job): Promise<void> {
    const { executor } = this;
    const slot = await this.slots.acquire(job.ending.signal);
    if (slot === undefined) return;
    try {
      const task = job.ending.signal.aborted ? undefined : this.taskFor(stage, partition, job);
      if (!task) return;
      const attempt = job.report.taskStart(stage, task, executor.remote ? undefined : executor.nameOf(slot));
      const stopWatching = executor.remote ? undefined : watchProgress(task, attempt);
      const result = await this.execute(task, job.ending.signal, (progress) =>
        job.report.stageProgress(stage, progress),
      );
      stopWatching?.();
      if (result.ran) attempt.ran(result.ran);
      this.settle(result, task, stage, job, attempt);
    } catch (error) {
      this.end(job, error);
    } finally {
      this.slots.release(slot);
    }
  }

  /** Throws if the result ends the job. */
  private settle(result: TaskResult, task: Task, stage: Stage, job: Job, attempt: Attempt): void {
    const failure = 'failure' in result ? result.failure : undefined;
    try {
      if (failure) this.temp.removeStartingWith(`${task.attemptId}-`);
      else this.accept(result as TaskSuccess, task, stage, job);
      if (failure && !job.ending.signal.aborted) this.fail(failure, task, job);
    } catch (error) {
      attempt.fail(failure?.message ?? String((error as Error)?.message ?? error));
      throw error;
    }
    if (!failure) attempt.end(result as TaskSuccess);
    else if (job.ending.signal.aborted) attempt.cancel();
    else attempt.retry(failure.message);
  }

  private taskFor(stage: Stage, partition: number, job: Job): Task | undefined {
    const { store } = this;
    const needs = needsOf(stage, partition, store);
    for (const parent of needs.shuffles.values()) if (!store.isComplete(parent)) return undefined;
    attachBlocks(needs, store);
    const task = {
      stageId: stage.id,
      partition,
      partitionCount: stage.operators[0].partitionCount,
      attempt: count(job, `attempts ${stage.id} ${partition}`) - 1,
      attemptId: this.attemptCount++,
      properties: job.properties,
      code: stage.code,
      pieces: needs.pieces,
      sink: stage.sink,
      bounds: needs.bounds,
      limit: job.limit,
      room: store.roomForShuffle(),
      settings: this.settings.task,
      liveBroadcasts: job.liveBroadcasts,
      released: store.released,
      trace: job.tracer?.requestFor(stage),
    };
    this.inputs.set(task, needs.inputs);
    return task;
  }

  private async execute(task: Task, ending: AbortSignal, onProgress: OnProgress): Promise<TaskResult> {
    const stopping = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const signalChildren = this.executor.remote ? undefined : watchChildren(task);
    const stopSoon = (): void => {
      signalChildren?.('SIGTERM');
      timer = setTimeout(() => {
        signalChildren?.('SIGKILL');
        stopping.abort();
      }, GRACE_MS);
    };
    ending.addEventListener('abort', stopSoon);
    try {
      return await this.executor.run(task, stopping.signal, onProgress);
    } catch (error) {
      signalChildren?.('SIGKILL');
      // Spark has already tried again what could be.
      if (this.executor.remote && !ending.aborted) throw error;
      return { failure: threadFailure(error) };
    } finally {
      ending.removeEventListener('abort', stopSoon);
      clearTimeout(timer);
    }
  }

  /** Throws unless the task may be tried again. A lost block is not the task's fault, so it has its own count. */
  private fail(failure: TaskFailure, task: Task, job: Job): void {
    const name = `${task.stageId} ${task.partition}`;
    const { lostFile } = failure;
    if (lostFile === undefined) {
      if (count(job, `failures ${name}`) >= this.settings.maxFailures) throw errorOf(failure, task);
      return;
    }
    // Several tasks may meet one lost block. Only the first finds it in the store, and it counts once.
    const loser = basename(lostFile).startsWith(`${task.attemptId}-`) ? name : this.store.forget(lostFile);
    if (loser !== undefined && count(job, `losses ${loser}`) >= MOST_LOSSES) throw errorOf(failure, task);
  }

  private accept({ output, cached, updates }: TaskSuccess, task: Task, stage: Stage, job: Job): void {
    const counted = (computed: Set<number>, partition: number, made: Uint8Array[]): void => {
      if (!computed.has(partition)) job.onUpdates(made);
      computed.add(partition);
    };
    const inputs = this.inputs.get(task) as Inputs;
    const admit = (holding: Holding<Storage>, partition: number, digest?: number): void => {
      if (!holding.provenance.admit(inputs, partition, digest)) this.store.discard(holding);
    };
    const requests = task.pieces.flatMap(({ work }) => (work.kind === 'cache' ? [work.request] : []));
    for (const { request: id, partition, block, updates: made } of cached) {
      const request = requests.find((candidate) => candidate.id === id) as CacheRequest;
      if (isOutdated(inputs)) break;
      admit(this.store.cache(request), partition);
      if (block) this.store.putCached(request, partition, block, { job: job.jobId, stage: stage.id });
      counted(this.store.cache(request).computed, partition, made);
    }
    if (isOutdated(inputs)) {
      if (stage === job.stage && !job.repeatable) throw mixedResults(stage);
    } else if (stage.sink.kind === 'shuffle') {
      admit(this.store.shuffle(stage), task.partition, (output as MapOutput).digest);
      this.store.putShuffle(stage, task.partition, output as MapOutput);
      counted(this.store.shuffle(stage).computed, task.partition, updates);
    } else if (!job.ending.signal.aborted) {
      const provenance = this.results.get(stage) ?? new Provenance();
      this.results.set(stage, provenance);
      if (!provenance.admit(inputs, task.partition)) {
        if (!job.repeatable) throw mixedResults(stage);
        job.done.clear();
      }
      // What was added to an accumulator cannot be taken back.
      job.repeatable &&= updates.length === 0;
      job.onResult(task.partition, output as Collected | undefined);
      counted(job.done, task.partition, updates);
    }
  }
}

function mixedResults({ id }: Stage): KindlingError {
  return new KindlingError(
    `A lost block came back with other records, after a part of stage ${id} had used the old ones. ` +
      'Going on would drop or double records. Run the action again. To rule this out, call checkpoint on the RDD ' +
      'whose records or order can vary.',
  );
}

function count(job: Job, what: string): number {
  const total = (job.counts.get(what) ?? 0) + 1;
  job.counts.set(what, total);
  return total;
}
