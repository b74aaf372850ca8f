import { currentCall } from '../../addons/observe/call-site.js';
import { explainInstead } from '../../addons/observe/explain/explaining.js';
import { JobObserver } from '../../addons/observe/job-observer.js';
import type { Monitors } from '../../addons/observe/monitors.js';
import { type Preparation, preparationsOf } from '../../addons/sql/preparation.js';
import { driverClasses } from '../../closure/classes.js';
import { ByteReader } from '../../values/codec/byte-reader.js';
import { Decoder } from '../../values/codec/decoder.js';
import { JobCancelledError, resultTooLarge } from '../../values/errors.js';
import type { Collected } from '../executor/task.js';
import type { RddNode } from '../lineage/rdd-node.js';
import { type Plan, planJob } from '../scheduler/planner.js';
import type { ResultSink } from '../scheduler/stage.js';
import type { ActiveJob, Engine } from './context/engine.js';
import { applyUpdates, liveBroadcastIds, packCode } from './context/shipping.js';
import { whenAborted } from './context/signals.js';

/** What an action needs to know of an RDD. */
export interface Target {
  engine: Engine;
  /** Undefined for an action that the engine runs for itself. */
  monitors: Monitors | undefined;
  node: RddNode;
  signals: readonly AbortSignal[];
}

/** One action. It is planned, and its closures are read, in the constructor; then it runs any partitions. */
export class Job implements ActiveJob {
  readonly id: number;
  readonly properties: Map<string, string>;
  readonly tags: Set<string>;
  readonly plan: Plan;
  readonly observer: JobObserver;
  private readonly engine: Engine;
  private readonly signals: readonly AbortSignal[];
  private readonly preparations: Preparation[];
  private readonly cancellation = new AbortController();
  private running: Promise<unknown> | undefined;

  constructor(
    { engine, monitors, node, signals }: Target,
    private readonly label: string,
    sink: ResultSink,
    traceRecords?: number,
  ) {
    engine.checkRunning();
    const call = currentCall();
    if (monitors?.settings.explain) explainInstead(engine, { node, sink, label, call }, monitors.settings.explain);
    this.engine = engine;
    this.signals = signals;
    this.id = engine.nextJobId();
    this.properties = new Map(engine.properties);
    this.tags = new Set(engine.tags);
    this.preparations = preparationsOf(node);
    this.plan = planJob(node, sink, (roots, classes) => packCode(roots, classes, engine.warn));
    const description = this.properties.get('spark.job.description');
    this.observer = new JobObserver(engine, monitors, {
      id: this.id,
      label,
      call,
      plan: this.plan,
      description,
      traceRecords,
    });
  }

  get partitionCount(): number {
    return this.plan.result.operators[0].partitionCount;
  }

  /** The records of these partitions, by default all, up to `limit` from each. */
  async run(partitions?: number[], limit = Number.POSITIVE_INFINITY): Promise<unknown[][]> {
    const { engine, observer } = this;
    const wanted = partitions ?? Array.from({ length: this.partitionCount }, (_, partition) => partition);
    const results = new Map<number, Collected | undefined>();
    let size = 0;
    engine.checkRunning();
    const stopListening = whenAborted(this.signals, (cause) =>
      this.cancel(new JobCancelledError(`Job ${this.id} was cancelled by its signal.`, { cause })),
    );
    engine.track(this, true);
    try {
      if (this.preparations.length > 0) await this.prepared();
      if (observer.isTraced) await observer.loadTracer();
      this.running = engine.backend.run({
        jobId: this.id,
        stage: this.plan.result,
        partitions: wanted,
        limit,
        repeatable: partitions === undefined && !this.label.startsWith('foreach'),
        signal: this.cancellation.signal,
        properties: this.properties,
        liveBroadcasts: liveBroadcastIds(),
        onUpdates: applyUpdates,
        tracer: observer.tracer,
        onTaskEnd: observer.onTaskEnd,
        onResult(partition, result) {
          size += (result?.size ?? 0) - (results.get(partition)?.size ?? 0);
          results.set(partition, result);
          if (size > engine.settings.largestResult) throw resultTooLarge(engine.settings.largestResult);
        },
      });
      await this.running;
    } finally {
      engine.track(this, false);
      stopListening();
    }
    const decoder = new Decoder(driverClasses);
    return wanted.map((partition) => decodeAll(results.get(partition)?.frames ?? [], decoder));
  }

  /** Other jobs may share a preparation, so a job that is cancelled only stops waiting for it. */
  private prepared(): Promise<unknown> {
    const { signal } = this.cancellation;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener('abort', () => reject(signal.reason));
      Promise.all(this.preparations.splice(0).map((prepare) => prepare())).then(resolve, reject);
    });
  }

  cancel(reason: Error): void {
    this.cancellation.abort(reason);
  }

  async idle(): Promise<unknown> {
    return this.running;
  }

  end(failure?: { thrown: unknown }): void {
    this.plan.forgetUnfinished((stage) => this.engine.backend.hasFinished(stage));
    this.observer.end(failure);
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

function decodeAll(frames: Uint8Array[], decoder: Decoder): unknown[] {
  const records: unknown[] = [];
  for (const frame of frames) {
    const input = new ByteReader(frame);
    while (input.position < frame.length) records.push(decoder.decode(input));
  }
  return records;
}
