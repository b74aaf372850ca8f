import { serialize } from 'node:v8';
import type { Task, TaskSuccess } from '../../core/executor/task.js';
import { cacheFeed, type PayloadFeed, placed, storedFeed } from './feeds.js';
import { KeptView } from './kept-view.js';
import { cacheStore, type Order, type OrderedTask, type Report, STORE, shuffleStore } from './order.js';
import { orderTask } from './ordering.js';
import { Query, type Wants } from './query.js';
import { reportsIn, reportsQuery } from './reports.js';
import type { Session } from './session.js';
import type { Uploads } from './uploads.js';

/** Hears how far Spark has got with all the tasks of a batch. */
export type OnProgress = (progress: { tasksDone: number; bytesRead: number }) => void;

export interface BatchSettings extends Pick<Order, 'maxFailures' | 'threadHeap' | 'environment'> {
  node: string;
}

/** Some tasks of one stage, run as one Spark query. What they write stays in Spark, and only their reports come back. */
export class Batch {
  /** Undefined if the tasks write nothing. */
  readonly view: KeptView | undefined;
  /** The views that the tasks read. */
  readonly parents: KeptView[];
  /** Tasks whose block of text has no line, so that Spark did not start them. It is complete when the reports end. */
  readonly unstarted = new Set<number>();
  private readonly ordered: OrderedTask[];
  private readonly wants: Wants;
  private readonly feeds = new Map<string, PayloadFeed>();
  private readonly origins = new Map<number, number[]>();

  /** With `empty`, the tasks get no rows from Spark. */
  constructor(
    private readonly tasks: Task[],
    private readonly session: Session,
    private readonly uploads: Uploads,
    empty: boolean,
  ) {
    const orders = tasks.map((task) => orderTask(task, uploads));
    this.ordered = orders.map(({ ordered }) => ordered);
    this.wants = orders.map(({ wanted }) => (empty ? [] : wanted));
    const feeds = new Set(this.wants.flatMap((wanted) => wanted.map(([feed]) => feed)));
    this.parents = [...feeds].flatMap((feed) => (feed.kind === 'payloads' && feed.view) || []);
    const { kind } = tasks[0].sink;
    const writes = kind === 'shuffle' || kind === 'save' || this.fillsCache(() => true);
    this.view = writes ? new KeptView(session) : undefined;
  }

  async *reports(
    { node, ...settings }: BatchSettings,
    signal: AbortSignal,
    onProgress: OnProgress,
  ): AsyncGenerator<[number, Report]> {
    const { session, uploads, view } = this;
    const { script, ...code } = uploads.code(this.tasks[0].code);
    // Dates in functions then mean what they mean on a local master.
    const TZ = this.tasks[0].code.process.env?.TZ ?? Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';
    settings.environment = { TZ, ...settings.environment };
    const orderName = session.newName();
    const query = new Query(this.wants, { file: script, order: `${orderName}.bin`, node });
    try {
      const sql = await query.sql();
      const order: Order = { ...settings, ...code, cwd: process.cwd(), tasks: this.ordered, inputs: query.inputs };
      uploads.add(serialize(order), 'bin', orderName);
      await Promise.all([
        uploads.flush(),
        view?.define(
          sql,
          this.parents,
          this.fillsCache((memory) => memory),
        ),
      ]);
      for (const task of query.mayNotRun) this.unstarted.add(task);

      const rows = (await session.client()).query(reportsQuery(view?.name ?? `(${sql})`), {
        signal,
        onProgress(stages) {
          // Spark's earlier stages only carry the input.
          const last = stages.findLast(({ tasks }) => tasks > 0);
          const bytesRead = query.mayNotRun.size > 0 ? stages.reduce((sum, stage) => sum + stage.inputBytes, 0) : 0;
          if (last)
            onProgress({ tasksDone: Math.floor((order.tasks.length * last.completed) / last.tasks), bytesRead });
        },
      });
      for await (const [index, report] of reportsIn(rows)) {
        this.unstarted.delete(index);
        yield [index, report];
      }
    } finally {
      for (const name of query.views) session.drop(name);
    }
  }

  /** Marks each block of a result with its place in the view, which then lasts as long as any of them. */
  adopt(result: TaskSuccess, { partition, stageId, sink }: Task): TaskSuccess {
    const view = this.view as KeptView;
    const keep = <T extends object>(data: T, store: string, part: number, create: () => PayloadFeed): T => {
      const feed = this.feeds.get(store) ?? create();
      this.feeds.set(store, feed);
      view.hold();
      return placed(data, [feed], part);
    };
    for (const { request, partition: part, block } of result.cached) {
      const origins = this.origins.get(request) ?? [];
      this.origins.set(request, origins);
      origins[part] ??= partition;
      if (block) keep(block, cacheStore(request), part, () => cacheFeed(view, cacheStore(request), origins));
    }
    const store = sink.kind === 'shuffle' ? shuffleStore(stageId) : sink.kind === 'save' ? STORE.output : undefined;
    if (store === undefined) return result;
    const output = result.output ?? { frames: [], size: 0 };
    return { ...result, output: keep(output, store, partition, () => storedFeed(view, store)) };
  }

  private fillsCache(where: (inMemory: boolean) => boolean): boolean {
    return this.tasks.some(({ lineage }) =>
      lineage.some(({ work, data }) => work.kind === 'cache' && data === undefined && where(work.request.memory)),
    );
  }
}
