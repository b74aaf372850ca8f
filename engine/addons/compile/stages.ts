/** The two parts of a stage that can be compiled. Each gives a function that says afterwards what was done. */

import type { Records } from '../../core/executor/records.js';
import type { Runtime } from '../../core/executor/runtime.js';
import { readText } from '../../core/executor/sources.js';
import { applySteps } from '../../core/executor/steps.js';
import type { Specialisation } from '../../core/executor/task.js';
import type { Step } from '../../core/executor/work.js';
import type { Combiner } from '../../core/shuffle/combiner.js';
import type { ShuffleWriter } from '../../core/shuffle/writer.js';
import type { Split } from '../../io/splits.js';
import { MergeStage } from './merge-stage.js';
import { TextStage } from './text-stage.js';

export function compileText(
  splits: Split[],
  steps: Step[],
  runtime: Runtime,
  writer: ShuffleWriter | undefined,
): { records: Records; report(): Specialisation } {
  const stage = new TextStage(runtime.steps(steps), applySteps, writer);
  runtime.closers.push(() => {
    runtime.metrics.input.records += stage.linesRead;
  });
  return { records: readText(splits, runtime, (reader) => stage.records(reader)), report: () => stage.report() };
}

export function compileMerge(combiner: Combiner): () => Specialisation {
  const stage = new MergeStage(combiner.aggregator.mergeCombiners);
  combiner.fastMerge = stage.loopFor;
  return () => stage.report();
}
