import { SparkContext } from 'kindling-rdd';
import { type DataFrame, SparkSession } from 'kindling-rdd/sql';
import { asTyped, queryOptions, type SqlOptions } from './options.js';
import { tableOf } from './output/table.js';
import { chooseOutputs } from './outputs.js';
import { createContext } from './run-job.js';
import type { Terminal } from './terminal.js';
import { UsageError } from './usage-error.js';

/** A name that is given twice has both inputs. */
function tablesOf(args: string[]): Map<string, string[]> {
  const tables = new Map<string, string[]>();
  for (const arg of args) {
    const [, name, path] = /^(\w+)=(.+)$/s.exec(arg.replace(/^\w+/, (start) => start.toLowerCase())) ?? [];
    if (!name) throw new UsageError(`Write a table as name=FILE, not as ${arg}.`);
    tables.set(name, [...(tables.get(name) ?? []), path]);
  }
  return tables;
}

/** A directory or a glob goes by its last file. */
function extensionOf(path: string): string | undefined {
  return /\.(\w+)(?:\.gz)?$/.exec(SparkContext.io.reachablePaths([path]).at(-1) ?? path)?.[1];
}

function read(spark: SparkSession, paths: string[], options: SqlOptions): DataFrame {
  const { inputFormat, header, inferSchema, sep, encoding } = options;
  const extension = extensionOf(paths[0])?.toLowerCase() ?? '';
  const format = inputFormat ?? (/json/.test(extension) ? 'json' : extension === 'parquet' ? extension : 'csv');
  const settings = {
    header: header ?? false,
    inferSchema: inferSchema ?? false,
    sep: sep ?? (extension === 'tsv' ? '\t' : ','),
  };
  return spark.read
    .format(format)
    .options(format === 'csv' ? settings : {})
    .options(encoding && format !== 'parquet' ? { encoding } : {})
    .load(paths);
}

export async function runSql(query: string, args: string[], options: SqlOptions, terminal: Terminal): Promise<void> {
  const tables = tablesOf(args);
  const inputs = [...tables.values()].flat();
  const write = chooseOutputs(options, inputs, terminal);
  const sc = createContext('sql', options);
  let spark: SparkSession | undefined;
  try {
    spark = new SparkSession(sc);
    const key = 'spark.sql.session.timeZone';
    spark.conf.set(key, options.conf?.[key] ?? options.timeZone);
    for (const [name, paths] of tables) read(spark, paths, options).createOrReplaceTempView(name);
    const result = await tableOf(spark.sql(query), options.format, options.report !== undefined);
    await write(result, { job: 'sql', query, inputs, options: asTyped(queryOptions(), options) });
  } finally {
    await (spark ?? sc).stop();
  }
}
