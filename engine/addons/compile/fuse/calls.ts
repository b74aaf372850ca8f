import type { LiveStep, Wrapping } from '../../../core/executor/step.js';

/** A step as a generated loop runs it. */
export interface Call {
  kind: LiveStep['kind'] | Wrapping['kind'];
  label: string;
  fn: (record: unknown) => unknown;
}

/** A wrapper of the engine's calls the functions of all jobs, so V8 inlines none there. The loop does its work instead. */
export function callsOf(steps: LiveStep[]): Call[] {
  return steps.map((step) => ({ ...step, ...step.fn.kindlingWraps }));
}
