import { RDD, SparkConf, SparkContext } from 'kindling-rdd';
import { inferred } from '../bridge/records.js';
import type { Cluster } from '../cluster/connect.js';
import { ClusterRuntime } from '../cluster/runtime.js';
import { LocalRuntime } from '../duckdb/runtime.js';
import { SqlError } from '../errors.js';
import type { OptionValue } from '../io/options.js';
import type { Runtime } from '../runtime.js';
import { valueLiteral } from '../syntax/literals.js';
import type { Parameters } from '../syntax/queries.js';
import { parseSchema } from '../syntax/type-names.js';
import { Struct } from '../types/data-type.js';
import { DataFrame } from './data-frame.js';
import { DataFrameReader } from './reader.js';
import { checkSetting, RuntimeConfig } from './settings.js';

let active: SparkSession | undefined;

/** The entry point to SQL and DataFrames. */
export class SparkSession {
  readonly conf: RuntimeConfig;
  readonly #runtime: Runtime;

  /** A session on a context that exists. `SparkSession.builder()` makes both. */
  constructor(readonly sparkContext: SparkContext) {
    const cluster = sparkContext.isLocal ? undefined : (sparkContext.engine.backend as Cluster);
    this.#runtime = cluster ? new ClusterRuntime(sparkContext, cluster) : new LocalRuntime(sparkContext);
    this.conf = new RuntimeConfig(this.#runtime);
    for (const [key, value] of sparkContext.getConf().getAll()) this.conf.set(key, value);
  }

  static builder(): SessionBuilder {
    return new SessionBuilder();
  }

  get read(): DataFrameReader {
    return new DataFrameReader(this.#runtime);
  }

  /** `parameters` is an object for `:name`, or an array for `?`. They are always values, never SQL. */
  sql(text: string, parameters?: Parameters): DataFrame {
    return new DataFrame(this.#runtime.query(text, parameters), this.#runtime);
  }

  table(name: string): DataFrame {
    return new DataFrame(this.#runtime.table(name), this.#runtime);
  }

  /** The column `id`, from `start` up to but not including `end`. With one argument, from 0 up to that. */
  range(start: number, end?: number, step = 1): DataFrame {
    const bounds = end === undefined ? [0, start] : [start, end];
    return new DataFrame({ kind: 'range', args: [...bounds, step].map(valueLiteral) }, this.#runtime);
  }

  /**
   * Records are Rows, arrays, objects or single values. `schema` is a StructType, text such as `ip string, n int`, or
   * just the names of the columns. Without types, one more pass over the records finds them.
   */
  createDataFrame<T>(data: RDD<T> | readonly T[], schema?: Struct | string | readonly string[]): DataFrame {
    if (!(data instanceof RDD || Array.isArray(data))) throw new SqlError('createDataFrame needs an RDD or an array.');
    const records = data instanceof RDD ? (data as RDD<unknown>) : [...data];
    const given = typeof schema === 'string' ? parseSchema(schema) : schema;
    if (!(given === undefined || given instanceof Struct || Array.isArray(given))) {
      throw new SqlError('A schema is a StructType, a string or an array of names.');
    }
    const source = this.#runtime.records(records, async () => (given instanceof Struct ? given : inferred(records)));
    const frame = new DataFrame(source, this.#runtime);
    return Array.isArray(given) ? frame.toDF(...given) : frame;
  }

  /** Interrupts running queries, and stops the context too. */
  async stop(): Promise<void> {
    await this.sparkContext.stop();
    await this.#runtime.close();
  }

  close(): Promise<void> {
    return this.stop();
  }
}

export class SessionBuilder {
  private readonly conf = new SparkConf();

  master(master: string): this {
    return this.config('spark.master', master);
  }

  appName(name: string): this {
    return this.config('spark.app.name', name);
  }

  config(conf: SparkConf): this;
  config(key: string, value: OptionValue): this;
  config(key: SparkConf | string, value?: OptionValue): this {
    if (key instanceof SparkConf) this.conf.setAll(key.getAll());
    else this.conf.set(key, value as OptionValue);
    return this;
  }

  /** The session that is running, with these SQL settings applied, or else a new one on `SparkContext.getOrCreate`. */
  getOrCreate(): SparkSession {
    const settings = this.conf.getAll();
    for (const [key, value] of settings) checkSetting(key, value);
    if (!active || active.sparkContext.isStopped) active = new SparkSession(SparkContext.getOrCreate(this.conf));
    for (const [key, value] of settings) active.conf.set(key, value);
    return active;
  }
}
