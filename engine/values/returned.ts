/** Checks on what users' functions return. */

import { describe } from './describe.js';
import { KindlingError } from './errors.js';

/** The result of a function that has to be synchronous, once it is known not to be a promise. */
export function settled<T>(result: T): T {
  if (!(result instanceof Promise)) return result;
  // Its rejection, if one follows, must not take the thread down before this error is reported.
  result.catch(() => {});
  throw new KindlingError(
    'A function returned a promise, but only mapPartitions, foreach and foreachPartition may be async. ' +
      'Await inside mapPartitions instead.',
  );
}

export function iterableFrom(result: unknown, label: string): Iterable<unknown> {
  if (typeof (result as Iterable<unknown> | undefined)?.[Symbol.iterator] === 'function') {
    return result as Iterable<unknown>;
  }
  throw new KindlingError(
    `The function given to ${label} must return an array or another iterable, but returned ${describe(result)}. ` +
      'For no records, return [].',
  );
}
