/** The plan of a job, as `explain` prints it and listeners receive it. It is plain data. */

/** A place in the user's own source, after source maps. Line and column count from 1. */
export interface CallSite {
  file: string;
  line: number;
  column: number;
}

export interface JobPlan {
  /** Each stage comes after those that it reads. The last gives the result. */
  stages: PlanStage[];
}

/** Work that needs no shuffle, and so runs as one task for each partition. */
export interface PlanStage {
  /** As in events and errors. A stage that a later job uses again keeps its id. */
  id: number;
  /** The operator whose shuffle it writes, or for the last stage, its last operator. */
  label: string;
  partitions: number;
  /** The ids of the stages whose shuffles it reads. */
  parents: number[];
  /** Each step comes after its inputs. The last gives the stage's output. */
  steps: PlanStep[];
  /** Why no task of it has to run, if none has. */
  skipped?: string;
}

export interface PlanStep {
  /** Unique in the plan. */
  id: number;
  /** A `shuffleWrite` ends each stage but the last, and feeds a `shuffleRead` in a later one. */
  kind: 'source' | 'transform' | 'shuffleWrite' | 'shuffleRead';
  /** The operator, such as "map". Both ends of a shuffle have the label of the operator that needs it. */
  label: string;
  /** For a `transform`: what it does with records. Of an operator with several parts, as join has, the main one. */
  work?: 'map' | 'filter' | 'flatMap' | 'partitions' | 'fold' | 'concat' | 'move' | 'combine' | 'group' | 'sort';
  /** The id of the RDD whose records it gives. The ends of a shuffle have none. */
  rdd?: number;
  /** From `setName`. */
  name?: string;
  /** Where the user called the operator. */
  site?: CallSite;
  /** The ids of the steps that it reads. Only a `shuffleRead` reads one of another stage. */
  inputs: number[];
  partitions: number;
  /** Such as "HashPartitioner(4)", if one has placed the keys. For a `shuffleWrite`, the one that picks the buckets. */
  partitioner?: string;
  /** For a source, what it reads. For a `shuffleWrite`, why records must move. For others, why they need not. */
  detail?: string;
  /** For a `shuffleWrite`: into how many buckets it writes, and whether it first combines the values of each key. */
  shuffle?: { buckets: number; combines: boolean };
  /** If the RDD is persisted: where, and how many of its partitions are stored already. */
  cache?: { level: 'memory' | 'disk' | 'memory and disk'; stored: number };
  /** Whether it need not run, because its stage is skipped or what it leads to is cached. */
  skipped: boolean;
  /** What the planner put in place of what the user wrote. */
  rewritten?: string;
  /** In a job on text: whether the compiler will be offered it, and why or why not. `taskEnd` tells the outcome. */
  compiler?: { offered: boolean; reason: string };
}
