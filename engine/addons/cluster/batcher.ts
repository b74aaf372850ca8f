import type { Task, TaskFailure, TaskResult } from '../../core/executor/task.js';
import { threadFailure } from '../../core/scheduler/task-error.js';
import { KindlingError } from '../../values/errors.js';
import { Batch, type BatchSettings, type OnProgress } from './batch.js';
import type { ClusterBlockManager } from './block-manager.js';
import type { ClusterFiles } from './files/cluster-files.js';
import type { Save } from './files/writing.js';
import type { KeptView } from './kept-view.js';
import type { Ran, Report } from './order.js';
import type { Session } from './session.js';
import type { Uploads } from './uploads.js';

export type Outcome = TaskResult & { ran?: Ran };

interface Waiting {
  task: Task;
  signal: AbortSignal;
  onProgress: OnProgress;
  resolve(result: Outcome): void;
  reject(error: unknown): void;
}

/** Gathers the tasks that the scheduler starts together, and has Spark place, run and recover them as one query. */
export class Batcher {
  private readonly pending = new Map<string, Waiting[]>();

  constructor(
    private readonly session: Session,
    private readonly uploads: Uploads,
    private readonly store: ClusterBlockManager,
    private readonly files: ClusterFiles,
    private readonly settings: BatchSettings,
    private readonly warn: (message: string) => void,
  ) {}

  /** One job at a time runs a stage, so tasks with the same stage belong together. */
  run(task: Task, signal: AbortSignal, onProgress: OnProgress): Promise<Outcome> {
    const key = String(task.stageId);
    const batch = this.pending.get(key) ?? [];
    if (batch.length === 0) {
      this.pending.set(key, batch);
      setImmediate(() => {
        this.pending.delete(key);
        this.runBatch(batch, false).catch((error) => {
          for (const { reject } of batch) reject(error);
        });
      });
    }
    return new Promise((resolve, reject) => batch.push({ task, signal, onProgress, resolve, reject }));
  }

  private async runBatch(waiting: Waiting[], empty: boolean): Promise<void> {
    const batch = new Batch(
      waiting.map(({ task }) => task),
      this.session,
      this.uploads,
      empty,
    );
    const held = batch.parents.filter((view) => view.hold());
    const stopping = new AbortController();
    for (const { signal } of waiting) {
      if (signal.aborted) stopping.abort(signal.reason);
      signal.addEventListener('abort', () => stopping.abort(signal.reason));
    }
    try {
      const usable = await Promise.all(held.map((view) => view.filled));
      if (held.length === batch.parents.length && usable.every(Boolean))
        await this.follow(batch, waiting, stopping.signal);
      else for (const { resolve } of waiting) resolve({ failure: inputGone() });
    } finally {
      this.close(batch.view);
      for (const view of held) view.release();
    }
  }

  /** The scheduler gets the last result only when the view is complete, since it may then start the next stage. */
  private async follow(batch: Batch, waiting: Waiting[], signal: AbortSignal): Promise<void> {
    const unanswered = new Set(waiting);
    let last: (() => void) | undefined;
    for await (const [index, report] of batch.reports(this.settings, signal, waiting[0].onProgress)) {
      const entry = waiting[index];
      if (!unanswered.delete(entry))
        throw new KindlingError(`Spark ran partition ${entry.task.partition} twice in one query.`);
      const result = this.resultOf(report, entry.task, batch);
      if ('failure' in result) {
        // The failure ends the job. The other tasks hear of that through their signals.
        entry.resolve(result);
        for (const other of unanswered) whenAborted(other);
        return;
      }
      if (unanswered.size > 0) entry.resolve(result);
      else last = () => entry.resolve(result);
    }
    if (unanswered.size > batch.unstarted.size)
      throw new KindlingError('Spark ended a query without running all its tasks.');
    await batch.view?.complete(signal);
    if (last) await this.saveOf(waiting[0].task)?.finish(signal);
    last?.();
    if (unanswered.size > 0) await this.runBatch([...unanswered], true);
  }

  private resultOf({ outcome, retries, printed, ran }: Report, task: Task, batch: Batch): Outcome {
    for (const stream of ['stdout', 'stderr'] as const) if (printed[stream]) process[stream].write(printed[stream]);
    for (const reason of retries)
      this.warn(`Task ${task.partition} of stage ${task.stageId} was tried again: ${reason}`);
    task.attempt += retries.length;
    if ('crash' in outcome) return { failure: threadFailure(outcome.crash), ran };
    if ('failure' in outcome) return { failure: this.withTrueLine(outcome.failure), ran };
    const result = batch.adopt(outcome, task);
    const save = this.saveOf(task);
    if (save) save.parts[task.partition] = result.output as object;
    return { ...result, ran };
  }

  private saveOf({ sink }: Task): Save | undefined {
    return sink.kind === 'save' ? this.files.saves.get(sink.directory) : undefined;
  }

  /** A task counts lines only from the start of its block. */
  private withTrueLine(failure: TaskFailure): TaskFailure {
    const { input } = failure;
    if (!input?.base) return failure;
    return { ...failure, input: { ...input, line: input.line + this.files.linesBefore(input.file, input.base) } };
  }

  private close(view: KeptView | undefined): void {
    // Results that were resolved a moment ago reach the store first.
    if (view?.abandon()) setImmediate(() => this.store.forgetView(view));
    view?.release();
  }
}

function whenAborted({ signal, reject }: Waiting): void {
  if (signal.aborted) reject(signal.reason);
  signal.addEventListener('abort', () => reject(signal.reason));
}

/** The scheduler answers this by working out anew what the task needs. */
function inputGone(): TaskFailure {
  const message = 'Its input has been dropped from Spark.';
  return { name: 'Error', message, stack: '', thrown: undefined, input: undefined, lostFile: 'a view' };
}
