/** Where a task meets the compiler, which is loaded only when there is enough input to repay it. */

import { mapBatches, type Records } from '../../core/executor/records.js';
import type { Runtime } from '../../core/executor/runtime.js';
import type { Specialisation } from '../../core/executor/task-report.js';
import type { CacheFormat, TaskWrapper } from '../../core/executor/task-wrapper.js';
import { bytesIn } from '../../core/shuffle/block.js';
import type { Split } from '../../io/splits.js';
import { BatchWriter } from './batches/batch-writer.js';
import { TypedBlock } from './batches/typed-block.js';
import { fuse } from './fuse/fused.js';
import { sortingPart } from './order/offer.js';

declare module '../../core/executor/task.js' {
  interface TaskSettings {
    /** Input smaller than this is not worth specialising for. Infinity turns the compiler off. */
    compileFrom?: number;
  }
}

export function sizeOf(splits: Split[]): number {
  return splits.reduce((sum, { start, end }) => sum + end - start, 0);
}

function typedBatches(compileFrom: number): CacheFormat {
  return {
    writer: (workspace, room) => new BatchWriter(workspace, room, compileFrom / 256),
    read: (block, workspace) => new TypedBlock(block, workspace, block.size >= compileFrom),
  };
}

export async function compileTask(runtime: Runtime): Promise<TaskWrapper> {
  const { lineage, settings } = runtime.task;
  const { compileFrom = 0 } = settings;
  const on = compileFrom !== Number.POSITIVE_INFINITY;
  const reports: (() => Specialisation)[] = [];
  const whyNot = (splits: Split[] | undefined): string | undefined => {
    // Whoever wraps the steps wants to see each of them run.
    if (runtime.wrappers.some((wrapper) => wrapper.steps)) return 'the job is traced';
    if (!on) return 'kindling.compile is false';
    if (!splits) return 'the steps do not follow a textFile';
    return sizeOf(splits) < compileFrom ? 'the split is smaller than kindling.compile.minSize' : undefined;
  };
  return {
    cacheFormat: on ? typedBatches(compileFrom) : undefined,
    async iterator(index, plain, writer) {
      const { work, inputs } = lineage[index];
      const sorting = on ? sortingPart(index, runtime, compileFrom) : undefined;
      if (sorting) return (await import('./stages.js'))[sorting](index, runtime, reports, writer);
      const fused = async (): Promise<Records> => mapBatches(await plain(), (batch) => fuse(batch, writer));
      if (work.kind !== 'steps') return on && work.kind === 'cache' ? fused() : plain();
      const source = lineage[inputs[0]];
      const splits =
        source.work.kind === 'source' && source.work.format === 'text' ? (source.data as Split[]) : undefined;
      const reason = whyNot(splits);
      if (reason) {
        reports.push(() => ({ summary: `specialised nothing; ${reason}`, code: undefined }));
        return on ? fused() : plain();
      }
      const { compileText } = await import('./stages.js');
      const { records, report } = compileText(splits as Split[], work.steps, runtime, writer);
      reports.push(report);
      return records;
    },
    async beforeMerge(combiner, blocks) {
      let size = 0;
      for (const { frames, layout } of blocks) if (layout) size += bytesIn(frames);
      if (size === 0 || size < compileFrom / 4) return;
      const { compileMerge } = await import('./stages.js');
      reports.push(compileMerge(combiner));
    },
    finish(result) {
      result.specialisations.push(...reports.map((report) => report()));
    },
  };
}
