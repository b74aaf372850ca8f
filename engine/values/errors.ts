import { describeBytes } from './describe.js';

/** A mistake in how Kindling was used, or in its input. The message says it all, so a command can omit the stack. */
export class KindlingError extends Error {
  override name = 'KindlingError';
}

/** Something that a task needs, or made, cannot be copied to another thread. */
export class TaskNotSerializableError extends KindlingError {
  override name = 'TaskNotSerializableError';
}

/** A task failed. The message says where and on which record, and `cause` is what was thrown. */
export class TaskError extends KindlingError {
  override name = 'TaskError';
}

/** An action was stopped by its signal, by Ctrl-C or through the context. */
export class JobCancelledError extends KindlingError {
  override name = 'AbortError';
}

/** Thrown where a value is refused, and turned into a `TaskNotSerializableError` by whoever knows the path to it. */
export class Unshippable extends Error {
  constructor(
    /** A noun phrase, such as "a socket". */
    readonly what: string,
    /** A sentence that gives the way out. */
    readonly advice: string,
  ) {
    super(`${what} cannot be copied to another thread. ${advice}`);
  }
}

/** Words a failure to write under `directory` for the user. */
export function writeFailure(error: unknown, directory: string, advice = ''): KindlingError {
  const { code, message } = error as NodeJS.ErrnoException;
  const problem = code === 'ENOSPC' || code === 'EDQUOT' ? `the disk is full (${code}). Free some space` : message;
  return new KindlingError(`Cannot write to ${directory}: ${problem}.${advice && ` ${advice}`}`, { cause: error });
}

/** The codec goes down a record by calls, so a thread's stack sets the limit: a few thousand levels on the driver. */
export function unlessTooDeep(error: unknown): unknown {
  if (!(error instanceof RangeError && error.message.includes('call stack'))) return error;
  const advice = 'Keep records under 1,000 levels, and hold a long chain in an array.';
  return new KindlingError(`A record is nested too deeply to be stored or sent. ${advice}`);
}

export function resultTooLarge(limit: number): KindlingError {
  return new KindlingError(
    `The result is larger than spark.driver.maxResultSize (${describeBytes(limit)}). ` +
      'Use take, toLocalIterator or saveAsTextFile instead, or raise that setting.',
  );
}
