/** What this add-on adds to the engine's events. */

import type {} from '../../core/scheduler/events.js';
import type { CallSite, JobPlan } from './job-plan.js';
import type { JobTrace } from './job-trace.js';

/** Advice that follows from what a job measured. */
export interface Hint {
  kind: 'groupByKey' | 'skew' | 'recomputed';
  /** What was measured. */
  message: string;
  /** What to do about it. */
  fix: string;
  site?: CallSite;
  stage: number;
  /** The RDD to change. */
  rdd: number;
}

declare module '../../core/scheduler/events.js' {
  interface JobStart {
    site?: CallSite;
    plan: JobPlan;
  }

  /** These come just before their job's `jobEnd`. */
  interface MoreEvents {
    hint: { type: 'hint'; job: number } & Hint;
    trace: { type: 'trace'; job: number; trace: JobTrace };
  }
}
