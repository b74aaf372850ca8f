import { basename, join } from 'node:path';
import type { DuckDBInstance, DuckDBMaterializedResult } from '@duckdb/node-api';
import type { SparkContext } from 'kindling-rdd';
import { asJob, checkRunning } from '../job.js';
import { checkTranslation, DEEPEST_TRANSLATION } from '../limits.js';
import type { Zone } from '../translate/zone.js';
import { explained, loadDriver } from './driver.js';

const MIB = 2 ** 20;
/** With less, DuckDB runs out of memory on a large aggregation instead of spilling. */
const LEAST_PER_THREAD = 128 * MIB;

let pathCount = 0;

/** What reading and writing local files needs of a session. */
export interface Workplace {
  readonly database: Database;
  readonly zone: Zone;
}

/** One in-memory DuckDB, which shares the threads, the memory budget and the temporary directory of a context. */
export class Database {
  readonly driver = loadDriver();
  private instance: Promise<DuckDBInstance> | undefined;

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
    checkRunning(this.sc);
    this.sc.engine.temp.make();
  }

  /** Makes a directory elsewhere go with the temporary one, even if the process is killed. Gives a way to undo that. */
  adopt(prefix: string): [directory: string, disown: () => void] {
    const { temp } = this.sc.engine;
    const directory = `${prefix}-${basename(temp.path)}`;
    checkRunning(this.sc);
    temp.adopt(directory);
    return [directory, () => temp.disown(directory)];
  }

  /** Each statement is a job of the context. Several can run at once. */
  async run(sql: string): Promise<DuckDBMaterializedResult> {
    checkTranslation(sql);
    this.makeRoom();
    return asJob(this.sc, (signal) => this.execute(sql, signal));
  }

  /** Call it once the context has stopped, when no statement is left. */
  async close(): Promise<void> {
    const { instance } = this;
    this.instance = undefined;
    (await instance)?.closeSync();
  }

  private async execute(sql: string, signal: AbortSignal): Promise<DuckDBMaterializedResult> {
    const connection = await (await this.open()).connect();
    let interrupting: NodeJS.Timeout | undefined;
    // An interrupt that comes before the statement has started is lost, so it is repeated.
    const interrupt = () => {
      interrupting = setInterval(() => connection.interrupt(), 5);
    };
    signal.addEventListener('abort', interrupt);
    try {
      signal.throwIfAborted();
      return await connection.run(sql);
    } catch (error) {
      throw signal.aborted ? signal.reason : explained(error);
    } finally {
      signal.removeEventListener('abort', interrupt);
      clearInterval(interrupting);
      connection.closeSync();
    }
  }

  private open(): Promise<DuckDBInstance> {
    const { threads, memory } = this.sc.engine.settings;
    this.instance ??= this.driver.DuckDBInstance.create(':memory:', {
      threads: String(threads),
      // The other half is for the tasks on either side of a bridge.
      memory_limit: `${Math.ceil(Math.max(memory / 2, threads * LEAST_PER_THREAD) / MIB)}MiB`,
      temp_directory: this.newPath(),
      max_expression_depth: String(4 * DEEPEST_TRANSLATION),
      autoinstall_known_extensions: 'false',
    });
    return this.instance;
  }
}
