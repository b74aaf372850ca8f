import { failureOf } from './failure.js';
import { withOwnProcess } from './own-process.js';
import type { Runtime } from './runtime.js';
import type { TaskResult } from './task.js';
import { setTaskContext } from './task-context.js';

const ZONE_SET =
  'A task set process.env.TZ, which changes no date: a process has one time zone. Set it on the driver, before the action.';
const UNAWAITED =
  'Nothing awaited or caught this. Return the promise from foreach, or await it in mapPartitions or foreachPartition.';

/** Keeps a task apart from the others, and from the driver: what it leaves uncaught fails it alone, or is a warning. */
export function isolated(
  runtime: Runtime,
  warn: (message: string) => void,
  compute: () => Promise<TaskResult>,
): Promise<TaskResult> {
  const { code, stageId } = runtime.task;
  return new Promise((resolve) => {
    let state: 'running' | 'succeeded' | 'failed' = 'running';
    const onUncaught = (error: unknown): void => {
      const failure = { ...failureOf(error, runtime), input: undefined };
      const message = `${failure.message}\n  ${UNAWAITED}`;
      if (state === 'succeeded') warn(`After its task in stage ${stageId} had ended: ${message}`);
      if (state === 'running') setTaskContext(undefined);
      // The task may be waiting for what has just failed, so it is given up at once. One error of each is enough.
      state = 'failed';
      resolve({ failure: { ...failure, message } });
    };
    withOwnProcess(code.process, { onUncaught, onZoneSet: () => warn(ZONE_SET) }, compute).then((result) => {
      if (state === 'running') state = 'failure' in result ? 'failed' : 'succeeded';
      resolve(result);
    });
  });
}
