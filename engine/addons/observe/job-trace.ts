/** The records of one real run, step by step. It is plain data. */

import type { JobPlan } from './job-plan.js';

export interface JobTrace {
  job: number;
  /** The action, such as "collect". */
  label: string;
  plan: JobPlan;
  /** The size of a partition's sample. It grows beyond this only to show one record of each key that is followed. */
  limit: number;
  /** In the order of the plan. A step that did not run is not here. */
  steps: TracedStep[];
}

/**
 * The records that came out of a step. Those of a `shuffleWrite` are what was written, after any map-side combine,
 * and those of its input are what there was before. Those of a `shuffleRead` are what each reducer received.
 */
export interface TracedStep {
  /** The id of a step of the plan. */
  step: number;
  /** How many partitions were computed, and how many records they had together. */
  computed: number;
  count: number;
  /** In order. Of many partitions, only the first few with records, and those to which a sampled key went. */
  partitions: TracedPartition[];
}

export interface TracedPartition {
  partition: number;
  /** How many records it gave. An action such as `take` may stop it early. */
  count: number;
  /** All of them, or else a sample: the first, and past a shuffle, those whose keys were sampled before it. */
  records: TracedRecord[];
  /** Whether they were read from the cache instead of being computed. */
  cached: boolean;
}

/** A record as it was at that moment. Its texts are one line each, of bounded length, with no control characters. */
export interface TracedRecord {
  /** Its place in the partition, from 0. */
  index: number;
  text: string;
  /** The key, if it is a pair. Equal keys have equal text in every step. */
  key?: string;
  /** In a `shuffleWrite`: the bucket that it went to, which is the partition that will read it. */
  bucket?: number;
  /** In a `shuffleRead`: the partition that wrote it. */
  from?: number;
}
