import type { EngineEvent } from '../../../../core/scheduler/events.js';
import type { JobDetail, Overview, Saved } from '../state.js';
import { clip, emptyList, keep, MOST } from './bounds.js';
import { CacheHistory } from './cache.js';
import { JobHistory, statusOf } from './job.js';
import { addTo, noTotals } from './totals.js';

/** Folds the events of one context into what the page shows. Detail is dropped as it grows old, but totals never are. */
export class History {
  private readonly start = Date.now();
  private readonly totals = noTotals();
  private readonly cache = new CacheHistory();
  private readonly warnings = emptyList<string>();
  private readonly jobs = new Map<number, JobHistory>();
  /** The size of each finished job, in the order in which they ended. */
  private readonly sizes = new Map<number, number>();
  private size = 0;
  private events = 0;
  private droppedJobs = 0;
  private failedJobs = 0;

  constructor(
    readonly appName: string,
    private readonly master: string,
  ) {}

  get version(): string {
    return `${this.start}.${this.events}`;
  }

  readonly listener = (event: EngineEvent): void => {
    if (event.type === 'taskProgress') return;
    this.events++;
    addTo(this.totals, event);
    this.cache.update(event);
    if (event.type === 'jobStart') this.jobs.set(event.job, new JobHistory(event));
    else if ('job' in event) this.jobs.get(event.job)?.update(event);
    else if (event.type === 'warning') this.warn(event.message);
    else if (event.type === 'blockLost') {
      const owner = event.stage === undefined ? `the cached RDD ${event.rdd}` : `the output of stage ${event.stage}`;
      this.warn(`Partition ${event.partition} of ${owner} was lost. Its lineage computes it again.`);
    }
    if (event.type === 'jobEnd') this.finish(event);
    this.dropOldest();
  };

  overview(): Overview {
    const { version, appName, master, start, totals, failedJobs, warnings } = this;
    const jobs = { items: [...this.jobs.values()].map(({ summary }) => summary), dropped: this.droppedJobs };
    return { version, appName, master, start, totals, failedJobs, jobs, cache: this.cache.list, warnings };
  }

  job(id: number): JobDetail | undefined {
    return this.jobs.get(id)?.detail;
  }

  saved(): Saved {
    return {
      overview: { ...this.overview(), end: Date.now() },
      jobs: [...this.jobs.values()].map((job) => job.detail),
    };
  }

  private warn(message: string): void {
    keep(this.warnings, clip(message, MOST.messageLength), MOST.warnings);
  }

  private finish(event: EngineEvent & { type: 'jobEnd' }): void {
    if (statusOf(event) === 'failed') this.failedJobs++;
    const detail = this.job(event.job);
    if (!detail) return;
    const { length } = JSON.stringify(detail);
    this.sizes.set(event.job, length);
    this.size += length;
  }

  /** Finished jobs go before running ones. The last to finish is never dropped for its size. */
  private dropOldest(): void {
    while (this.jobs.size > MOST.jobs || (this.size > MOST.characters && this.sizes.size > 1)) {
      const [id] = this.sizes.size > 0 ? this.sizes.keys() : this.jobs.keys();
      this.size -= this.sizes.get(id) ?? 0;
      this.sizes.delete(id);
      this.jobs.delete(id);
      this.droppedJobs++;
    }
  }
}
