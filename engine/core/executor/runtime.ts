import { join } from 'node:path';
import { taskClasses } from '../../closure/classes.js';
import type { InputPosition } from '../../io/input-position.js';
import type { TextReader } from '../../io/text-reader.js';
import { ByteWriter } from '../../values/codec/byte-writer.js';
import type { Aggregator } from '../lineage/aggregator.js';
import type { BlockLostError } from '../shuffle/frames.js';
import { Workspace } from '../shuffle/workspace.js';
import { blankMetrics } from './metrics.js';
import type { AnyAccumulator } from './packages.js';
import type { LiveStep } from './step.js';
import type { CachedPartition, Task } from './task.js';
import type { TaskWrapper } from './task-wrapper.js';
import type { RootIndex, Step } from './work.js';

export type AnyFunction = (...args: unknown[]) => unknown;

/** Gives the wrapper for one task, if it needs one. */
export type WrapTask = (runtime: Runtime) => Promise<TaskWrapper | undefined>;

/** The state of one running task. */
export class Runtime {
  readonly workspace: Workspace;
  readonly cached: CachedPartition[] = [];
  /** Accumulator updates that belong to the partition that is being cached, or outside one, to the task itself. */
  updates: Uint8Array[] = [];
  /** What has to be closed when the task ends, even if its records were not read to the end. */
  readonly closers: (() => unknown)[] = [];
  /** The text that was read last. */
  reader: TextReader | undefined;
  /** Set if a user's function was reading a block when it proved lost. The function may have caught the error. */
  lost: BlockLostError | undefined;
  /** How many undecodable byte sequences became U+FFFD, by file. */
  readonly replaced = new Map<string, number>();
  /** The encodings that were found only while reading, by file. */
  readonly detected = new Map<string, string>();
  readonly metrics = blankMetrics();
  readonly groups = { records: 0 };
  readonly wrappers: TaskWrapper[] = [];
  roots = new Map<RootIndex, unknown>();
  accumulators: AnyAccumulator[] = [];

  constructor(readonly task: Task) {
    const { tempDirectory, allowance } = task.settings;
    this.workspace = new Workspace(join(tempDirectory, `${task.attemptId}-`), allowance, taskClasses, task.stageId);
  }

  fn(index: RootIndex): AnyFunction {
    return this.roots.get(index) as AnyFunction;
  }

  steps(steps: Step[]): LiveStep[] {
    return steps.map(({ kind, fn, label }) => ({ kind, label, fn: this.fn(fn) }));
  }

  aggregator({ create, mergeValue, mergeCombiners }: Aggregator<RootIndex>): Aggregator {
    return {
      create: create === undefined ? undefined : this.fn(create),
      mergeValue: this.fn(mergeValue),
      mergeCombiners: this.fn(mergeCombiners),
    };
  }

  /** Counts bytes as they are stored, so the total of a task is the size of its splits. */
  countInput(bytes: number): void {
    this.metrics.input.bytes += bytes;
    if (this.task.progress) this.task.progress[0] = this.metrics.input.bytes;
  }

  inputPosition(): InputPosition | undefined {
    return this.reader && this.reader.lineStart >= 0 ? this.reader.position() : undefined;
  }

  /** Encodes what has been added to accumulators since the last call, and resets them. */
  takeUpdates(): Uint8Array[] {
    return this.accumulators
      .filter((accumulator) => !accumulator.isZero())
      .map((accumulator) => {
        // The original on the driver has the same functions, and only the data can travel.
        const data = {};
        for (const key of Reflect.ownKeys(accumulator)) {
          const value: unknown = Reflect.get(accumulator, key);
          const enumerable = Object.prototype.propertyIsEnumerable.call(accumulator, key);
          if (typeof value !== 'function') Object.defineProperty(data, key, { value, enumerable });
        }
        const update = this.updateFor(accumulator.registration?.id, data);
        accumulator.reset();
        return update;
      });
  }

  /** News for the accumulator or range partitioner that has this id on the driver. */
  updateFor(id: number | undefined, news: unknown): Uint8Array {
    const out = new ByteWriter(64);
    this.workspace.encoder.encode([id, news], out);
    return out.written();
  }
}
