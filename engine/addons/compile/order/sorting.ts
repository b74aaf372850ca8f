/** The reduce side of a sort, with sort keys for a comparator's order, and with the steps that follow it. */

import type { Records } from '../../../core/executor/records.js';
import type { Runtime } from '../../../core/executor/runtime.js';
import type { Specialisation } from '../../../core/executor/task.js';
import type { Work } from '../../../core/executor/work.js';
import type { Block } from '../../../core/shuffle/block.js';
import { Sorter } from '../../../core/shuffle/sorter.js';
import type { Comparator } from '../../../values/order.js';
import { KeyProgram } from './key-program.js';
import { RowStage } from './row-stage.js';

/** The records at this place in the lineage, which is a sort or the steps after one. */
export function compileSort(index: number, runtime: Runtime, reports: (() => Specialisation)[]): Records {
  const { lineage, sink } = runtime.task;
  const { work, inputs } = lineage[index];
  if (work.kind !== 'steps') return { [Symbol.iterator]: () => filledSorter(index, runtime, reports).records() };
  const saved = index === 0 && sink.kind === 'save' && sink.format === 'text';
  const stage = new RowStage(runtime.steps(work.steps), runtime, saved);
  reports.push(() => stage.report());
  return { [Symbol.iterator]: () => stage.records(filledSorter(inputs[0], runtime, reports).stretches()) };
}

function filledSorter(index: number, runtime: Runtime, reports: (() => Specialisation)[]): Sorter {
  const { lineage } = runtime.task;
  const { work, inputs } = lineage[index];
  const { fns, ascending } = work as Work & { kind: 'sort' };
  const blocks = lineage[inputs[0]].data as Block[];
  const comparator = fns.comparator === undefined ? undefined : (runtime.fn(fns.comparator) as Comparator<unknown>);
  const sorter = new Sorter(runtime.workspace, comparator, ascending);
  const program = new KeyProgram(comparator, runtime.workspace);
  const fitted = sorter.tryBlocks(blocks, () => program.newSortKeys(ascending));
  if (!fitted) sorter.addBlocks(blocks);
  const why = program.refusal ? `which uses ${program.refusal}` : 'since a key is unlike the first, or not finite';
  const summary = fitted ? 'specialised the order of the keys' : `specialised nothing; not the order, ${why}`;
  reports.push(() => ({ summary, code: program.source }));
  return sorter;
}
