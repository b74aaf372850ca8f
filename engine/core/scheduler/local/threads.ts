import { createRequire } from 'node:module';
import { SHARE_ENV } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { scriptFile } from '../../../io/script-file.js';
import type { Task, TaskResult } from '../../executor/task.js';
import type { Resources } from '../backend.js';
import { resourceLimits } from './thread-limits.js';

/** Runs tasks on a pool of worker threads. The pool replaces a thread that ends, and idle ones let the process exit. */
export class ThreadPool {
  readonly blocksDriver = false;
  private readonly pool: Piscina;

  constructor({ threads, threadHeap, warn }: Resources) {
    const piscina = createRequire(import.meta.url)('piscina') as typeof import('piscina');
    this.pool = new piscina.Piscina({
      filename: scriptFile('worker'),
      minThreads: threads,
      maxThreads: threads,
      idleTimeout: Number.POSITIVE_INFINITY,
      // A thread that sleeps on an atomic cannot deliver what it has printed.
      atomics: 'disabled',
      recordTiming: false,
      execArgv: [],
      env: SHARE_ENV as unknown as Record<string, string>,
      resourceLimits: resourceLimits(threadHeap),
    });
    this.pool.on('error', (error) => warn(`A worker thread failed: ${error?.message}`));
    this.pool.on('message', (message) => message?.warning && warn(message.warning));
  }

  nameOf(slot: number): string {
    return `thread ${slot + 1}`;
  }

  run(task: Task, signal: AbortSignal): Promise<TaskResult> {
    return this.pool.run(task, { signal });
  }

  stop(): Promise<void> {
    return this.pool.destroy();
  }
}
