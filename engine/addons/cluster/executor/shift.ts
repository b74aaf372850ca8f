import { mkdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import type { Task } from '../../../core/executor/task.js';
import type { Code } from '../../../core/executor/work.js';
import { type Input, NO_TASK, type Order, type PayloadName, type Report, type Scan, STORE } from '../order.js';
import { codeOf, delivered } from './deliveries.js';
import { chunksOf, Inbox } from './inbox.js';
import { inRows, type Outbox, ROW_BYTES } from './outbox.js';
import { sendOutputs } from './outputs.js';
import { rows, scannedBytes } from './stdin.js';
import type { TaskThread } from './task-thread.js';

/** The work of one Spark task: it takes in what Spark sends, and runs each of our tasks once it has all its input. */
export class Shift {
  private readonly inbox: Inbox;
  private readonly code: Code;

  constructor(
    private readonly order: Order,
    private readonly uploads: string,
    private readonly scratch: string,
    private readonly thread: TaskThread,
    private readonly outbox: Outbox,
  ) {
    this.inbox = new Inbox(scratch);
    this.code = codeOf(order, uploads);
  }

  async work(input: Input): Promise<void> {
    if (input.kind === 'scan') return this.takeBlock(input.scan, input.tasks);
    let due: { key: string; tasks: number[] } | undefined;
    for await (const row of rows()) {
      const key = input.kind === 'routed' ? String(row.task) : `${row.store} ${row.part}`;
      if (key !== due?.key) {
        await this.runAll(due?.tasks ?? []);
        due = { key, tasks: input.kind === 'routed' ? [row.task] : this.needing(row, input.tasks) };
      }
      if (row.store !== STORE.none) this.inbox.add(row, row.origin, row.bytes);
    }
    await this.runAll(due?.tasks ?? []);
  }

  private async takeBlock({ store, blockSize, files }: Scan, tasks: number[] | undefined): Promise<void> {
    const bytes = scannedBytes();
    const [, start, length, uri] = /^(\d+) (\d+) (.*)$/s.exec(String((await bytes.next()).value)) as string[];
    const file = files.get(uri);
    const name = { store, part: (file?.firstPart ?? 0) + Number(start) / blockSize };
    for await (const chunk of bytes) this.inbox.add(name, 0, chunk);

    // What was appended since the listing may be left out. Anything else that is not as listed would lose lines.
    if (file && Number(start) >= file.size) return;
    const expected = file && (file.whole ? file.size : Math.min(blockSize, file.size - Number(start)));
    if (
      !expected ||
      !Number.isInteger(name.part) ||
      Number(length) < expected ||
      (!file.whole && Number(length) > blockSize)
    ) {
      const advice = 'If it has changed, call textFile again. The settings spark.sql.files.* must stay as they are.';
      return this.refuse(`Spark did not cut ${uri} into the blocks that it was listed with. ${advice}`);
    }
    if (tasks) await this.runAll(this.needing(name, tasks));
    else await this.outbox.payload(name, 0, chunksOf(this.inbox.whole(name), ROW_BYTES));
  }

  private needing({ store, part }: PayloadName, tasks: number[]): number[] {
    return tasks.filter((index) =>
      this.order.tasks[index].deliveries.some((need) => 'store' in need && need.store === store && need.part === part),
    );
  }

  private refuse(message: string): Promise<void> {
    return this.outbox.payload({ store: STORE.failure, part: NO_TASK }, 0, [Buffer.from(message)]);
  }

  private async runAll(tasks: number[]): Promise<void> {
    for (const index of tasks) await this.run(index);
    this.inbox.clear();
  }

  /** A function's error is a row, not a failure of the script: Spark would keep only the last lines of that. */
  private async run(index: number): Promise<void> {
    const ordered = delivered(this.order.tasks[index], this.code, this.inbox, this.uploads);
    const directory = join(this.scratch, 'task');
    const retries: string[] = [];
    for (;;) {
      const task = attemptOf(ordered, retries.length, directory);
      const start = Date.now();
      let outcome = await this.thread.run(task);
      const reason = 'crash' in outcome ? outcome.crash : 'failure' in outcome ? outcome.failure : undefined;
      if ('cached' in outcome) outcome = await sendOutputs(outcome, task, this.outbox);
      rmSync(directory, { recursive: true, force: true });
      if (reason && retries.length + 1 < this.order.maxFailures) {
        retries.push(reason.message);
        continue;
      }
      const ran = { thread: `executor ${hostname()}:${process.ppid}`, start, end: Date.now() };
      const report: Report = { outcome, retries, ran, printed: this.thread.takePrinted() };
      const store = reason ? STORE.failure : STORE.report;
      return this.outbox.payload({ store, part: index }, task.partition, inRows([sized(serialize(report))]));
    }
  }
}

function attemptOf(task: Task, retries: number, directory: string): Task {
  const { sink } = task;
  const parts = join(directory, 'parts');
  mkdirSync(parts, { recursive: true });
  return {
    ...task,
    attempt: task.attempt + retries,
    attemptId: task.attemptId + retries * 2 ** 40,
    settings: { ...task.settings, tempDirectory: directory },
    // Spark does the compressing, as it writes.
    sink:
      sink.kind === 'save'
        ? { ...sink, directory: parts, format: sink.format === 'gzip' ? 'text' : sink.format }
        : sink,
  };
}

/** The length goes first, so that the driver knows a report is whole without waiting for the next. */
function sized(bytes: Buffer): Buffer {
  const length = Buffer.alloc(6);
  length.writeUIntLE(bytes.length, 0, 6);
  return Buffer.concat([length, bytes]);
}
