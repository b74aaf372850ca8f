import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { DuckDBConnection, DuckDBInstance, DuckDBMaterializedResult } from '@duckdb/node-api';
import type { SparkContext } from 'kindling-rdd';
import { SqlError } from '../errors.js';
import { explained, loadDriver } from './driver.js';

const MIB = 2 ** 20;
/** DuckDB cannot read a file with less. */
const LEAST_PER_THREAD = 64 * MIB;

let pathCount = 0;

/** One in-memory DuckDB, which shares the threads, the memory budget and the temporary directory of a context. */
export class Database {
  readonly driver = loadDriver();
  private instance: Promise<DuckDBInstance> | undefined;
  private readonly running = new Map<DuckDBConnection, Promise<unknown>>();
  private isClosed = false;

  constructor(readonly sc: SparkContext) {}

  get largestResult(): number {
    return this.sc.engine.settings.largestResult;
  }

  /** A path that nothing has yet, and that goes when the context stops. */
  newPath(): string {
    return join(this.sc.engine.temp.path, `sql-${pathCount++}`);
  }

  /** Makes the directory that `newPath` names files in. */
  makeRoom(): void {
    this.checkOpen();
    mkdirSync(this.sc.engine.temp.path, { recursive: true, mode: 0o700 });
  }

  /** Each statement has its own connection, so several can run at once. */
  async run(sql: string): Promise<DuckDBMaterializedResult> {
    this.makeRoom();
    const connection = await (await this.open()).connect();
    try {
      this.checkOpen();
      const result = connection.run(sql);
      this.running.set(connection, result);
      return await result;
    } catch (error) {
      this.checkOpen();
      throw explained(error);
    } finally {
      this.running.delete(connection);
      connection.closeSync();
    }
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    // An interrupt that comes before a statement has started is lost.
    const interrupting = setInterval(() => {
      for (const connection of this.running.keys()) connection.interrupt();
    }, 5);
    await Promise.allSettled(this.running.values());
    clearInterval(interrupting);
    (await this.instance)?.closeSync();
  }

  open(): Promise<DuckDBInstance> {
    const { threads, memory } = this.sc.engine.settings;
    this.instance ??= this.driver.DuckDBInstance.create(':memory:', {
      threads: String(threads),
      // The other half is for the tasks on either side of a bridge.
      memory_limit: `${Math.ceil(Math.max(memory / 2, threads * LEAST_PER_THREAD) / MIB)}MiB`,
      temp_directory: this.newPath(),
      autoinstall_known_extensions: 'false',
    });
    return this.instance;
  }

  private checkOpen(): void {
    if (this.isClosed || this.sc.isStopped) throw new SqlError('This SparkSession has been stopped. Create a new one.');
  }
}
