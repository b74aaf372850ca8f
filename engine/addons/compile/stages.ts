/** The parts of a stage that can be compiled. Each has a function that says afterwards what was done. */

import { type Batch, forEachRecord, mapBatches, type Records } from '../../core/executor/records.js';
import type { Runtime } from '../../core/executor/runtime.js';
import { readText } from '../../core/executor/sources.js';
import { applySteps } from '../../core/executor/steps.js';
import type { Specialisation } from '../../core/executor/task-report.js';
import type { Step, Work } from '../../core/executor/work.js';
import { Reservoir, sampleSize } from '../../core/lineage/ranges.js';
import type { Combiner } from '../../core/shuffle/combiner.js';
import type { ShuffleWriter } from '../../core/shuffle/writer.js';
import type { Split } from '../../io/splits.js';
import { BatchWriter } from './batches/batch-writer.js';
import { MOST_STEPS } from './fuse/fused.js';
import { loopOf, type Visit } from './fuse/loop.js';
import { MergeStage } from './merge-stage.js';
import { TextStage } from './text-stage.js';

export { compileSort } from './order/sorting.js';

export function compileText(
  splits: Split[],
  steps: Step[],
  runtime: Runtime,
  writer: ShuffleWriter | undefined,
  reservoir?: Reservoir<unknown>,
): { records: Records; report(): Specialisation } {
  const live = runtime.steps(steps);
  const stage = new TextStage(live, applySteps, writer, reservoir);
  runtime.closers.push(() => {
    runtime.metrics.input.records += stage.linesRead;
  });
  const pushing = (batch: Batch): Batch => ({
    [Symbol.iterator]: () => batch[Symbol.iterator](),
    pushTo(fn) {
      const rests: Visit[] = [];
      const restFrom = (step: number): Visit => loopOf(live.slice(step), { kind: 'visit', fn }).one;
      stage.pushFrom = (step) => (rests[step] ??= restFrom(step));
      stage.cache = BatchWriter.behind.get(fn);
      for (const record of batch) fn(record);
    },
  });
  const records = readText(splits, runtime, (reader) => stage.records(reader));
  return { records: live.length > MOST_STEPS ? records : mapBatches(records, pushing), report: () => stage.report() };
}

/** The sample that a sort takes of the keys of a text. Only the keys that are chosen are built. */
export async function compileSample(
  index: number,
  runtime: Runtime,
  reports: (() => Specialisation)[],
): Promise<Records> {
  const { lineage } = runtime.task;
  const { work, inputs, partition, numPartitions } = lineage[index];
  const { samplesFor = 0 } = work as Work & { kind: 'partitions' };
  const { steps } = lineage[inputs[0]].work as Work & { kind: 'steps' };
  const splits = lineage[lineage[inputs[0]].inputs[0]].data as Split[];
  const reservoir = new Reservoir(sampleSize(samplesFor, numPartitions), partition);
  const { records, report } = compileText(splits, steps, runtime, undefined, reservoir);
  reports.push(report);
  await forEachRecord(records, (key) => reservoir.add(key));
  return [[0, reservoir.weighted()]];
}

export function compileMerge(combiner: Combiner): () => Specialisation {
  const stage = new MergeStage(combiner.aggregator.mergeCombiners);
  combiner.fastMerge = stage.loopFor;
  return () => stage.report();
}
