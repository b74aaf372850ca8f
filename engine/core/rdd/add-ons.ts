/** The seams through which what is optional reaches the core. Only the package's entry points call `plugIn`. */

import type { WrapTask } from '../executor/runtime.js';
import type { Master } from '../scheduler/backend.js';
import type { SparkConf } from './conf.js';
import type { Engine } from './context/engine.js';

export interface AddOn {
  /** Its `kindling.*` settings, so that they are not taken for typing errors. */
  keys: string[];
  /** Another place to run tasks and keep files. Undefined if `spark.master` names none of this add-on's. */
  master?(conf: SparkConf): Master | undefined;
  /**
   * Checks its settings, before any thread has started. The function that it gives then gets the new engine, and may
   * add listeners and observers to it.
   */
  configure?(conf: SparkConf): (engine: Engine) => void;
  /** A way to wrap a task's steps. This is for `inline`; threads get theirs from engine/worker.ts. */
  wrapTask?: WrapTask;
}

export const addOns: AddOn[] = [];

export function plugIn(addOn: AddOn): void {
  addOns.push(addOn);
}
