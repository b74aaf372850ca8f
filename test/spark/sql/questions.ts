import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { files, type InputFile } from './files.js';

export interface Question {
  sql: string;
  zone: string;
  file?: InputFile;
  /** Makes the answer the lines of the saved result. */
  saveAs?: { format: 'csv' | 'json'; options: Record<string, string> };
  /** Makes the answer the table that `show` prints of three rows, with cells cut to this length. */
  show?: number;
}

export type Answer = { columns: string[]; types: string[]; rows: unknown[][] } | { error: string };

const QUERIES = fileURLToPath(new URL('queries', import.meta.url));

/** A query is one line. `-- zone NAME` sets the session time zone for the rest of its file. */
function queriesIn(name: string): Question[] {
  let zone = 'UTC';
  return readFileSync(join(QUERIES, name), 'utf8')
    .split('\n')
    .flatMap((sql) => {
      if (sql.startsWith('-- zone ')) zone = sql.slice('-- zone '.length);
      return sql === '' || sql.startsWith('--') ? [] : [{ sql, zone }];
    });
}

const SAVED = [
  'select id, name, team, score, rate, pay > 100 as high, score * 1e10 as large from staff',
  'select ts, day, s from times',
  String.raw`select s, s as t from (select s from texts union all values ('a"b'), ('c\\d'), ('e\\"f'), ('#g'), ('h;i'), ('j\nk'), ('\u0001'))`,
];
const SAVINGS: Question['saveAs'][] = [
  { format: 'csv', options: {} },
  { format: 'csv', options: { header: 'true', sep: ';', escape: '"', nullValue: '-' } },
  { format: 'json', options: {} },
];
const SHOWN = [
  'select * from staff order by id',
  "select ts, array(day, null) a, map('k', 1e8) m, named_struct('x', null) t, '日本語 and more than twenty' s from times order by ts desc",
  String.raw`select 'a\tb\nc' s, 1 where true`,
];

export const questions: Question[] = [
  ...SAVED.flatMap((sql) => SAVINGS.map((saveAs) => ({ sql, zone: 'Asia/Shanghai', saveAs }))),
  ...SHOWN.flatMap((sql) => [20, 0].map((show) => ({ sql, zone: 'UTC', show }))),
  ...readdirSync(QUERIES).sort().flatMap(queriesIn),
  ...files.map((file) => ({ sql: 'select * from file', zone: 'UTC', file })),
];

/** The path for a question's file, which is written if it is one to read. */
export function pathFor({ file }: Question, directory: string, index: number): string {
  const path = join(directory, `file-${index}`);
  if (file) writeFileSync(path, file.text, file.stored ?? 'utf8');
  return path;
}
