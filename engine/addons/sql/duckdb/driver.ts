import { createRequire } from 'node:module';
import { SqlError } from '../errors.js';
import { OURS } from './text.js';

export type Driver = typeof import('@duckdb/node-api');

export function loadDriver(): Driver {
  try {
    return createRequire(import.meta.url)('@duckdb/node-api');
  } catch (cause) {
    const [reason] = (cause as Error).message.split('\n');
    throw new SqlError(
      `kindling-rdd/sql needs DuckDB, which did not load (${reason}). Run: npm install @duckdb/node-api`,
      { cause },
    );
  }
}

const REWORDED: [RegExp, string][] = [
  [/^More than one row returned by a subquery/, 'A subquery that is used as a value gave more than one row.'],
  [/^QUANTILE can only take parameters in/, 'A percentile must be from 0 to 1.'],
  [/^QUANTILE can only take const/, 'A percentile must be a literal.'],
  [/^(?:STDDEV|VAR)\w+ is out of range/, 'A variance or deviation of NaN or infinite values is not supported.'],
  [/^Unknown TimeZone/, 'A string that is cast to a timestamp names a time zone that is not known.'],
  [/^Map keys must be unique/i, 'A map would have the same key twice.'],
  [/^Map keys can ?not be NULL/i, 'A map cannot have a null key.'],
];

/** DuckDB's message, without the parts that quote the SQL that we wrote. */
export function explained(cause: unknown): SqlError {
  const { message } = cause as Error;
  const [, kind = '', text = message] = /^([\w ]+) Error: (.*)$/s.exec(message) ?? [];
  const own = text.split('\n\nLINE ')[0];
  if (own.startsWith(OURS)) return new SqlError(own.slice(OURS.length), { cause });
  const line = own.split('\n')[0].replace(/ when casting from source column .*/, '');
  const reworded = REWORDED.find(([pattern]) => pattern.test(line))?.[1];
  if (reworded) return new SqlError(reworded, { cause });
  if (kind === 'Out of Memory') return new SqlError('The query ran out of memory. Raise kindling.memory.', { cause });
  if (['Binder', 'Parser', 'Catalog', 'Not implemented', 'INTERNAL'].includes(kind)) {
    return new SqlError(`This form of query is not supported. DuckDB says: ${line}`, { cause });
  }
  return new SqlError(`The query failed: ${line}`, { cause });
}
