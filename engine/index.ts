/** The entry point of `kindling-rdd`. To do without an add-on, delete its folder and each line that names it. */
import { cluster } from './addons/cluster/index.js';
import { compile } from './addons/compile/index.js';
import { observe } from './addons/observe/index.js';
import { plugIn } from './core/rdd/add-ons.js';
import './addons/observe/methods.js';

plugIn(cluster); // addons/cluster
plugIn(observe); // addons/observe
plugIn(compile); // addons/compile

export { SparkError } from './addons/cluster/connect/errors.js';
export type { Hint } from './addons/observe/events.js';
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
export type { TaskMetrics } from './core/executor/task-report.js';
export { HashPartitioner, Partitioner } from './core/lineage/partitioner.js';
export type { Partitioning } from './core/rdd/arguments.js';
export { SparkConf } from './core/rdd/conf.js';
export type { ContextOptions } from './core/rdd/context/settings.js';
export { RangePartitioner } from './core/rdd/range-partitioner.js';
export { RDD } from './core/rdd/rdd.js';
export { SparkContext } from './core/rdd/spark-context.js';
export { StatCounter } from './core/rdd/statistics/counter.js';
export { StorageLevel } from './core/rdd/storage-level.js';
export type { EngineEvent } from './core/scheduler/events.js';
export type { InputPosition } from './io/input-position.js';
export type { TextFileOptions } from './io/text-options.js';
export { JobCancelledError, KindlingError, TaskError, TaskNotSerializableError } from './values/errors.js';
export type { Comparable, Comparator } from './values/order.js';
