import { setImmediate } from 'node:timers/promises';
import { type BlockList, blocksIn } from '../shuffle/block-list.js';
import { flushOutput } from './console.js';
import { failureOf } from './failure.js';
import { isolated } from './isolation.js';
import { iterator } from './iterator.js';
import { countShuffleRead } from './metrics.js';
import { loadRoots } from './packages.js';
import { collect, discard, save } from './result-sinks.js';
import { Runtime, type WrapTask } from './runtime.js';
import { writeShuffle } from './shuffle-sink.js';
import type { Task, TaskFailure, TaskResult, TaskSuccess } from './task.js';
import { setTaskContext, TaskContext } from './task-context.js';

/** Computes one partition of one stage. It never rejects. A thread runs one task at a time. */
export function runTask(task: Task, wrappers: WrapTask[], warn: (message: string) => void): Promise<TaskResult> {
  for (const part of task.lineage) {
    if (part.work.kind === 'shuffle' && !Array.isArray(part.data)) part.data = blocksIn(part.data as BlockList);
  }
  const runtime = new Runtime(task);
  return isolated(runtime, warn, () => compute(runtime, wrappers));
}

async function compute(runtime: Runtime, wrappers: WrapTask[]): Promise<TaskResult> {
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
    for (const wrap of wrappers) {
      const wrapper = await wrap(runtime);
      if (wrapper) runtime.wrappers.push(wrapper);
    }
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
  const records = await iterator(0, runtime);
  if (sink.kind === 'discard') return discard(records);
  return sink.kind === 'collect' ? collect(records, runtime) : save(records, sink, runtime);
}

function succeed(output: TaskSuccess['output'], runtime: Runtime): TaskSuccess {
  const { workspace, cached, metrics } = runtime;
  const updates = [...runtime.updates, ...runtime.takeUpdates()];
  if (output && 'file' in output) workspace.keepFile(output.file);
  for (const { block } of cached) workspace.keepFile(block?.file);
  countShuffleRead(runtime.task.lineage, metrics);
  const result: TaskSuccess = {
    output,
    cached,
    updates,
    metrics,
    groups: runtime.groups.records,
    spilled: workspace.spilled,
    replaced: [...runtime.replaced],
    detected: [...runtime.detected],
    specialisations: [],
  };
  for (const wrapper of runtime.wrappers) wrapper.finish?.(result);
  return result;
}
