import { KindlingError } from '../values/errors.js';
import { printable } from '../values/printable.js';

/** A file cannot be read. The message names it, so the task that happened to find out is of no interest. */
export class InputError extends KindlingError {
  override name = 'InputError';
}

/** The path that stands for standard input. */
export const STDIN = '-';

/** What a message calls a file. A name from a directory must not be able to send commands to a terminal. */
export function shownName(name: string): string {
  return name === STDIN ? 'standard input' : printable(name);
}

/** `cause` is one or more whole sentences, starting in lower case. */
export function unreadable(name: string, cause: string, options?: ErrorOptions): InputError {
  return new InputError(`Cannot read ${shownName(name)}: ${cause}`, options);
}

/** Runs a file operation, and words its failure for the user. */
export function attempt<T>(name: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (error instanceof KindlingError) throw error;
    throw unreadable(name, printable((error as Error).message), { cause: error });
  }
}
