import { watchForSlips } from './addons/observe/slips/slips.js';
import { RDD } from './core/rdd/methods/numbers.js';

watchForSlips(RDD.prototype);

export { SparkError } from './addons/cluster/connect/errors.js';
export type { CallSite, JobPlan, PlanStage, PlanStep } from './addons/observe/job-plan.js';
export type { JobTrace, TracedPartition, TracedRecord, TracedStep } from './addons/observe/job-trace.js';
export type {
  Accumulator,
  AccumulatorParam,
  CollectionAccumulator,
  NumberAccumulator,
} from './core/executor/accumulator.js';
export { AccumulatorV2 } from './core/executor/accumulator.js';
export type { Broadcast } from './core/executor/broadcast.js';
export { TaskContext } from './core/executor/task-context.js';
export { HashPartitioner, Partitioner } from './core/lineage/partitioner.js';
export type { Partitioning } from './core/rdd/arguments.js';
export { SparkConf } from './core/rdd/conf.js';
export type { ContextOptions } from './core/rdd/context/settings.js';
export { RDD } from './core/rdd/methods/numbers.js';
export { RangePartitioner } from './core/rdd/range-partitioner.js';
export { SparkContext } from './core/rdd/spark-context.js';
export { StatCounter } from './core/rdd/statistics/counter.js';
export { StorageLevel } from './core/rdd/storage-level.js';
export type { EngineEvent, Hint, TaskMetrics } from './core/scheduler/events.js';
export type { InputPosition } from './io/input-position.js';
export type { TextFileOptions } from './io/text-options.js';
export { JobCancelledError, KindlingError, TaskError, TaskNotSerializableError } from './values/errors.js';
export type { Comparable, Comparator } from './values/order.js';
