/** Events like the engine's, for histories far longer than a test has time to run. */

import type { JobPlan } from '../../../../engine/addons/observe/job-plan.js';
import type { Listener, Occurrence } from '../../../../engine/core/scheduler/events.js';

export interface MadeTask {
  records: number;
  ms: number;
  /** Whether its first attempt fails. */
  retried?: boolean;
}

/** One stage of so many maps. */
export function chain(stage: number, partitions: number, length = 1): JobPlan {
  const steps = Array.from({ length }, (_, id) => ({
    id,
    kind: id === 0 ? ('source' as const) : ('transform' as const),
    label: id === 0 ? 'parallelize' : 'map',
    inputs: id === 0 ? [] : [id - 1],
    partitions,
    skipped: false,
  }));
  return { stages: [{ id: stage, label: 'map', partitions, parents: [], steps }] };
}

/** A job of one stage on two threads. Each record is 10 bytes. */
export function runJob(listener: Listener, job: number, tasks: MadeTask[], plan = chain(job, tasks.length)): void {
  const clocks = [0, 0];
  const emit = (occurrence: Occurrence, time = Math.max(...clocks)): void => listener({ ...occurrence, time });
  const names = { job, stage: job, label: 'map' };
  const none = { records: 0, bytes: 0 };
  emit({ type: 'jobStart', job, label: 'count', plan });
  emit({ type: 'stageStart', ...names, tasks: tasks.length, partitions: tasks.length, inputBytes: 0 });
  tasks.forEach(({ records, ms, retried }, partition) => {
    const input = { records, bytes: 10 * records };
    const metrics = { input, cacheRead: none, shuffleRead: none, shuffleWrite: none, output: none };
    for (let attempt = 0; attempt <= (retried ? 1 : 0); attempt++) {
      const thread = clocks[0] <= clocks[1] ? 0 : 1;
      const task = { ...names, partition, attempt, executor: `thread ${thread + 1}`, start: clocks[thread], ms };
      emit({ type: 'taskStart', ...task, inputBytes: 0 }, clocks[thread]);
      clocks[thread] += ms;
      if (retried && attempt === 0) emit({ type: 'taskRetry', ...task, reason: 'it was unlucky' });
      else emit({ type: 'taskEnd', ...task, metrics, spilled: 0, replaced: [], detected: [], specialisations: [] });
    }
  });
  emit({ type: 'stageEnd', ...names, ms: Math.max(...clocks), succeeded: true });
  emit({ type: 'jobEnd', job, label: 'count', ms: Math.max(...clocks), succeeded: true });
}
