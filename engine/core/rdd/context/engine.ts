import type { Files } from '../../../io/files.js';
import type { Listing } from '../../../io/find-files.js';
import { TempDirectory } from '../../../io/temp-directory.js';
import { JobCancelledError, KindlingError } from '../../../values/errors.js';
import type { WrapTask } from '../../executor/runtime.js';
import type { TaskSettings } from '../../executor/task.js';
import type { Backend, Master } from '../../scheduler/backend.js';
import { STORAGE_SHARE } from '../../scheduler/block-manager.js';
import { DagScheduler } from '../../scheduler/dag-scheduler.js';
import { ListenerBus } from '../../scheduler/listener-bus.js';
import type { Operator, Stage } from '../../scheduler/stage.js';
import { TaskScheduler } from '../../scheduler/task-scheduler.js';
import { Log } from './log.js';
import type { Observer } from './observer.js';
import { PersistentRdds } from './persistent.js';
import { type Hooked, hook, reviewSignals, unhook } from './process-hooks.js';
import type { Settings } from './settings.js';

/** An action that has started and not ended. */
export interface ActiveJob {
  id: number;
  properties: Map<string, string>;
  tags: Set<string>;
  cancel(reason: Error): void;
  /** Settles once none of its tasks is running. */
  idle(): Promise<unknown>;
}

/** The working parts of a SparkContext, which its RDDs share. Spark's name for this is SparkEnv. */
export class Engine implements Hooked {
  readonly log = new Log();
  readonly bus = new ListenerBus();
  readonly listeners = this.bus.listeners.add(this.log.listener);
  readonly emit = this.bus.emit;
  readonly observers = new Set<Observer>();
  /** What add-ons have to finish when the context stops. If the process exits first, only what is synchronous runs. */
  readonly closers: (() => unknown)[] = [];
  readonly temp: TempDirectory;
  readonly backend: Backend;
  readonly scheduler: DagScheduler;
  readonly files: Files;
  readonly taskSettings: TaskSettings;
  /** An add-on that wraps a task's steps says here what it would do with an operator, for those that show a plan. */
  forecast?: (operator: Operator, stage: Stage, isWatched: boolean) => { offered: boolean; reason: string } | undefined;
  readonly persistent = new PersistentRdds();
  readonly jobs = new Set<ActiveJob>();
  /** Each action copies these two as it starts. */
  readonly properties = new Map<string, string>();
  readonly tags = new Set<string>();
  checkpointDirectory: string | undefined;
  /** All that the context was asked to read. It is kept only for an add-on that must not write over it. */
  listings: Listing[] | undefined;
  /** The classes that this context may have written to object files. */
  readonly savedClasses = new Set<string>();
  private readonly swept: Promise<void>;
  private stopping: Promise<void> | undefined;
  private jobCount = 0;

  constructor(
    readonly settings: Settings,
    master: Master,
    wrappers: WrapTask[],
  ) {
    const { threads, memory, threadHeap, longestLine, largestResult } = settings;
    this.log.setLevel(settings.logLevel);
    this.temp = new TempDirectory(settings.localDirectory);
    const { temp, emit, warn } = this;
    const allowance = Math.floor(Math.min((memory * (1 - STORAGE_SHARE)) / threads, (threadHeap ?? 2 ** 32) / 4));
    this.taskSettings = { allowance, tempDirectory: temp.path, longestLine, largestResult };
    this.backend = master.start({ ...settings, temp, emit, warn, wrappers, stop: () => void this.stop() });
    this.files = this.backend.files;
    this.scheduler = new DagScheduler(this.backend, new TaskScheduler(this.backend, this.taskSettings, temp), emit);
    this.swept = this.temp.sweep();
    hook(this);
  }

  get parallelism(): number {
    return this.settings.parallelism ?? this.backend.defaultParallelism();
  }

  get stopped(): boolean {
    return this.stopping !== undefined;
  }

  readonly warn = (message: string): void => this.emit({ type: 'warning', message });

  checkRunning(): void {
    if (this.stopped) throw new KindlingError('This SparkContext has been stopped. Create a new one to run more jobs.');
  }

  nextJobId(): number {
    return this.jobCount++;
  }

  track(job: ActiveJob, active: boolean): void {
    if (active) this.jobs.add(job);
    else this.jobs.delete(job);
    reviewSignals();
  }

  cancel(reason: string, chosen: (job: ActiveJob) => boolean = () => true): boolean {
    const jobs = [...this.jobs].filter(chosen);
    for (const job of jobs) job.cancel(new JobCancelledError(`Job ${job.id} was cancelled ${reason}.`));
    return jobs.length > 0;
  }

  stop(): Promise<void> {
    this.stopping ??= this.shutDown();
    return this.stopping;
  }

  /** An inline task blocks the event loop, so signals then end the process at once, and io/janitor.ts cleans up. */
  needsSignals(): boolean {
    return this.jobs.size > 0 ? !this.backend.blocksDriver : this.temp.exists || this.closers.length > 0;
  }

  interrupt(): boolean {
    return this.cancel('by Ctrl-C');
  }

  cleanUp(): void {
    void this.closeAddOns();
    this.temp.remove();
  }

  private closeAddOns(): Promise<unknown> {
    const closing = this.closers.splice(0).map(async (close) => {
      try {
        await close();
      } catch (error) {
        this.warn((error as Error).message);
      }
    });
    return Promise.all(closing);
  }

  private async shutDown(): Promise<void> {
    this.cancel('because the SparkContext was stopped');
    await Promise.allSettled([...this.jobs].map((job) => job.idle()));
    await Promise.all([this.backend.stop(), this.swept]);
    this.backend.blocks.clear();
    await this.closeAddOns();
    this.cleanUp();
    unhook(this);
  }
}
