import type { Task, TaskSuccess } from '../../core/executor/task.js';
import type { Engine } from '../../core/rdd/context/engine.js';
import type { Plan } from '../../core/scheduler/planner.js';
import type { Stage } from '../../core/scheduler/stage.js';
import { describe } from '../../values/describe.js';
import type { Call } from './call.js';
import { siteOf } from './call-site.js';
import type { Description } from './explain/describe.js';
import { describeJob } from './explain/explaining.js';
import { Adviser } from './hints/adviser.js';
import type { Action } from './hints/recomputing.js';
import type { JobTrace } from './job-trace.js';
import type { Monitors } from './monitors.js';
import type { Tracer } from './trace/tracer.js';

interface Observed {
  id: number;
  label: string;
  call: Call;
  plan: Plan;
  /** From `setJobDescription`. */
  description: string | undefined;
  /** The size of the sample, if the action is `trace`. */
  traceRecords: number | undefined;
}

/** All that is told of one job: its start and end, its trace and its hints. */
export class JobObserver {
  tracer: Tracer | undefined;
  /** Set when a traced job has ended. */
  trace: JobTrace | undefined;
  private readonly started = performance.now();
  private readonly action: Action;
  private readonly adviser: Adviser | undefined;
  private readonly limit: number | undefined;
  private described: Description | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly monitors: Monitors | undefined,
    private readonly job: Observed,
  ) {
    const { id, label, call, description } = job;
    const { trace, traceRecords, hints } = monitors?.settings ?? {};
    this.limit = job.traceRecords ?? (trace ? traceRecords : undefined);
    this.action = { label, call, failed: false };
    this.adviser = hints ? new Adviser(this.action) : undefined;
    const { describePlan } = this;
    if (this.isTraced) describePlan();
    engine.emit({
      type: 'jobStart',
      job: id,
      label,
      description,
      get site() {
        return siteOf(call);
      },
      get plan() {
        return describePlan().plan;
      },
    });
  }

  get isTraced(): boolean {
    return this.limit !== undefined;
  }

  /** A traced job has to wait for this before it runs a task. */
  async loadTracer(): Promise<void> {
    const { Tracer } = await import('./trace/tracer.js');
    this.tracer ??= new Tracer(this.describePlan(), this.limit as number);
  }

  readonly onTaskEnd = (stage: Stage, task: Task, result: TaskSuccess): void => {
    if (result.trace) this.tracer?.add(stage, task, result.trace);
    this.adviser?.add(stage, task, result);
  };

  end(failure: { thrown: unknown } | undefined): void {
    const { id: job, label } = this.job;
    const ms = performance.now() - this.started;
    this.action.failed = failure !== undefined;
    if (this.tracer) this.showTrace(this.tracer);
    if (!failure) this.giveHints();
    const error = failure && summaryOf(failure.thrown);
    this.engine.emit({ type: 'jobEnd', job, label, ms, succeeded: !failure, error });
  }

  private readonly describePlan = (): Description => {
    this.described ??= describeJob(this.engine, this.job.plan, this.job.call, this.isTraced);
    return this.described;
  };

  private showTrace(tracer: Tracer): void {
    const { id, label, traceRecords } = this.job;
    this.trace = tracer.finish(id, label);
    this.engine.emit({ type: 'trace', job: id, trace: { ...this.trace } });
    if (traceRecords === undefined && !this.monitors?.hasUi) process.stderr.write(`${this.trace}\n\n`);
  }

  private giveHints(): void {
    const { monitors, adviser, describePlan } = this;
    if (!monitors || !adviser) return;
    for (const hint of adviser.hints({ describe: describePlan, teaching: this.isTraced || monitors.hasUi })) {
      const name = JSON.stringify([hint.kind, hint.site]);
      if (monitors.hinted.has(name)) continue;
      monitors.hinted.add(name);
      this.engine.emit({ type: 'hint', job: this.job.id, ...hint });
    }
  }
}

function summaryOf(thrown: unknown): { name: string; message: string } {
  if (thrown instanceof Error) return { name: thrown.name, message: thrown.message };
  return { name: 'Error', message: describe(thrown) };
}
