import type { RDD } from 'kindling-rdd';
import { stored } from '../bridge/records.js';
import type { Database, Workplace } from '../duckdb/database.js';
import { fail, pathList, quote, when } from '../duckdb/text.js';
import { unsupported } from '../errors.js';
import type { Loaded } from '../syntax/tree.js';
import { BOOLEAN, STRING, type Struct, structOf } from '../types/data-type.js';
import { type Dialect, dialectOf, isBlank, splitLine } from './csv-dialect.js';
import { checkHeaders, namesFrom } from './csv-headers.js';
import { firstLineIfRegular } from './csv-survey.js';
import { fieldAs, inferTypes } from './csv-types.js';
import type { Input, InputFile, Lease } from './files.js';
import type { Options } from './options.js';

export const CSV_OPTIONS =
  'header sep delimiter quote escape comment nullValue inferSchema encoding charset mode dateFormat timestampFormat';

const positions = (count: number): string[] => Array.from({ length: count }, (_, i) => `f${i}`);

function readByDuckDb(files: string[], count: number, dialect: Dialect, hasHeader: boolean): string {
  const settings = [
    `columns = {${positions(count).map((name) => `${name}: 'VARCHAR'`)}}`,
    `delim = ${quote(dialect.separator)}, quote = ${quote(dialect.quote)}, escape = ${quote(dialect.quote && dialect.escape)}`,
    `header = ${hasHeader}, auto_detect = false, strict_mode = false, null_padding = true, hive_partitioning = false`,
  ];
  return `FROM read_csv(${pathList(files)}, ${settings.join(', ')})`;
}

/** The name and the first line of each file, if DuckDB can be given them all. */
async function regularFiles(files: InputFile[], dialect: Dialect, lease: Lease, database: Database) {
  const regular: { path: string; line: string }[] = [];
  for (const file of files) {
    // A copy of a stream goes by its descriptor, which only Linux opens anew.
    const path = file.lasting && process.platform !== 'linux' ? undefined : lease.pathOf(file);
    const line = path && (await firstLineIfRegular(path, dialect, database.sc.engine.settings.longestLine));
    if (!path || line === undefined) return undefined;
    regular.push({ path, line });
  }
  return regular;
}

/** The first line, if there is one, and the lines after it. */
async function beheaded(lines: RDD<string>): Promise<{ line: string | undefined; body: RDD<string> }> {
  const [[start, line] = []] = await lines
    .mapPartitionsWithIndex(function* (index, part): Generator<[number, string]> {
      for (const first of part) return yield [index, first];
    })
    .take(1);
  const body = lines.mapPartitionsWithIndex(function* (index, part) {
    let isHeader = index === start;
    for (const next of part) {
      if (!isHeader) yield next;
      isHeader = false;
    }
  });
  return { line, body };
}

/** After the strings comes a column that tells whether the line had another number of fields. */
async function readByTasks(lines: RDD<string>, count: number, dialect: Dialect, database: Database): Promise<string> {
  const rows = lines.map((line) => {
    const fields: unknown[] = splitLine(line, dialect);
    const isRagged = fields.length !== count;
    fields.length = count;
    fields.push(isRagged);
    return fields;
  });
  return (await stored(rows, structOf(positions(count).map((name) => [name, STRING])).add('ragged', BOOLEAN), database))
    .sql;
}

export async function readCsv(
  { files, linesOf }: Input,
  options: Options,
  given: Struct | undefined,
  { database, zone }: Workplace,
  lease: Lease,
): Promise<Loaded> {
  if (given?.fieldNames().includes('_corrupt_record')) throw unsupported('The column _corrupt_record of a CSV file');
  const [dialect, hasHeader, comment, { mode }] = [
    dialectOf(options),
    options.flag('header'),
    options.character('comment', ''),
    options,
  ];
  const { sc } = database;
  const mayBeRegular = !comment && mode === 'PERMISSIVE' && /^utf-?8$/i.test(options.encoding) && files.length > 0;
  let regular = mayBeRegular ? await regularFiles(files, dialect, lease, database) : undefined;
  // In a file of one column, DuckDB takes an empty line for a null.
  if (regular && (given?.fields ?? splitLine(regular[0].line, dialect)).length < 2) regular = undefined;
  if (!regular) lease.release();

  const lines = regular
    ? []
    : files.map((file) => linesOf([file]).filter((line) => !isBlank(line) && line[0] !== comment));
  const parts = hasHeader ? await Promise.all(lines.map(beheaded)) : [];
  const heads = (regular ?? parts).flatMap(({ line }, i): [string, (string | null)[]][] =>
    line === undefined ? [] : [[files[i].name ?? files[i].path, splitLine(line, dialect)]],
  );
  if (hasHeader) checkHeaders(heads, sc.engine.warn);
  const firstFields = async () =>
    heads[0]?.[1] ?? (await sc.union(lines).take(1)).flatMap((line) => splitLine(line, dialect));
  const names = given?.fieldNames() ?? namesFrom(await firstFields(), hasHeader);
  const count = names.length;
  if (count === 0) return stored([], structOf([]), database);

  const raw = regular
    ? readByDuckDb(
        regular.map(({ path }) => path),
        count,
        dialect,
        hasHeader,
      )
    : await readByTasks(sc.union(hasHeader ? parts.map(({ body }) => body) : lines), count, dialect, database);
  const missing = options.text('nullValue');
  const strings = missing
    ? `SELECT * REPLACE (${positions(count).map((f) => `nullif(${f}, ${quote(missing)}) AS ${f}`)}) ${raw}`
    : raw;
  const guessed =
    !given && options.flag('inferSchema') ? await inferTypes(strings, count, options, zone, database) : [];
  const schema = given ?? structOf(names.map((name, i) => [name, guessed[i] ?? STRING]));

  const values = schema.fields.map(({ dataType }, i) => fieldAs(`f${i}`, dataType, options, zone));
  const isMalformed = [`f${count}`, ...values.map((value, i) => `f${i} IS NOT NULL AND ${value} IS NULL`)].join(' OR ');
  const complaint = fail(
    'A CSV line does not fit the schema, and the mode is FAILFAST.',
    `concat_ws(${quote(dialect.separator)}, ${positions(count)})`,
  );
  const filter =
    mode === 'PERMISSIVE' ? '' : ` WHERE ${when(isMalformed, mode === 'FAILFAST' ? complaint : 'false', 'true')}`;
  return {
    sql: `SELECT ${values.map((value, i) => `${value} AS f${i}`).join(', ')} FROM (SELECT * FROM (${strings})${filter})`,
    schema,
  };
}
