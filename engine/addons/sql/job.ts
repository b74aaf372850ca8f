import type { SparkContext } from 'kindling-rdd';
import { SqlError } from './errors.js';

export function checkRunning(sc: SparkContext): void {
  if (sc.isStopped) throw new SqlError('This SparkSession has been stopped. Create a new one.');
}

/** Does `work` as a job of the context, so that Ctrl-C, `cancelJobGroup` and `stop` reach it through the signal. */
export async function asJob<T>(
  sc: SparkContext,
  work: (signal: AbortSignal) => Promise<T>,
  cancellation = new AbortController(),
): Promise<T> {
  const { engine } = sc;
  checkRunning(sc);
  const result = work(cancellation.signal);
  const job = {
    id: engine.nextJobId(),
    properties: new Map(engine.properties),
    tags: new Set(engine.tags),
    cancel: (reason: Error) => cancellation.abort(reason),
    idle: () => result,
  };
  engine.track(job, true);
  return result.finally(() => engine.track(job, false));
}
