import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads';
import type { Task, TaskResult } from '../../../core/executor/task.js';
import { resourceLimits } from '../../../core/scheduler/local/thread-limits.js';
import type { Report } from '../order.js';

/** What a task prints comes to the driver with its report, up to this many characters. */
const MOST_PRINTED = 4 * 1024 * 1024;

/** Tasks run on a thread of their own, as they do locally, so that the script can talk to Spark meanwhile. */
export class TaskThread {
  private worker: Worker | undefined;
  private printed = { stdout: '', stderr: '' };

  constructor(
    private readonly script: string,
    private readonly heap: number | undefined,
  ) {
    this.worker = this.start();
  }

  async run(task: Task): Promise<Report['outcome']> {
    this.worker ??= this.start();
    const { worker } = this;
    const listening = new AbortController();
    const { signal } = listening;
    worker.postMessage(task);
    try {
      const exit = once(worker, 'exit', { signal }).then(([code]) => {
        throw new Error(`worker exited with code: ${code}`);
      });
      const [result] = await Promise.race([once(worker, 'message', { signal }), exit]);
      return result as TaskResult;
    } catch (error) {
      const { code, message = String(error), stack } = (error ?? {}) as NodeJS.ErrnoException;
      this.worker = undefined;
      return { crash: { code, message, stack } };
    } finally {
      listening.abort();
    }
  }

  takePrinted(): Report['printed'] {
    const { printed } = this;
    this.printed = { stdout: '', stderr: '' };
    return printed;
  }

  private start(): Worker {
    const worker = new Worker(new URL(import.meta.url), {
      workerData: this.script,
      stdout: true,
      stderr: true,
      resourceLimits: resourceLimits(this.heap),
    });
    // A thread that fails between tasks is simply replaced.
    worker
      .on('error', () => {})
      .on('exit', () => {
        if (this.worker === worker) this.worker = undefined;
      });
    for (const stream of ['stdout', 'stderr'] as const) {
      worker[stream].setEncoding('utf8').on('data', (text: string) => this.hear(stream, text));
    }
    return worker;
  }

  private hear(stream: 'stdout' | 'stderr', text: string): void {
    if (this.printed[stream].length > MOST_PRINTED) return;
    this.printed[stream] += text;
    if (this.printed[stream].length > MOST_PRINTED)
      this.printed.stderr += '\nA task printed over 4 MB. The rest is left out.\n';
  }
}

/** What the thread itself does. */
export function serveTasks(): void {
  const port = parentPort as MessagePort;
  const loading: Promise<{ runOnThread(task: Task, warn: typeof console.error): Promise<TaskResult> }> = import(
    pathToFileURL(workerData).href
  );
  port.on('message', async (task: Task) => port.postMessage(await (await loading).runOnThread(task, console.error)));
}
