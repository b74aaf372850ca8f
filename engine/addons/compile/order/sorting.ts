/** The reduce side of a sort, with sort keys for a comparator's order, and with the steps that follow it. */

import type { Records } from '../../../core/executor/records.js';
import type { Runtime } from '../../../core/executor/runtime.js';
import { Stepped } from '../../../core/executor/steps.js';
import type { Specialisation } from '../../../core/executor/task-report.js';
import type { Work } from '../../../core/executor/work.js';
import { type Block, bytesIn } from '../../../core/shuffle/block.js';
import { readFrames } from '../../../core/shuffle/frames.js';
import { decodePair, rowEnd } from '../../../core/shuffle/rows.js';
import { Sorter } from '../../../core/shuffle/sorter.js';
import type { ShuffleWriter } from '../../../core/shuffle/writer.js';
import type { Lines } from '../../../io/part-file.js';
import type { Comparator } from '../../../values/order.js';
import { fuse } from '../fuse/fused.js';
import { KeyProgram } from './key-program.js';
import { LineSorter } from './line-sorter.js';
import { RowProgram } from './row-program.js';
import { RowStage } from './row-stage.js';

/** A filter that drops more rows than this hides the steps after it from the choice of how many to compile. */
const MOST_SAMPLES = 32;

/** The records at this place in the lineage, which is a sort or the steps after one. */
export function compileSort(
  index: number,
  runtime: Runtime,
  reports: (() => Specialisation)[],
  writer: ShuffleWriter | undefined,
): Records {
  const { lineage, sink } = runtime.task;
  const { classes, decoder } = runtime.workspace;
  const { work, inputs } = lineage[index];
  const sort = new Sort(work.kind === 'steps' ? inputs[0] : index, runtime);
  const steps = work.kind === 'steps' ? runtime.steps(work.steps) : [];
  const saved = index === 0 && sink.kind === 'save' && sink.format === 'text';
  const program = new RowProgram(steps, saved, classes, sort.samples());
  const stage = new RowStage(program, decoder);
  reports.push(() => sort.report());
  if (saved || steps.length > 0) reports.push(() => stage.report());

  const { reach } = program;
  const read = (): Iterator<unknown> => {
    if (reach === 0) return sort.filledSorter().records();
    if (reach <= steps.length) return stage.records(sort.filledSorter().stretches());
    return sort.ofLines(stage) ?? stage.lines(sort.filledSorter().stretches());
  };
  const records = { [Symbol.iterator]: read };
  return reach > steps.length ? records : fuse(new Stepped(records, steps.slice(reach)), writer);
}

class Sort {
  private readonly blocks: Block[];
  private readonly comparator: Comparator<unknown> | undefined;
  private readonly ascending: boolean;
  private readonly program: KeyProgram;
  private fitted = true;

  constructor(
    index: number,
    private readonly runtime: Runtime,
  ) {
    const { lineage } = runtime.task;
    const { fns, ascending } = lineage[index].work as Work & { kind: 'sort' };
    this.blocks = lineage[lineage[index].inputs[0]].data as Block[];
    this.comparator = fns.comparator === undefined ? undefined : (runtime.fn(fns.comparator) as Comparator<unknown>);
    this.ascending = ascending;
    this.program = new KeyProgram(this.comparator, runtime.workspace);
  }

  report(): Specialisation {
    const { refusal, source: code } = this.program;
    if (code && this.fitted) return { summary: 'specialised the order of the keys', code };
    const misfit = code ? 'since a key is unlike the first, or not finite' : 'which was never needed';
    return { summary: `specialised nothing; not the order, ${refusal ? `which uses ${refusal}` : misfit}`, code };
  }

  *samples(): Generator<unknown[]> {
    let count = 0;
    for (const { input, start, end } of readFrames(this.blocks)) {
      for (let row = start; row < end; row = rowEnd(input.view, row)) {
        yield decodePair(input, row, this.runtime.workspace.decoder);
        if (++count === MOST_SAMPLES) return;
      }
    }
  }

  filledSorter(): Sorter {
    const sorter = new Sorter(this.runtime.workspace, this.comparator, this.ascending);
    this.fitted = sorter.tryBlocks(this.blocks, () => this.program.newSortKeys(this.ascending));
    if (!this.fitted) sorter.addBlocks(this.blocks);
    return sorter;
  }

  /** The saved text, if all of it can be made before it is sorted, and in memory. Trying leaves no trace. */
  ofLines(stage: RowStage): Iterator<Lines> | undefined {
    const { workspace } = this.runtime;
    const region = workspace.memory.take();
    const sorter = new LineSorter(region);
    // The lines' size is not known yet, but is seldom far from that of the rows.
    const mayFit = this.blocks.reduce((sum, { frames }) => sum + bytesIn(frames), 0) < region.size;
    if (!mayFit || !sorter.tryBlocks(this.blocks, this.program.newSortKeys(this.ascending), stage.writeEarly)) {
      workspace.memory.release(region);
      return undefined;
    }
    stage.rows = this.blocks.reduce((sum, { records = 0 }) => sum + records, 0);
    return (function* () {
      yield* sorter.sorted();
      workspace.memory.release(region);
    })();
  }
}
