import { SqlError, unsupported } from '../errors.js';
import type { SaveMode } from '../io/commit.js';
import type { Runtime, Writing } from '../runtime.js';
import type { Frame } from '../syntax/tree.js';
import { checkedPath, Optioned } from './optioned.js';

const MODES = ['error', 'errorifexists', 'overwrite', 'append', 'ignore'];

/** Saves a DataFrame as a directory of part files, all at once or not at all. */
export class DataFrameWriter extends Optioned {
  private saveMode: SaveMode = 'error';
  private kind: Writing['format'] = 'parquet';

  /** @internal */
  constructor(
    private readonly plan: Frame,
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
    const { kind: format, saveMode: mode } = this;
    if (!['csv', 'json', 'parquet'].includes(format))
      throw unsupported(`Writing the format ${format}`, 'There are csv, json and parquet.');
    await this.runtime.write(this.plan, { format, mode, path: checkedPath(path), options: new Map(this.settings) });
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
