import type { ResultSink } from '../../executor/work.js';
import type { RddNode } from '../../lineage/rdd-node.js';
import type { Occurrence } from '../../scheduler/events.js';
import type { Plan } from '../../scheduler/planner.js';
import type { TaskObserver } from '../../scheduler/reporter.js';

/** Listeners get events, which are plain data. An observer is an add-on that has to see the engine's own objects. */
export interface Observer {
  /** The user has been given an RDD. */
  onRdd?(node: RddNode): void;
  /** An action has been called, and nothing is planned yet. */
  onAction?(action: Action): JobObserver | undefined;
}

export interface Action {
  label: string;
  node: RddNode;
  sink: ResultSink;
  isInternal: boolean;
}

export interface JobObserver extends TaskObserver {
  /** It may add fields to the event, before the listeners get it. */
  onJobStart?(plan: Plan, event: Occurrence & { type: 'jobStart' }): void;
  /** No task runs until this has resolved. */
  beforeRun?(): Promise<unknown> | undefined;
  onJobEnd?(succeeded: boolean): void;
}
