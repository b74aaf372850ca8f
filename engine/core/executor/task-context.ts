import type { InputPosition } from '../../io/input-position.js';
import { KindlingError } from '../../values/errors.js';

export interface TaskFacts {
  stageId: number;
  partition: number;
  numPartitions: number;
  attempt: number;
  attemptId: number;
  properties: Map<string, string>;
  /** Shared memory for the process ids of the task's running programs, where 0 is a free place. */
  children?: Int32Array;
}

let current: TaskContext | undefined;

/** What a function can know of the task that runs it. */
export class TaskContext {
  /** @internal */
  readonly completionListeners: ((context: TaskContext) => unknown)[] = [];

  /** @internal */
  constructor(
    private readonly facts: TaskFacts,
    private readonly locate: () => InputPosition | undefined,
    /** @internal */
    readonly longestLine?: number,
  ) {}

  /** The running task, or undefined on the driver. */
  static get(): TaskContext | undefined {
    return current;
  }

  /** The running task's partition, or 0 on the driver. */
  static getPartitionId(): number {
    return current?.partitionId() ?? 0;
  }

  partitionId(): number {
    return this.facts.partition;
  }

  numPartitions(): number {
    return this.facts.numPartitions;
  }

  stageId(): number {
    return this.facts.stageId;
  }

  /** 0 the first time, and one more with each retry. */
  attemptNumber(): number {
    return this.facts.attempt;
  }

  /** A number that no other attempt of any task has. */
  taskAttemptId(): number {
    return this.facts.attemptId;
  }

  getLocalProperty(key: string): string | undefined {
    return this.facts.properties.get(key);
  }

  /** Runs when the task ends, in success or failure. It may be async. The last one added runs first. */
  addTaskCompletionListener(listener: (context: TaskContext) => unknown): this {
    this.completionListeners.push(listener);
    return this;
  }

  /** @internal Lets the driver end a program of this task's, until the function that it gives is called. */
  adopt(pid: number): () => void {
    const { children } = this.facts;
    const place = children?.indexOf(0) ?? -1;
    if (!children || place < 0) return () => {};
    children[place] = pid;
    return () => {
      children[place] = 0;
    };
  }

  /** Where the line that is being worked on starts. It is known from textFile up to the first shuffle or cache. */
  inputPosition(): InputPosition {
    const position = this.locate();
    if (position) return position;
    throw new KindlingError(
      'inputPosition is known only while a line of textFile is read, before any shuffle or cache.',
    );
  }
}

export function setTaskContext(context: TaskContext | undefined): void {
  current = context;
}
