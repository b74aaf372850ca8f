import type { RDD } from 'kindling-rdd';
import { SqlError } from '../errors.js';
import type { Runtime } from '../runtime.js';
import { valueLiteral } from '../syntax/literals.js';
import { call, type Frame, type Relation } from '../syntax/tree.js';
import type { Struct } from '../types/data-type.js';
import { schemaText, tableText } from './printing.js';
import type { Row } from './row.js';
import { DataFrameWriter } from './writer.js';

let frameCount = 0;

export function rowCount(count: number, method: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  throw new SqlError(`${method} needs a whole number of at least 0, but got ${count}.`);
}

/** The part of DataFrame that runs its query, or keeps it. */
export abstract class DataFrameActions {
  readonly #plan: Frame;
  readonly #runtime: Runtime;
  #rdd: RDD<Row> | undefined;

  /** @internal */
  constructor(input: Relation, runtime: Runtime) {
    this.#plan = { kind: 'frame', id: frameCount++, input, zone: runtime.zone };
    this.#runtime = runtime;
  }

  /** @internal */
  get plan(): Frame {
    return this.#plan;
  }

  /** @internal */
  get runtime(): Runtime {
    return this.#runtime;
  }

  /** The rows in `spark.default.parallelism` partitions, in order. The query runs with the first action. */
  get rdd(): RDD<Row> {
    this.#rdd ??= this.runtime.toRdd(this.plan);
    return this.#rdd;
  }

  get write(): DataFrameWriter {
    return new DataFrameWriter(this.plan, this.runtime);
  }

  collect(): Promise<Row[]> {
    return this.runtime.collect(this.plan);
  }

  async take(count: number): Promise<Row[]> {
    return this.runtime.collect({ kind: 'limit', input: this.plan, limit: valueLiteral(rowCount(count, 'take')) });
  }

  async first(): Promise<Row> {
    const [row] = await this.take(1);
    if (row) return row;
    throw new SqlError('first needs a row, but the DataFrame is empty.');
  }

  async count(): Promise<number> {
    const [row] = await this.runtime.collect({
      kind: 'select',
      items: [call('count', valueLiteral(1))],
      from: this.plan,
    });
    return row.getAs(0);
  }

  async isEmpty(): Promise<boolean> {
    return (await this.take(1)).length === 0;
  }

  /** Calls `fn` in tasks, as `rdd.foreach` does. */
  foreach(fn: (row: Row) => unknown): Promise<void> {
    return this.rdd.foreach(fn);
  }

  /** The rows one by one, for a result that need not fit in memory. */
  toLocalIterator(): AsyncIterableIterator<Row> {
    return this.runtime.iterate(this.plan);
  }

  schema(): Promise<Struct> {
    return this.runtime.schema(this.plan);
  }

  async columns(): Promise<string[]> {
    return (await this.schema()).fieldNames();
  }

  async printSchema(): Promise<void> {
    console.log(schemaText(await this.schema()));
  }

  /** Prints a table. `truncate` is the longest cell: 20 for true, and any for false. */
  show(truncate: boolean): Promise<void>;
  show(count?: number, truncate?: boolean | number): Promise<void>;
  async show(count: number | boolean = 20, truncate: boolean | number = true): Promise<void> {
    console.log(await (typeof count === 'boolean' ? this.showString(20, count) : this.showString(count, truncate)));
  }

  /** What `show` prints. */
  async showString(count = 20, truncate: boolean | number = true): Promise<string> {
    const longest = truncate === true ? 20 : Number(truncate);
    // One row more tells whether there are more.
    return tableText(await this.runtime.cells(this.plan, rowCount(count, 'show') + 1), count, longest);
  }

  /** Keeps the rows once a query has computed them: in memory, and on disk what does not fit. */
  cache(): this {
    this.runtime.cache(this.plan);
    return this;
  }

  unpersist(): Promise<void> {
    return this.runtime.uncache(this.plan);
  }

  /** Lets `spark.sql` name this DataFrame as a table. */
  createOrReplaceTempView(name: string): void {
    if (typeof name !== 'string' || name === '') throw new SqlError('A view needs a name.');
    this.runtime.views.set(name.toLowerCase(), this.plan);
  }
}
