import { KindlingError } from 'kindling-rdd';

/** A query that is wrong, that Kindling does not support, or that failed on its data. */
export class SqlError extends KindlingError {
  override name = 'SqlError';
}

/** For what Spark can do and Kindling has not been shown to do the same. */
export function unsupported(what: string, wayOut = 'docs/sql.md lists what is.'): SqlError {
  return new SqlError(`${what} is not supported. ${wayOut}`);
}

export function tooLargeToCollect(): SqlError {
  return new SqlError('The result is larger than spark.driver.maxResultSize. Use toLocalIterator, limit or write.');
}
