import type { Input } from './input/input.js';
import type { Result } from './output/result.js';

export interface JobOptions {
  /** Missing only for a job that lists everything by default. */
  top?: number;
  partitions?: number;
  /** The page to write. Only that shows totals over everything, so only then need a job find them. */
  report?: string;
}

export type Ranking = JobOptions & { top: number };

/** One pipeline, from lines to a result that is small enough to print. */
export type Job<Options extends JobOptions = JobOptions> = (input: Input, options: Options) => Promise<Result>;
