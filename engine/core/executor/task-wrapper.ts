import type { Block } from '../shuffle/block.js';
import type { Combiner } from '../shuffle/combiner.js';
import type { Workspace } from '../shuffle/workspace.js';
import type { ShuffleWriter } from '../shuffle/writer.js';
import type { Batch, Records } from './records.js';
import type { LiveStep } from './step.js';
import type { TaskSuccess } from './task.js';

/** How a cached partition is kept. A record is taken as it is when added, and every reading makes new objects. */
export interface CacheFormat {
  /** The block stays in memory if it needs no more than `room`. */
  writer(workspace: Workspace, room: number): { add: (record: unknown) => void; finish(): Block };
  read(block: Block, workspace: Workspace): Batch;
}

/** The seam through which an add-on watches a task's work, or does it another way. */
export interface TaskWrapper {
  /**
   * Gives the records of the partition at this place in the task's lineage. `plain` gives them the usual way. If they
   * go straight to a shuffle, `writer` is that, and records that the wrapper writes there itself are not given.
   */
  iterator?(index: number, plain: () => Promise<Records>, writer?: ShuffleWriter): Promise<Records>;
  /** Every task of a context has to give the same, since each reads what others have written. */
  cacheFormat?: CacheFormat;
  /** Gives the steps to run in place of these. */
  steps?(index: number, steps: LiveStep[]): LiveStep[];
  /** A combiner is about to merge these blocks. */
  beforeMerge?(combiner: Combiner, blocks: Block[]): Promise<void>;
  /** The task has succeeded. The wrapper may add to what the driver gets. */
  finish?(result: TaskSuccess): void;
}
