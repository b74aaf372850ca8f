import { Cluster } from '../../../addons/cluster/cluster.js';
import { RecentMap } from '../../../closure/caches.js';
import { type Files, LocalFiles } from '../../../io/files.js';
import type { Listing } from '../../../io/find-files.js';
import { removeAfterDeath } from '../../../io/janitor.js';
import { TempDirectory } from '../../../io/temp-directory.js';
import { JobCancelledError, KindlingError } from '../../../values/errors.js';
import type { Backend } from '../../scheduler/backend.js';
import { Scheduler } from '../../scheduler/dag-scheduler.js';
import { Bus } from '../../scheduler/listener-bus.js';
import { InlineExecutor } from '../../scheduler/local/inline.js';
import { ThreadExecutor } from '../../scheduler/local/threads.js';
import { Log } from './log.js';
import { type Hooked, hook, reviewSignals, unhook } from './process-hooks.js';
import type { Settings } from './settings.js';

/** The share of the budget for cached partitions. The rest is divided among the threads, for tables and sorts. */
const STORAGE_SHARE = 0.4;

/** An action that has started and not ended. */
export interface ActiveJob {
  id: number;
  properties: Map<string, string>;
  tags: Set<string>;
  cancel(reason: Error): void;
  /** Settles once none of its tasks is running. */
  idle(): Promise<unknown>;
}

/** The working parts of a SparkContext, which its RDDs share. */
export class Engine implements Hooked {
  readonly log = new Log();
  private readonly bus = new Bus();
  /** For these, the plan and the call site of a `jobStart` are worked out only if they are read. */
  readonly listeners = this.bus.listeners.add(this.log.listener);
  readonly emit = this.bus.emit;
  /** What monitors have to finish when the context stops. If the process exits first, only what is synchronous runs. */
  readonly closers: (() => unknown)[] = [];
  readonly temp: TempDirectory;
  readonly backend: Backend;
  readonly files: Files;
  /** Undefined on a local master. */
  readonly cluster: Cluster | undefined;
  readonly jobs = new Set<ActiveJob>();
  /** Each action copies these two as it starts. */
  readonly properties = new Map<string, string>();
  readonly tags = new Set<string>();
  checkpointDirectory: string | undefined;
  /** All that the context was asked to read. It is kept only for a monitor that must not write over it. */
  listings: Listing[] | undefined;
  /** The classes that this context may have written to object files. */
  readonly savedClasses = new Set<string>();
  private readonly swept: Promise<void>;
  private stopping: Promise<void> | undefined;
  private jobCount = 0;

  constructor(
    readonly settings: Settings,
    logLevel: string,
  ) {
    this.log.setLevel(logLevel);
    const { inline, threads, maxFailures, memory, threadHeap, longestLine, largestResult, compileFrom } = settings;
    this.temp = new TempDirectory(settings.localDirectory, inline ? removeAfterDeath : undefined);
    const cluster = settings.cluster && new Cluster(settings.cluster, this.emit, () => void this.stop());
    const allowance = Math.floor(Math.min((memory * (1 - STORAGE_SHARE)) / threads, (threadHeap ?? 2 ** 32) / 4));
    const task = { allowance, tempDirectory: this.temp.path, longestLine, largestResult, compileFrom };
    this.cluster = cluster;
    this.files = cluster?.files ?? new LocalFiles(this.temp, threads, memory);
    if (cluster) {
      // Spark is given all of a stage's tasks at once, and they are tried again where they run.
      const scheduling = { threads: Number.POSITIVE_INFINITY, maxFailures: 1, storage: 0, task };
      this.backend = new Scheduler(cluster.executor, scheduling, this.temp, this.emit, cluster.store);
    } else {
      const warn = onceEach(this.warn);
      const executor = inline ? new InlineExecutor(warn) : new ThreadExecutor(threads, threadHeap, warn);
      const scheduling = { threads, maxFailures, storage: memory * STORAGE_SHARE, task };
      this.backend = new Scheduler(executor, scheduling, this.temp, this.emit);
    }
    this.swept = this.temp.sweep();
    hook(this);
  }

  get parallelism(): number {
    return this.settings.parallelism ?? this.cluster?.cores ?? this.settings.threads;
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
    return this.jobs.size > 0 ? !this.settings.inline : this.temp.exists || this.closers.length > 0;
  }

  interrupt(): boolean {
    return this.cancel('by Ctrl-C');
  }

  cleanUp(): void {
    void this.closeMonitors();
    this.temp.remove();
  }

  private closeMonitors(): Promise<unknown> {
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
    await this.closeMonitors();
    this.cleanUp();
    unhook(this);
  }
}

/** Every task of a stage may have the same thing to say. */
function onceEach(warn: (message: string) => void): (message: string) => void {
  const said = new RecentMap<string, true>(100);
  return (message) => {
    if (!said.get(message)) warn(message);
    said.set(message, true);
  };
}
