/** A mistake in how Kindling was used, or in its input. The message says it all, so a command can omit the stack. */
export class KindlingError extends Error {
  override name = 'KindlingError';
}

/** Something that a task needs, or made, cannot be copied to another thread. */
export class TaskNotSerializableError extends KindlingError {
  override name = 'TaskNotSerializableError';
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
