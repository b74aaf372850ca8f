import { RDD } from './api/rdd.js';
import { watchForSlips } from './api/slips/slips.js';

watchForSlips(RDD.prototype);

export type { Partitioning } from './api/arguments.js';
export { SparkConf } from './api/conf.js';
export type { ContextOptions } from './api/context/settings.js';
export { SparkContext } from './api/context.js';
export { RangePartitioner } from './api/range-partitioner.js';
export { RDD } from './api/rdd.js';
export { StatCounter } from './api/statistics/counter.js';
export { StorageLevel } from './api/storage-level.js';
export { SparkError } from './backends/spark/connect/errors.js';
export type { InputPosition } from './io/input-position.js';
export type { TextFileOptions } from './io/text-options.js';
export type { EngineEvent, Hint, TaskMetrics } from './monitor/events.js';
export type { CallSite, JobPlan, PlanStage, PlanStep } from './monitor/job-plan.js';
export type { JobTrace, TracedPartition, TracedRecord, TracedStep } from './monitor/job-trace.js';
export type { Accumulator, AccumulatorParam, CollectionAccumulator, NumberAccumulator } from './shared/accumulator.js';
export { AccumulatorV2 } from './shared/accumulator.js';
export type { Broadcast } from './shared/broadcast.js';
export { TaskContext } from './shared/task-context.js';
export { JobCancelledError, KindlingError, TaskError, TaskNotSerializableError } from './values/errors.js';
export type { Comparable, Comparator } from './values/order.js';
export { HashPartitioner, Partitioner } from './values/partitioner.js';
