import { KindlingError } from '../../../values/errors.js';

/** Spark refused or failed a request, or could not be reached. */
export class SparkError extends KindlingError {
  override name = 'SparkError';

  constructor(
    message: string,
    /** Spark's name for the failure, such as `PATH_NOT_FOUND`, if it has one. */
    readonly condition?: string,
    /** The messages of the exceptions behind it, outermost first. */
    readonly causes: readonly string[] = [],
  ) {
    super(message);
  }
}
