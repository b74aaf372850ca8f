import { addToRdd, type RDD, RddBase } from '../rdd.js';
import type { PartitionRecords } from './transformations.js';

/** Actions whose promises can cancel them. */
export abstract class AsyncActions<T> extends RddBase {
  /**
   * Like collect, but the promise can be cancelled. The four below do the same for their actions.
   * @example await sc.range(0, 2).collectAsync() // [0, 1]
   */
  collectAsync(): FutureAction<T[]> {
    return cancellable(this, (rdd: RDD<T>) => rdd.collect());
  }

  /** @example const job = sc.range(0, 1e12).countAsync(); job.cancel(); await job.catch((error) => error.name) // 'AbortError' */
  countAsync(): FutureAction<number> {
    return cancellable(this, (rdd: RDD<T>) => rdd.count());
  }

  /** @example await sc.range(0, 9).takeAsync(1) // [0] */
  takeAsync(n: number): FutureAction<T[]> {
    return cancellable(this, (rdd: RDD<T>) => rdd.take(n));
  }

  /** @example const total = sc.accumulator(0); await sc.range(0, 4).foreachAsync((n) => total.add(n)); total.value // 6 */
  foreachAsync(fn: (record: T) => unknown): FutureAction<void> {
    return cancellable(this, (rdd: RDD<T>) => rdd.foreach(fn));
  }

  /** @example const calls = sc.accumulator(0); await sc.range(0, 9, 1, 3).foreachPartitionAsync(() => calls.add(1)); calls.value // 3 */
  foreachPartitionAsync(fn: (records: PartitionRecords<T>) => unknown): FutureAction<void> {
    return cancellable(this, (rdd: RDD<T>) => rdd.foreachPartition(fn));
  }
}

/** The promise of an action, which can also cancel it. */
export type FutureAction<R> = Promise<R> & { cancel(): void };

function cancellable<T, R>(rdd: RddBase, start: (rdd: RDD<T>) => Promise<R>): FutureAction<R> {
  const controller = new AbortController();
  return Object.assign(start(rdd.withSignal(controller.signal) as RDD<T>), { cancel: () => controller.abort() });
}

addToRdd(AsyncActions);
declare module '../rdd.js' {
  interface RDD<T> extends AsyncActions<T> {}
}
