/** What the engine reports as it works. Every event is plain data, which `structuredClone` and JSON can carry. */

import type { Specialisation, TaskMetrics } from '../executor/task-report.js';

interface OfJob {
  job: number;
  /** The action, such as "collect". */
  label: string;
}

interface OfStage {
  job: number;
  stage: number;
  /** The stage's label, as in the plan. */
  label: string;
}

/** One attempt. After its `taskStart` comes exactly one of `taskEnd`, `taskRetry`, `taskFailure` and `taskCancel`. */
interface OfTask extends OfStage {
  partition: number;
  /** 0 the first time, and one more with each retry. */
  attempt: number;
  /** Where it runs, such as "thread 2" or "driver". A thread that replaces a lost one takes over its name. */
  executor: string;
}

interface OfEndedTask extends OfTask {
  /** In milliseconds since 1970. */
  start: number;
  ms: number;
}

interface OfCachedPartition {
  rdd: number;
  partition: number;
  bytes: number;
}

export interface JobStart extends OfJob {
  /** From `setJobDescription`. */
  description?: string;
}

/** An add-on may declare further fields of JobStart, and kinds of event here. */
// biome-ignore lint/suspicious/noEmptyInterface: add-ons fill it
export interface MoreEvents {}

/** An event before it is given its time. */
export type Occurrence =
  | ({ type: 'jobStart' } & JobStart)
  | ({ type: 'jobEnd'; ms: number; succeeded: boolean; error?: { name: string; message: string } } & OfJob)
  /**
   * A round of `tasks` of the stage's `partitions` starts, which will read `inputBytes` of text files. A stage has
   * further rounds in the same job if tasks are tried again, or if an action such as `take` wants more partitions.
   */
  | ({ type: 'stageStart'; tasks: number; partitions: number; inputBytes: number } & OfStage)
  /** Ends each round. It has `succeeded` if every task of the round has. */
  | ({ type: 'stageEnd'; ms: number; succeeded: boolean } & OfStage)
  /** On a cluster, where the events of a round's tasks come together at its end: how far it has got. */
  | ({ type: 'stageProgress'; tasksDone: number; bytesRead: number } & OfStage)
  /** The stage's shuffle output exists already. */
  | ({ type: 'stageSkipped' } & OfStage)
  /** `inputBytes` is the task's share of its round's. */
  | ({ type: 'taskStart'; inputBytes: number } & OfTask)
  /** How much of its `inputBytes` a running task has read so far. It comes a few times a second. */
  | ({ type: 'taskProgress'; bytesRead: number } & OfTask)
  | ({
      type: 'taskEnd';
      metrics: TaskMetrics;
      /** Bytes that went to disk because they did not fit in memory. */
      spilled: number;
      /** How many byte sequences could not be decoded and became U+FFFD, by file. */
      replaced: [file: string, count: number][];
      /** The encodings that were found only while reading, by file. */
      detected: [file: string, encoding: string][];
      specialisations: Specialisation[];
    } & OfEndedTask)
  /** The attempt failed, and there will be another. */
  | ({ type: 'taskRetry'; reason: string } & OfEndedTask)
  /** The attempt failed, and so does the job. */
  | ({ type: 'taskFailure'; reason: string } & OfEndedTask)
  /** The attempt was given up, because its job had failed or been cancelled. */
  | ({ type: 'taskCancel' } & OfEndedTask)
  | ({ type: 'cachePut'; job: number; stage: number; records: number; place: 'memory' | 'disk' } & OfCachedPartition)
  | ({ type: 'cacheHit'; job: number; stage: number } & OfCachedPartition)
  /** The partition left the place where it was. With `toDisk` it is still cached. */
  | ({
      type: 'cacheEvict';
      reason: 'memory' | 'unpersist' | 'unreachable' | 'lost';
      toDisk: boolean;
    } & OfCachedPartition)
  /** The output of a stage's task, or else a cached partition of an RDD, is missing or damaged. Lineage remakes it. */
  | { type: 'blockLost'; stage?: number; rdd?: number; partition: number }
  | MoreEvents[keyof MoreEvents]
  | { type: 'warning'; message: string };

/** `time` is in milliseconds since 1970. Later versions may add fields and kinds of event. */
export type EngineEvent = Occurrence & { time: number };

export type Listener = (event: EngineEvent) => void;

export type Emit = (event: Occurrence) => void;
