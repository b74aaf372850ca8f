import type { Task, TaskSuccess } from '../../core/executor/task.js';
import type { Engine } from '../../core/rdd/context/engine.js';
import type { JobObserver } from '../../core/rdd/context/observer.js';
import type { Plan } from '../../core/scheduler/planner.js';
import type { Stage } from '../../core/scheduler/stage.js';
import type { Call } from './call.js';
import { siteOf } from './call-site.js';
import type { Description } from './explain/describe.js';
import { loadExplaining } from './explain/load-explaining.js';
import { Adviser } from './hints/adviser.js';
import type { Action } from './hints/recomputing.js';
import type { JobTrace } from './job-trace.js';
import { takeNotes } from './notes.js';
import type { Tracer } from './trace/tracer.js';

/** What a call of `rdd.trace` asks for, and where it finds the answer. */
export interface TraceOrder {
  records: number;
  trace?: JobTrace;
}

interface Watching {
  /** The size of the samples, if every job is traced. */
  traceRecords: number | undefined;
  /** Those that have been given, since each is given once. Undefined if hints are off. */
  hinted: Set<string> | undefined;
  hasUi: boolean;
}

/** All that is told of one job beyond its events: its plan, its trace and its hints. */
export class WatchedJob implements JobObserver {
  private readonly action: Action;
  private readonly adviser: Adviser | undefined;
  private readonly limit: number | undefined;
  private id = 0;
  private plan!: Plan;
  private described: Description | undefined;
  private tracer: Tracer | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly watching: Watching,
    label: string,
    call: Call,
    private readonly order: TraceOrder | undefined,
  ) {
    this.limit = order?.records ?? watching.traceRecords;
    this.action = { label, call, failed: false };
    this.adviser = watching.hinted && new Adviser(this.action);
  }

  /** The plan and the call site are worked out only if a listener reads them. */
  onJobStart(plan: Plan, event: { job: number }): void {
    this.id = event.job;
    this.plan = plan;
    takeNotes(plan);
    if (this.limit !== undefined) this.describePlan();
    Object.defineProperties(event, {
      site: { enumerable: true, configurable: true, get: () => siteOf(this.action.call) },
      plan: { enumerable: true, configurable: true, get: () => this.describePlan().plan },
    });
  }

  beforeRun(): Promise<void> | undefined {
    const { limit } = this;
    if (limit === undefined) return undefined;
    return import('./trace/tracer.js').then(({ Tracer }) => {
      this.tracer ??= new Tracer(this.describePlan(), limit);
    });
  }

  onTaskStart(stage: Stage, task: Task): void {
    task.trace = this.tracer?.requestFor(stage);
  }

  onTaskEnd(stage: Stage, task: Task, result: TaskSuccess): void {
    if (result.trace) this.tracer?.add(stage, task, result.trace);
    this.adviser?.add(stage, task, result);
  }

  onJobEnd(succeeded: boolean): void {
    this.action.failed = !succeeded;
    if (this.tracer) this.showTrace(this.tracer.finish(this.id, this.action.label));
    if (succeeded) this.giveHints();
  }

  private readonly describePlan = (): Description => {
    this.described ??= loadExplaining().describeJob(this.engine, this.plan, this.action.call, this.limit !== undefined);
    return this.described;
  };

  private showTrace(trace: JobTrace): void {
    this.engine.emit({ type: 'trace', job: this.id, trace: { ...trace } });
    if (this.order) this.order.trace = trace;
    else if (!this.watching.hasUi) process.stderr.write(`${trace}\n\n`);
  }

  private giveHints(): void {
    const { hinted, hasUi } = this.watching;
    for (const hint of this.adviser?.hints({
      describe: this.describePlan,
      teaching: this.limit !== undefined || hasUi,
    }) ?? []) {
      const name = JSON.stringify([hint.kind, hint.site]);
      if (hinted?.has(name)) continue;
      hinted?.add(name);
      this.engine.emit({ type: 'hint', job: this.id, ...hint });
    }
  }
}
