/** A feed is somewhere in Spark that tasks get payloads from. */

import type { KeptView } from './kept-view.js';
import { NO_TASK, type Scan, STORE } from './order.js';
import { arrayLiteral, literal } from './sql-text.js';

export type Feed = PayloadFeed | TextFeed;

export interface PayloadFeed {
  kind: 'payloads';
  store: string;
  /** The view that it reads, if an earlier query left it. */
  view?: KeptView;
  /** Whether the rows of each part lie together and in order in one Spark partition, so that they need no shuffle. */
  inPlace: boolean;
  /** A query with the columns part, origin, seq and data, for these parts at least. It adds to `views` any that it makes. */
  rows(parts: number[], views: string[]): Promise<string> | string;
}

export interface TextFeed {
  kind: 'text';
  store: string;
  /** A query of one column, with a Spark partition for each of these parts that has a line. */
  lines(parts: number[], views: string[]): Promise<{ sql: string; scan: Scan }>;
}

export interface Place {
  feeds: Feed[];
  part: number;
}

/** A symbol survives `{ ...file }`, and is left out when a task is serialised. */
const PLACE = Symbol('place in Spark');

/** Notes on a block or a file where in Spark it is. */
export function placed<T extends object>(data: T, feeds: Feed[], part: number): T {
  return Object.assign(data, { [PLACE]: { feeds, part } });
}

export function placeOf(data: object): Place {
  return (data as { [PLACE]: Place })[PLACE];
}

/**
 * One store of what a script wrote. Spark may compute these rows again after losing an executor, and if a task fails
 * that time, its rows must not simply be missing.
 */
export function rowsOfStore(from: string, store: string): string {
  const reason =
    `CASE WHEN part = ${NO_TASK} THEN CAST(unbase64(substring(data, 2)) AS STRING) ` +
    `ELSE concat('Partition ', origin, ' failed when Spark computed it again, having lost its output.') END`;
  const part = `CASE WHEN store = '${STORE.failure}' THEN raise_error(${reason}) ELSE part END AS part`;
  return `SELECT ${part}, origin, seq, data FROM ${from} WHERE store IN (${literal(store)}, '${STORE.failure}')`;
}

export function storedFeed(view: KeptView, store: string, inPlace = false): PayloadFeed {
  return { kind: 'payloads', store, view, inPlace, rows: () => rowsOfStore(view.name, store) };
}

/** Several tasks of one query may compute the same cached partition. `origins` says whose copy counts. */
export function cacheFeed(view: KeptView, store: string, origins: number[]): PayloadFeed {
  const rows = (): string =>
    `SELECT * FROM (${rowsOfStore(view.name, store)}) WHERE origin = get(${arrayLiteral(origins, 'INT')}, part)`;
  return { kind: 'payloads', store, view, inPlace: true, rows };
}
