import { setImmediate } from 'node:timers/promises';
import { flushOutput } from './console.js';
import { failureOf } from './failure.js';
import { open } from './iterator.js';
import { countShuffleRead } from './metrics.js';
import { withOwnProcess, zoneHasChanged } from './own-process.js';
import { loadRoots } from './packages.js';
import { collect, discard, save } from './result-sinks.js';
import { Runtime } from './runtime.js';
import { writeShuffle } from './shuffle-sink.js';
import type { Task, TaskFailure, TaskResult, TaskSuccess } from './task.js';
import { setTaskContext, TaskContext } from './task-context.js';

const ZONE_CHANGED =
  'process.env.TZ was changed while an action ran. All threads share one time zone, so its later tasks use the new one. ' +
  'Await the action first.';

const UNAWAITED =
  'Nothing awaited or caught this. Return the promise from foreach, or await it in mapPartitions or foreachPartition.';

/** Computes one partition of one stage. It never rejects. A thread runs one task at a time. */
export function runTask(task: Task, warn: (message: string) => void): Promise<TaskResult> {
  const runtime = new Runtime(task);
  if (zoneHasChanged(task.code.process)) warn(ZONE_CHANGED);
  return new Promise((resolve) => {
    let state: 'running' | 'succeeded' | 'failed' = 'running';
    const end = (result: TaskResult): void => {
      if (state === 'running') state = 'failure' in result ? 'failed' : 'succeeded';
      resolve(result);
    };
    // The task may be waiting for what has just failed, so it is given up at once.
    const onUncaught = (error: unknown): void => {
      const failure = { ...failureOf(error, runtime), input: undefined };
      const message = `${failure.message}\n  ${UNAWAITED}`;
      if (state === 'succeeded') warn(`After its task in stage ${task.stageId} had ended: ${message}`);
      if (state === 'running') setTaskContext(undefined);
      end({ failure: { ...failure, message } });
      // One error of each task is enough.
      state = 'failed';
    };
    withOwnProcess(task.code.process, onUncaught, () => compute(runtime)).then(end);
  });
}

async function compute(runtime: Runtime): Promise<TaskResult> {
  const { task } = runtime;
  const context = new TaskContext(task, () => runtime.inputPosition(), task.settings.longestLine);
  let failure: TaskFailure | undefined;
  const attempt = async <T>(work: () => T): Promise<Awaited<T> | undefined> => {
    try {
      return await work();
    } catch (error) {
      failure ??= failureOf(error, runtime);
      return undefined;
    }
  };

  setTaskContext(context);
  const output = await attempt(async () => {
    Object.assign(runtime, await loadRoots(task));
    if (task.trace)
      runtime.taps = (await import('../../addons/observe/trace/taps.js')).tapsFor(task, task.trace, runtime.workspace);
    return pour(runtime);
  });
  for (const close of runtime.closers.reverse()) await attempt(close);
  for (const listener of context.completionListeners.reverse()) await attempt(() => listener(context));
  if (runtime.lost) failure = failureOf(runtime.lost, runtime);
  const success = failure ? undefined : await attempt(() => succeed(output, runtime));
  if (TaskContext.get() === context) setTaskContext(undefined);
  await attempt(() => runtime.workspace.close());
  await flushOutput();
  // Node tells of an unhandled rejection only once the thread is idle.
  await setImmediate();
  return failure ? { failure } : (success as TaskSuccess);
}

async function pour(runtime: Runtime): Promise<TaskSuccess['output']> {
  const { sink } = runtime.task;
  if (sink.kind === 'shuffle') return writeShuffle(sink, runtime);
  const records = await open(0, runtime);
  if (sink.kind === 'discard') return discard(records);
  return sink.kind === 'collect' ? collect(records, runtime) : save(records, sink, runtime);
}

function succeed(output: TaskSuccess['output'], runtime: Runtime): TaskSuccess {
  const { workspace, cached, metrics } = runtime;
  const updates = [...runtime.updates, ...runtime.takeUpdates()];
  if (output && 'file' in output) workspace.keepFile(output.file);
  for (const { block } of cached) workspace.keepFile(block?.file);
  const specialisations = runtime.specialisations.map((report) => report());
  countShuffleRead(runtime.task.pieces, metrics);
  return {
    output,
    cached,
    updates,
    metrics,
    groups: runtime.groups.records,
    spilled: workspace.spilled,
    replaced: [...runtime.replaced],
    detected: [...runtime.detected],
    specialisations,
    trace: runtime.taps?.finish(),
  };
}
