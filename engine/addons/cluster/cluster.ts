import type { Task, TaskResult } from '../../core/executor/task.js';
import type { SparkConf } from '../../core/rdd/conf.js';
import { size } from '../../core/rdd/context/settings.js';
import { RDD } from '../../core/rdd/rdd.js';
import type { SparkContext } from '../../core/rdd/spark-context.js';
import { withGrace } from '../../core/scheduler/abort.js';
import type { Backend, Master, Resources } from '../../core/scheduler/backend.js';
import type { Attempt } from '../../core/scheduler/reporter.js';
import { threadFailure } from '../../core/scheduler/task-error.js';
import { setLinesBefore } from '../../io/input-position.js';
import type { BatchSettings } from './batch.js';
import { Batcher, type Outcome } from './batcher.js';
import { ClusterBlockManager } from './block-manager.js';
import type { QueryLines } from './bridges.js';
import { type Address, parseAddress } from './connect/address.js';
import type { ConnectClient } from './connect/client.js';
import { ClusterFiles } from './files/cluster-files.js';
import { pathOf, patternOf } from './files/paths.js';
import { linesOfQuery, toView } from './rdd-bridges.js';
import { Session } from './session.js';
import { Uploads } from './uploads.js';

/** As in Spark, a cluster tries a task four times. The memory is for each task, on a machine that the driver cannot see. */
const DEFAULTS = { maxFailures: 4, memory: 512 * 2 ** 20 };
const BLOCK_SIZE = 64 * 2 ** 20;
const EXECUTOR_ENV = 'spark.executorEnv.';

interface ClusterSettings extends Pick<BatchSettings, 'node' | 'environment'> {
  address: Address;
  /** How many bytes of a text file make one of Spark's tasks. */
  blockSize: number;
}

export function clusterMaster(conf: SparkConf): Master {
  const given = conf.getAll().filter(([key]) => key.startsWith(EXECUTOR_ENV));
  const settings = {
    address: parseAddress(conf.get('spark.master', '')),
    blockSize: size(conf, 'spark.sql.files.maxPartitionBytes', 1) ?? BLOCK_SIZE,
    node: conf.get('kindling.executor.node', 'node'),
    environment: Object.fromEntries(given.map(([key, value]) => [key.slice(EXECUTOR_ENV.length), value])),
  };
  return { threads: 1, defaults: DEFAULTS, start: (resources) => new Cluster(settings, resources) };
}

/** The backend for a Spark Connect server, which takes the place of threads, blocks and local files. */
export class Cluster implements Backend {
  readonly isLocal = false;
  readonly blocksDriver = false;
  /** Spark is given all of a stage's tasks at once, and they are tried again where they run. */
  readonly slots = Number.POSITIVE_INFINITY;
  readonly maxFailures = 1;
  /** Spark's default parallelism is never less, so there is no need to ask it. */
  readonly defaultMinPartitions = 2;
  readonly session: Session;
  readonly files: ClusterFiles;
  readonly blocks: ClusterBlockManager;
  readonly pathOf: (path: string) => string = pathOf;
  readonly patternOf: (glob: string) => string = patternOf;
  private readonly batcher: Batcher;
  private coreCount: number | undefined;

  constructor(
    { address, blockSize, ...rest }: ClusterSettings,
    { maxFailures, threadHeap, emit, warn, stop }: Resources,
  ) {
    const session = new Session(address, blockSize, stop);
    const settings = { ...rest, maxFailures, threadHeap };
    this.session = session;
    this.files = new ClusterFiles(session);
    this.blocks = new ClusterBlockManager(emit);
    this.batcher = new Batcher(session, new Uploads(session), this.blocks, this.files, settings, warn);
    setLinesBefore((file, base) => this.files.linesBefore(file, base));
  }

  /** Spark has tried again what could be, so its errors end the job. */
  async run(task: Task, attempt: Attempt, ending: AbortSignal): Promise<TaskResult> {
    const { ran, ...result } = await withGrace(ending, (stopping) =>
      this.batcher.run(task, stopping, (progress) => attempt.stageProgress(progress)),
    ).catch((error): Outcome => {
      if (ending.aborted) return { failure: threadFailure(error) };
      throw error;
    });
    attempt.start(ran?.thread ?? 'cluster', ran);
    return result;
  }

  stop(): Promise<void> {
    return this.session.close();
  }

  /** For SQL: the strings in a query's column `value`, with `header` at the start of each partition. */
  linesOfQuery(sc: SparkContext, prepare: () => Promise<QueryLines>): RDD<string> {
    return new RDD(
      sc,
      linesOfQuery(this.session, () => sc.defaultParallelism, prepare),
    );
  }

  /** For SQL: leaves these strings in Spark, and gives the name of a view with the columns part, seq and value. */
  toView(lines: RDD<string>): Promise<string> {
    return toView(lines.target, this.session, this.files);
  }

  client(): Promise<ConnectClient> {
    return this.session.client();
  }

  /** Spark's own default parallelism, which a plan shows without running anything. */
  defaultParallelism(): number {
    this.coreCount ??= Number(
      /splits=(\d+)/.exec(String(this.session.ask({ sql: 'EXPLAIN SELECT * FROM range(2)' })[0].plan))?.[1] ?? 2,
    );
    return this.coreCount;
  }
}
