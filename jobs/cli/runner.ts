import type { Input } from './input/input.js';
import type { Result } from './output/result.js';

export interface JobOptions {
  /** Missing only for a job that lists everything by default. */
  top?: number;
  partitions?: number;
  /** The page to write. Only that shows totals over everything, so only then is a job asked for them. */
  report?: string;
}

export type Ranking = JobOptions & { top: number };

/** What the command does around one job: it reads the input into records, calls the job, and lays out the result. */
export type Runner<Options extends JobOptions = JobOptions> = (input: Input, options: Options) => Promise<Result>;
