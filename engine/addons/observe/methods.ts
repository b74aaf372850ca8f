/** The methods that this add-on gives to RDD and SparkContext. */

import type { ResultSink } from '../../core/executor/work.js';
import { checkedCount } from '../../core/rdd/arguments.js';
import { runAction } from '../../core/rdd/operators/action.js';
import { addToRdd, RddBase } from '../../core/rdd/rdd.js';
import { SparkContext } from '../../core/rdd/spark-context.js';
import { describe } from '../../values/describe.js';
import { KindlingError } from '../../values/errors.js';
import type { ExplainFormat } from './explain/format.js';
import { loadExplaining } from './explain/load-explaining.js';
import type { TraceOrder } from './job-observer.js';
import type { JobTrace } from './job-trace.js';
import { monitors, traceOrders } from './monitors.js';

export interface TraceOptions {
  /** How many records to show of each partition at each step. The default is kindling.trace.records, or 20. */
  records?: number;
}

export abstract class Observing extends RddBase {
  /**
   * The stages that an action would run now, and why, as text or as the source of a diagram. It runs nothing.
   * @example sc.parallelize([['a', 1]]).groupByKey().explain().split('\n')[0] // 'Plan: 2 stages, 1 shuffle'
   */
  explain(format: ExplainFormat = 'text'): string {
    return loadExplaining().explain(this.target.engine, this.node, format);
  }

  /**
   * Runs the job, and gives the records of each partition after each step, or a sample of them. Print it to read it.
   * @example (await sc.range(0, 3, 1, 1).map((n) => n * 2).trace()).steps[1].partitions[0].records[2].text // '4'
   */
  async trace(options: TraceOptions = {}): Promise<JobTrace> {
    if (typeof options !== 'object' || options === null || Object.keys(options).some((key) => key !== 'records')) {
      throw new KindlingError(`trace takes options such as { records: 5 }, but got ${describe(options)}.`);
    }
    const { records = monitors.get(this.target.engine)?.settings.traceRecords ?? 1 } = options;
    const order: TraceOrder = { records: checkedCount('trace', records, 1) };
    // The records are computed and dropped, so an RDD of any size can be traced.
    const sink: ResultSink = { kind: 'discard' };
    traceOrders.set(sink, order);
    await runAction(this.target, 'trace', sink, (job) => job.run());
    return order.trace as JobTrace;
  }
}

addToRdd(Observing);
declare module '../../core/rdd/rdd.js' {
  interface RDD<T> extends Observing {}
}

Object.defineProperty(SparkContext.prototype, 'uiWebUrl', {
  configurable: true,
  get(this: SparkContext): string | undefined {
    return monitors.get(this.engine)?.uiWebUrl;
  },
});
declare module '../../core/rdd/spark-context.js' {
  interface SparkContext {
    /**
     * The address of the web UI, if spark.ui.enabled is true.
     * @example sc.uiWebUrl // undefined
     */
    get uiWebUrl(): string | undefined;
  }
}
