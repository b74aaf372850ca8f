import { copyLines } from '../bridge/row-file.js';
import { SqlError, unsupported } from '../errors.js';
import { commit, type SaveMode } from '../io/commit.js';
import { localPath } from '../io/files.js';
import { CSV_WRITE_OPTIONS, csvLines, jsonLines } from '../io/lines.js';
import { Options } from '../io/options.js';
import { copyToParquet } from '../io/parquet.js';
import type { Runtime } from '../runtime.js';
import type { Relation } from '../syntax/tree.js';
import { sameName } from '../types/data-type.js';
import { Optioned } from './optioned.js';

const MODES = ['error', 'errorifexists', 'overwrite', 'append', 'ignore'];

/** Saves a DataFrame as a directory of part files, all at once or not at all. */
export class DataFrameWriter extends Optioned {
  private saveMode: SaveMode = 'error';
  private kind = 'parquet';

  /** @internal */
  constructor(
    private readonly plan: Relation,
    private readonly runtime: Runtime,
  ) {
    super();
  }

  /** What to do if the directory exists. The default is to fail. */
  mode(mode: SaveMode): this {
    if (!MODES.includes(String(mode).toLowerCase()))
      throw new SqlError(`The mode must be one of ${MODES.join(', ')}, but is ${mode}.`);
    this.saveMode = mode.toLowerCase() as SaveMode;
    return this;
  }

  format(format: 'csv' | 'json' | 'parquet'): this {
    this.kind = format;
    return this;
  }

  async save(path: string): Promise<void> {
    const { kind, runtime, plan } = this;
    if (!['csv', 'json', 'parquet'].includes(kind))
      throw unsupported(`Writing the format ${kind}`, 'There are csv, json and parquet.');
    const options = new Options(this.settings, kind === 'csv' ? CSV_WRITE_OPTIONS : '', `writing ${kind}`);
    await commit(localPath(path), this.saveMode, kind, runtime.database, async (file) => {
      const query = await runtime.compile(plan);
      const names = query.schema.fieldNames();
      const twice = names.find((name, i) => names.findIndex((other) => sameName(other, name)) < i);
      if (twice !== undefined) throw new SqlError(`Cannot write two columns named ${twice}. Rename one.`);
      if (names.length === 0) throw new SqlError('Cannot write a DataFrame without columns.');
      if (kind === 'parquet') return runtime.database.run(copyToParquet(query, file));
      const lines = kind === 'csv' ? csvLines(query, options, runtime.zone) : jsonLines(query, runtime.zone);
      return runtime.database.run(copyLines(lines, file));
    });
  }

  csv(path: string): Promise<void> {
    return this.format('csv').save(path);
  }

  json(path: string): Promise<void> {
    return this.format('json').save(path);
  }

  parquet(path: string): Promise<void> {
    return this.format('parquet').save(path);
  }
}
