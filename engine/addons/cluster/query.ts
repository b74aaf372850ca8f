/** Writes the SQL that takes each task's input to it, and runs the script there. */

import { type Feed, rowsOfStore, type TextFeed } from './feeds.js';
import { ARMOUR, type Input, NO_TASK, STORE } from './order.js';
import { arrayLiteral, literal, routed, unionAll } from './sql-text.js';

/** For each task, the parts that it reads of each feed. */
export type Wants = [feed: Feed, part: number][][];

export interface Script {
  /** Names of uploaded files. */
  file: string;
  order: string;
  node: string;
}

const PAYLOAD_COLUMNS = 'task, store, part, origin, data';

export class Query {
  readonly inputs: Input[] = [];
  /** The tasks that Spark starts only if their block has a line. */
  readonly mayNotRun = new Set<number>();
  /** Views that were made for this query alone. */
  readonly views: string[] = [];

  constructor(
    private readonly wants: Wants,
    private readonly script: Script,
  ) {}

  /** A task that reads one text block or one cached partition runs where that is. Other input is shuffled to its task. */
  async sql(): Promise<string> {
    const groups = new Map<Feed | 'nothing' | 'several', number[]>();
    for (const [task, wanted] of this.wants.entries()) {
      const [feed, part] = wanted[0] ?? [];
      const alone = wanted.every(([other, otherPart]) => other === feed && otherPart === part);
      const key = !feed ? 'nothing' : alone && (feed.kind === 'text' || feed.inPlace) ? feed : 'several';
      if (groups.has(key)) groups.get(key)?.push(task);
      else groups.set(key, [task]);
    }
    const queries: string[] = [];
    for (const [key, tasks] of groups) {
      if (key === 'nothing') queries.push(this.transform({ kind: 'routed' }, PAYLOAD_COLUMNS, starters(tasks)));
      else queries.push(await (key === 'several' ? this.shuffled(tasks) : this.inPlace(key, tasks)));
    }
    return unionAll(queries);
  }

  private async inPlace(feed: Feed, tasks: number[]): Promise<string> {
    const parts = [...new Set(tasks.map((task) => this.wants[task][0][1]))];
    if (feed.kind === 'text') {
      for (const task of tasks) this.mayNotRun.add(task);
      return this.scan(feed, parts, tasks);
    }
    const rows = `SELECT 0 AS task, ${literal(feed.store)} AS store, * FROM (${await feed.rows(parts, this.views)})`;
    return this.transform({ kind: 'payloads', tasks }, PAYLOAD_COLUMNS, `${rows} WHERE part IN (${parts})`);
  }

  private async scan(feed: TextFeed, parts: number[], tasks?: number[]): Promise<string> {
    const { sql, scan } = await feed.lines(parts, this.views);
    return this.transform({ kind: 'scan', scan, tasks }, 'line', sql);
  }

  private async shuffled(tasks: number[]): Promise<string> {
    // By feed and part, the places in `tasks` of those that read it.
    const readers = new Map<Feed, number[][]>();
    for (const [slot, task] of tasks.entries()) {
      for (const [feed, part] of this.wants[task]) {
        const byPart = readers.get(feed) ?? [];
        readers.set(feed, byPart);
        byPart[part] ??= [];
        if (byPart[part].at(-1) !== slot) byPart[part].push(slot);
      }
    }
    const sources = [`SELECT slot, store, part, origin, 0L AS seq, data FROM (${starters(tasks)})`];
    for (const [feed, byPart] of readers) {
      const parts = Object.keys(byPart).map(Number);
      const rows =
        feed.kind === 'text'
          ? rowsOfStore(`(${await this.scan(feed, parts)})`, feed.store)
          : await feed.rows(parts, this.views);
      const slot = `explode(get(${arrayLiteral(byPart, 'ARRAY<INT>')}, part)) AS slot`;
      sources.push(`SELECT ${slot}, ${literal(feed.store)} AS store, part, origin, seq, data FROM (${rows})`);
    }
    const sorted = routed(unionAll(sources), 'slot', tasks.length, 'slot, store, part, origin, seq');
    return this.transform(
      { kind: 'routed' },
      PAYLOAD_COLUMNS,
      `SELECT ${taskAt(tasks, 'slot')} AS task, * FROM (${sorted})`,
    );
  }

  private transform(input: Input, columns: string, from: string): string {
    const command = literal(shellCommand(this.script, this.inputs.push(input) - 1));
    const output = 'store STRING, part INT, origin INT, seq BIGINT, data STRING';
    // Nothing else between the script and the end of Spark's task notices that it was killed. A sleep does.
    const awake = `CASE WHEN store = '${STORE.beat}' THEN java_method('java.lang.Thread', 'sleep', 1L) = '' ELSE true END`;
    return `SELECT * FROM (SELECT TRANSFORM(${columns}) USING ${command} AS (${output}) FROM (${from})) WHERE ${awake}`;
  }
}

function taskAt(tasks: number[], slot: string): string {
  return `get(${arrayLiteral(tasks, 'INT')}, ${slot})`;
}

/** A row for each task, in a Spark partition of its own. Spark starts no script for a partition without rows. */
function starters(tasks: number[]): string {
  const slots = `SELECT CAST(id AS INT) AS slot FROM range(0, ${tasks.length}, 1, ${tasks.length})`;
  const empty = `'${STORE.none}' AS store, 0 AS part, 0 AS origin, '${ARMOUR.base64}' AS data`;
  return `SELECT slot, ${taskAt(tasks, 'slot')} AS task, ${empty} FROM (${slots})`;
}

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** Spark puts a session's files in a folder whose name the client is not told, so the script is found by its own. */
function shellCommand({ file, order, node }: Script, input: number): string {
  const message = `An executor cannot find ${node}. Install Node 20.19 or later on every executor, or name it in kindling.executor.node.`;
  const row = [STORE.failure, NO_TASK, 0, 0, ARMOUR.base64 + Buffer.from(message).toString('base64')].join('\\001');
  return [
    `command -v ${quoted(node)} >/dev/null || { printf '${row}\\n'; exec cat >/dev/null; }`,
    `for script in */${file} ${file}; do [ -f "$script" ] && break; done`,
    `exec ${quoted(node)} "$script" ${order} ${input} 3>&1 1>&2`,
  ].join('; ');
}
