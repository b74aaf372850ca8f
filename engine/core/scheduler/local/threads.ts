import { createRequire } from 'node:module';
import type { Piscina } from 'piscina';
import { scriptFile } from '../../../io/script-file.js';
import type { Task, TaskResult } from '../../executor/task.js';
import type { Resources } from '../backend.js';
import { resourceLimits } from './thread-limits.js';

/** Runs tasks on a pool of worker threads. The pool replaces a thread that ends, and idle ones let the process exit. */
export class ThreadPool {
  readonly blocksDriver = false;
  private pool: Piscina;
  private zone = process.env.TZ;
  private readonly retired: Promise<void>[] = [];

  constructor(private readonly resources: Resources) {
    this.pool = startPool(resources);
  }

  nameOf(slot: number): string {
    return `thread ${slot + 1}`;
  }

  run(task: Task, signal: AbortSignal): Promise<TaskResult> {
    // V8 finds the time zone once for each thread.
    if (this.zone !== process.env.TZ) {
      this.retired.push(this.pool.close());
      this.pool = startPool(this.resources);
      this.zone = process.env.TZ;
    }
    return this.pool.run(task, { signal });
  }

  async stop(): Promise<void> {
    await Promise.all([this.pool.destroy(), ...this.retired]);
  }
}

function startPool({ threads, threadHeap, warn }: Resources): Piscina {
  const piscina = createRequire(import.meta.url)('piscina') as typeof import('piscina');
  const pool = new piscina.Piscina({
    filename: scriptFile('worker'),
    minThreads: threads,
    maxThreads: threads,
    idleTimeout: Number.POSITIVE_INFINITY,
    // A task may take any time, so this is the longest that a timer can wait.
    closeTimeout: 2 ** 31 - 1,
    // A thread that sleeps on an atomic cannot deliver what it has printed.
    atomics: 'disabled',
    recordTiming: false,
    execArgv: [],
    resourceLimits: resourceLimits(threadHeap),
  });
  pool.on('error', (error) => warn(`A worker thread failed: ${error?.message}`));
  pool.on('message', (message) => message?.warning && warn(message.warning));
  return pool;
}
