/** The SQL on Spark's side of the bridges between RDDs and DataFrames. */

import type { InputFile, Split } from '../../io/splits.js';
import { type PayloadFeed, placed } from './feeds.js';
import { savedRows } from './files/writing.js';
import { ARMOUR } from './order.js';
import type { Session } from './session.js';
import { literal } from './sql-text.js';

export interface QueryLines {
  /** It has one column, `value`, and gives the same rows in the same partitions each time. */
  sql: string;
  header: string;
}

/** The splits of `count` partitions, among which the query's own partitions are shared in order. */
export function querySplits(session: Session, count: number, prepare: () => Promise<QueryLines>): Split[][] {
  const rows = async (): Promise<string> => {
    const { sql, header } = await prepare();
    const numbered = `SELECT spark_partition_id() AS origin, monotonically_increasing_id() AS seq, value FROM (${sql})`;
    let origins = 1;
    for await (const { last } of (await session.client()).query(`SELECT max(origin) AS last FROM (${numbered})`)) {
      origins += Number(last);
    }
    const values = `SELECT CAST(origin * ${count}L DIV ${origins} AS INT) AS part, origin, seq, value FROM (${numbered})`;
    const headers = `SELECT CAST(id AS INT), -1, 0L, ${literal(header)} FROM range(0, ${count}, 1, 1)`;
    const line = `concat('${ARMOUR.line}', to_json(array(value)))`;
    return `SELECT part, origin, seq, ${line} AS data FROM (${values} UNION ALL ${headers})`;
  };
  const feed: PayloadFeed = { kind: 'payloads', store: session.newName(), inPlace: false, rows };
  const whole = { path: '', name: 'the result of a query', size: 0, start: 0, end: 0, encoding: 'utf-8' };
  return Array.from({ length: count }, (_, part) => [placed({ ...whole }, [feed], part)]);
}

/** The view keeps the parts in Spark until the context stops. */
export async function viewOfLines(session: Session, parts: InputFile[][]): Promise<string> {
  const name = session.newView();
  const lines = `SELECT part, seq, posexplode(split(value, chr(10))) AS (place, line) FROM (${savedRows(parts.flat())})`;
  const columns = `part, shiftleft(seq, 32) + place AS seq, from_json(line, 'ARRAY<STRING>')[0] AS value`;
  await (await session.client()).defineView(name, `SELECT ${columns} FROM (${lines})`);
  session.retain(parts);
  return name;
}
