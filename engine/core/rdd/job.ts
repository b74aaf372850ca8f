import type { Destination } from '../../io/files.js';
import { describe } from '../../values/describe.js';
import { JobCancelledError } from '../../values/errors.js';
import type { ResultSink } from '../executor/work.js';
import type { RddNode } from '../lineage/rdd-node.js';
import { unlessAborted } from '../scheduler/abort.js';
import type { Occurrence } from '../scheduler/events.js';
import { Plan } from '../scheduler/planner.js';
import type { ActiveJob, Engine } from './context/engine.js';
import type { JobObserver } from './context/observer.js';
import { applyUpdates, liveBroadcastIds, packCode } from './context/shipping.js';
import { whenAborted } from './context/signals.js';
import { Results } from './results.js';

/** What an action needs to know of an RDD. */
export interface Target {
  engine: Engine;
  node: RddNode;
  signals: readonly AbortSignal[];
  /** Whether the engine runs it for itself. */
  isInternal: boolean;
}

/** One action. It is planned, and its closures are read, in the constructor; then it runs any partitions. */
export class Job implements ActiveJob {
  readonly id: number;
  readonly properties: Map<string, string>;
  readonly tags: Set<string>;
  readonly plan: Plan;
  private readonly observers: JobObserver[];
  private readonly cancellation = new AbortController();
  private readonly started: number;
  private running: Promise<unknown> | undefined;

  constructor(
    private readonly target: Target,
    private readonly label: string,
    sink: ResultSink,
  ) {
    const { engine, node, isInternal } = target;
    engine.checkRunning();
    this.observers = [...engine.observers].flatMap((each) => each.onAction?.({ label, node, sink, isInternal }) ?? []);
    this.id = engine.nextJobId();
    this.properties = new Map(engine.properties);
    this.tags = new Set(engine.tags);

    this.plan = new Plan(node, sink);
    this.plan.commit((roots, classes) => packCode(roots, classes, engine.warn));

    this.started = performance.now();
    const description = this.properties.get('spark.job.description');
    const event = { type: 'jobStart', job: this.id, label, description } as Occurrence & { type: 'jobStart' };
    for (const observer of this.observers) observer.onJobStart?.(this.plan, event);
    engine.emit(event);
  }

  get numPartitions(): number {
    return this.target.node.numPartitions;
  }

  /** The records of these partitions, by default all, up to `limit` from each. */
  async run(partitions?: number[], limit = Number.POSITIVE_INFINITY): Promise<unknown[][]> {
    const { engine, signals } = this.target;
    const { signal } = this.cancellation;
    const wanted = partitions ?? Array.from({ length: this.numPartitions }, (_, partition) => partition);
    const results = new Results(engine.settings.largestResult);
    engine.checkRunning();
    const stopListening = whenAborted(signals, (cause) =>
      this.cancel(new JobCancelledError(`Job ${this.id} was cancelled by its signal.`, { cause })),
    );
    engine.track(this, true);
    try {
      const waits = this.observers.flatMap((observer) => observer.beforeRun?.() ?? []);
      if (waits.length > 0) await unlessAborted(Promise.all(waits), signal);
      this.running = engine.scheduler.run({
        jobId: this.id,
        stage: this.plan.result,
        partitions: wanted,
        limit,
        repeatable: partitions === undefined && !this.label.startsWith('foreach'),
        signal,
        properties: this.properties,
        liveBroadcasts: liveBroadcastIds(),
        observers: this.observers,
        onUpdates: applyUpdates,
        onResult: (partition, result) => results.set(partition, result),
      });
      await this.running;
    } finally {
      engine.track(this, false);
      stopListening();
    }
    return wanted.map((partition) => results.decode(partition));
  }

  writeTo(destination: Destination): Promise<void> {
    return destination.write(this.numPartitions, () => this.run());
  }

  cancel(reason: Error): void {
    this.cancellation.abort(reason);
  }

  async idle(): Promise<unknown> {
    return this.running;
  }

  end(failure?: { thrown: unknown }): void {
    const { engine } = this.target;
    const ms = performance.now() - this.started;
    this.plan.forgetUnfinished((stage) => engine.backend.blocks.hasFinished(stage));
    for (const observer of this.observers) observer.onJobEnd?.(!failure);
    const error = failure && summaryOf(failure.thrown);
    engine.emit({ type: 'jobEnd', job: this.id, label: this.label, ms, succeeded: !failure, error });
  }

  /** Runs `work`, and ends the job however that goes. */
  async around<R>(work: () => Promise<R>): Promise<R> {
    let failure: { thrown: unknown } | undefined;
    try {
      return await work();
    } catch (thrown) {
      failure = { thrown };
      throw thrown;
    } finally {
      this.end(failure);
    }
  }
}

function summaryOf(thrown: unknown): { name: string; message: string } {
  if (thrown instanceof Error) return { name: thrown.name, message: thrown.message };
  return { name: 'Error', message: describe(thrown) };
}
