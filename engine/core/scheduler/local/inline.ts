import { removeAfterDeath } from '../../../io/janitor.js';
import type { Task, TaskResult } from '../../executor/task.js';
import type { Resources } from '../backend.js';

/** The driver's thread is shared by all inline contexts, and like any other it runs one task at a time. */
let last: Promise<unknown> = Promise.resolve();

/** Under a loader, even an import that is done already asks another thread. */
let runner: Promise<typeof import('../../executor/run-task.js')> | undefined;

/** Runs tasks on the driver's thread, where breakpoints work. A task that has started cannot be stopped. */
export class Inline {
  readonly blocksDriver = true;

  constructor(private readonly resources: Resources) {
    resources.temp.whenMade(removeAfterDeath);
  }

  nameOf(): string {
    return 'driver';
  }

  run(task: Task, signal: AbortSignal): Promise<TaskResult> {
    const result = last.then(async () => {
      runner ??= import('../../executor/run-task.js');
      const { runTask } = await runner;
      // Lets timers and signals through between tasks, since they may cancel the job.
      await new Promise(setImmediate);
      signal.throwIfAborted();
      return runTask(task, this.resources.wrappers, this.resources.warn);
    });
    last = result.catch(() => {});
    return result;
  }

  async stop(): Promise<void> {}
}
