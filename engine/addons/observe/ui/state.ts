/** What the history keeps and the page draws. It is plain data, and every list in it is bounded. */

import type { Amount } from '../../../core/executor/task-report.js';
import type { Hint } from '../events.js';
import type { CallSite, JobPlan } from '../job-plan.js';
import type { JobTrace } from '../job-trace.js';

/** Exact sums over tasks, whatever detail has been dropped since. */
export interface Totals {
  /** Attempts that succeeded. Only they have amounts. */
  tasks: number;
  retries: number;
  failures: number;
  input: Amount;
  cacheRead: Amount;
  shuffleRead: Amount;
  shuffleWrite: Amount;
  output: Amount;
  spilled: number;
}

/** The part of a list that is kept, and the length of the rest. */
export interface Kept<T> {
  items: T[];
  dropped: number;
}

export interface Overview {
  /** Changes with every event, and differs from that of any other run. */
  version: string;
  appName: string;
  master: string;
  start: number;
  /** When the context stopped. */
  end?: number;
  totals: Totals;
  failedJobs: number;
  jobs: Kept<JobSummary>;
  cache: Kept<CachedRdd>;
  warnings: Kept<string>;
}

export interface JobSummary {
  id: number;
  version: number;
  label: string;
  description?: string;
  site?: CallSite;
  status: 'running' | 'succeeded' | 'failed' | 'cancelled';
  start: number;
  ms?: number;
  tasksDone: number;
  /** As far as is known: `take` may want fewer, and recovery more. */
  tasksExpected: number;
  traced: boolean;
}

export interface JobDetail {
  summary: JobSummary;
  totals: Totals;
  error?: string;
  /** The end of the plan, without its first `droppedSteps`. */
  plan: JobPlan;
  droppedSteps: number;
  /** Those that started, in that order. */
  stages: Kept<StageRun>;
  /** Stages of `plan` that turned out to have their output already. */
  skipped: number[];
  lanes: Lane[];
  mishaps: Kept<Mishap>;
  hints: Kept<Hint>;
  trace?: Pick<JobTrace, 'limit' | 'steps'>;
}

export type Measure = 'recordsRead' | 'bytesRead' | 'recordsWritten' | 'bytesWritten' | 'ms';

/** The largest value of a measure among some neighbouring partitions, and which of them had it. */
export type Peak = [partition: number, value: number];

export interface StageRun {
  id: number;
  label: string;
  status: 'running' | 'succeeded' | 'failed';
  partitions: number;
  /** Of all its rounds together. */
  ms: number;
  totals: Totals;
  cacheHits: number;
  /** What the compiler did. */
  compiled: string[];
  /** How many partitions share a peak. A sum would hide the one that is skewed. */
  width: number;
  measures: Record<Measure, { total: number; peaks: (Peak | null)[] }>;
}

export interface Lane {
  executor: string;
  spans: Span[];
}

/** One attempt at a task, or several short ones in a row. */
export interface Span {
  start: number;
  /** Absent while it runs. */
  end?: number;
  tasks: number;
  outcome: 'running' | 'succeeded' | 'failed' | 'cancelled';
  /** Absent if its tasks are of several stages. */
  stage?: number;
  /** These two are those of its first task. */
  partition: number;
  attempt: number;
}

export interface Mishap {
  stage: number;
  partition: number;
  attempt: number;
  executor: string;
  retried: boolean;
  reason: string;
}

export interface CachedRdd {
  rdd: number;
  name: string;
  site?: CallSite;
  partitions: number;
  stored: number;
  records: number;
  memory: number;
  disk: number;
  hits: number;
  evictions: number;
}

/** What a saved page carries in place of a server. */
export interface Saved {
  overview: Overview;
  jobs: JobDetail[];
}
