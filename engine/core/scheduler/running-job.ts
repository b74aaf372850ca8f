import { setMaxListeners } from 'node:events';
import type { Collected } from '../executor/task.js';
import type { Emit } from './events.js';
import { Reporter, type TaskObserver } from './reporter.js';
import type { Stage } from './stage.js';

/** What an action asks of the scheduler: some partitions of a result stage, and so whatever they need. */
export interface Run {
  jobId: number;
  stage: Stage;
  partitions: number[];
  /** The most records that each partition has to give. */
  limit: number;
  /** Whether its partitions may be computed again after they have given their results. */
  repeatable: boolean;
  signal: AbortSignal;
  properties: Map<string, string>;
  liveBroadcasts: string[];
  observers: TaskObserver[];
  onResult(partition: number, result: Collected | undefined): void;
  /** Gets the updates to accumulators, once for each partition, however often it ran. */
  onUpdates(updates: Uint8Array[]): void;
}

/** How far a run has got. An action is one Job (rdd/job.ts), which makes one run, or several as `take` does. */
export class RunningJob {
  /** The partitions of the result that are in. */
  readonly done = new Set<number>();
  readonly report: Reporter;
  private readonly ending = new AbortController();
  /** Aborted with the job's error, by its first failure or by cancellation. */
  readonly signal: AbortSignal = this.ending.signal;
  private readonly counts = new Map<string, number>();

  constructor(
    readonly run: Run,
    emit: Emit,
  ) {
    this.report = new Reporter(run.jobId, run.observers, emit);
    setMaxListeners(0, this.signal);
  }

  end(reason: unknown): void {
    this.ending.abort(reason);
  }

  /** Works on all the items at once. The first failure ends the job, but is thrown only once nothing is running. */
  async all<T>(items: T[], work: (item: T) => Promise<void>): Promise<void> {
    await Promise.all(items.map((item) => work(item).catch((error) => this.end(error))));
    this.signal.throwIfAborted();
  }

  /** Counts one more of something, and gives the total. */
  count(what: string): number {
    const total = (this.counts.get(what) ?? 0) + 1;
    this.counts.set(what, total);
    return total;
  }
}
