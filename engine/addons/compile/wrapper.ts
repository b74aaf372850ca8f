/** Where a task asks for the compiler, which is loaded only when there is enough input to repay it. */

import type { Records } from '../../core/executor/records.js';
import type { Runtime } from '../../core/executor/runtime.js';
import { readText } from '../../core/executor/sources.js';
import { applySteps } from '../../core/executor/steps.js';
import type { Task } from '../../core/executor/task.js';
import { type Block, bytesIn } from '../../core/shuffle/block.js';
import type { Combiner } from '../../core/shuffle/combiner.js';
import type { ShuffleWriter } from '../../core/shuffle/writer.js';
import type { Split } from '../../io/splits.js';

/** The records of a piece, if it is steps on text. */
export async function specialisedText(
  index: number,
  runtime: Runtime,
  writer?: ShuffleWriter,
): Promise<Records | undefined> {
  const { pieces, settings } = runtime.task;
  const { work, inputs } = pieces[index];
  if (work.kind !== 'steps') return undefined;
  const source = pieces[inputs[0]];
  const splits = source.work.kind === 'source' && source.work.format === 'text' ? (source.data as Split[]) : undefined;
  const size = splits?.reduce((sum, { start, end }) => sum + end - start, 0) ?? 0;
  if (!splits || size < settings.compileFrom || runtime.taps) {
    runtime.specialisations.push(() => ({ summary: whyNot(splits, runtime.task), code: undefined }));
    return undefined;
  }

  const { TextStage } = await import('./index.js');
  const stage = new TextStage(runtime.steps(work.steps), applySteps, writer);
  runtime.specialisations.push(() => stage.report());
  runtime.closers.push(() => {
    runtime.metrics.input.records += stage.linesRead;
  });
  return readText(splits, runtime, (reader) => stage.records(reader));
}

function whyNot(splits: Split[] | undefined, { settings, trace }: Task): string {
  if (trace) return 'specialised nothing; the job is traced';
  if (settings.compileFrom === Number.POSITIVE_INFINITY) return 'specialised nothing; kindling.compile is false';
  const reason = splits ? 'the split is smaller than kindling.compile.minSize' : 'the steps do not follow a textFile';
  return `specialised nothing; ${reason}`;
}

export async function specialiseMerge(combiner: Combiner, blocks: Block[], runtime: Runtime): Promise<void> {
  let size = 0;
  for (const { frames, layout } of blocks) if (layout) size += bytesIn(frames);
  if (size === 0 || size < runtime.task.settings.compileFrom / 4) return;

  const { MergeStage } = await import('./index.js');
  const stage = new MergeStage(combiner.aggregator.mergeCombiners);
  runtime.specialisations.push(() => stage.report());
  combiner.fastMerge = stage.loopFor;
}
