import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Server } from 'node:net';
import { constants } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { findSpark, installSpark } from '../../bench/peers/spark-home.js';
import { Daemons } from './processes.js';

export interface ClusterOptions {
  /** The Connect server's port. By default a free one. */
  port?: number;
  /** Gives each worker a second core, so that another application can run beside the Connect server. */
  spareCore?: boolean;
  /** More settings for the Connect server's application. */
  settings?: Record<string, string>;
}

export interface Cluster {
  /** `sc://127.0.0.1:port` */
  url: string;
  /** `spark://127.0.0.1:port`, for other applications. */
  masterUrl: string;
  /** Spark's web page for the Connect application. */
  uiUrl: string;
  /** Spark's metrics of the Connect application: add `/executors`, `/jobs` or `/stages`. */
  restUrl: string;
  /** Holds the logs. It is removed when the cluster is stopped, and kept if it fails to start. */
  directory: string;
  /** The processes of the Connect application's executors. Spark replaces one that is killed. */
  executorPids(): number[];
  stop(): Promise<void>;
}

const HOST = '127.0.0.1';
const WORKERS = 2;
const START_LIMIT_MS = 300_000;
const ROOT = fileURLToPath(new URL('../../.cache/cluster', import.meta.url));
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The master and the workers only pass messages, so they need neither a large heap nor the optimising compiler. */
const DAEMON_JVM = ['-Xmx256m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];
const DRIVER_JVM = ['-Xmx1g', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-XX:ReservedCodeCacheSize=128m'];

const LOGGING = `rootLogger.level = warn
rootLogger.appenderRef.stderr.ref = stderr
appender.stderr.type = Console
appender.stderr.name = stderr
appender.stderr.target = SYSTEM_ERR
appender.stderr.layout.type = PatternLayout
appender.stderr.layout.pattern = %d{HH:mm:ss} %p %c{1}: %m%n%ex
`;

/** Starts a standalone master, two workers and the Connect server on loopback, and waits for both executors. */
export async function startCluster(options: ClusterOptions = {}): Promise<Cluster> {
  const [port, masterPort, uiPort] = (await freePorts([options.port ?? 0, 0, 0])) as [number, number, number];
  const spark = findSpark() ?? installSpark();
  mkdirSync(ROOT, { recursive: true });
  const directory = mkdtempSync(join(ROOT, 'run-'));
  const daemons = new Daemons(spark, directory);
  const stopDaemons = stopWithProcess(daemons);
  const masterUrl = `spark://${HOST}:${masterPort}`;
  const uiUrl = `http://${HOST}:${uiPort}`;
  try {
    const common = commonOptions(directory);
    const daemon = [...DAEMON_JVM, ...common, '-Dspark.master.rest.enabled=false'];
    const bound = ['--host', HOST, '--webui-port', '0'];
    const master = [...bound, '--port', `${masterPort}`];
    daemons.start('master', daemon, 'org.apache.spark.deploy.master.Master', master);
    await until(daemons, 'the master', () => listens(masterPort));

    const size = options.spareCore ? ['--cores', '2', '--memory', '4g'] : ['--cores', '1', '--memory', '1g'];
    for (let worker = 1; worker <= WORKERS; worker++) {
      const args = [...bound, ...size, '--work-dir', join(directory, `worker-${worker}`), masterUrl];
      daemons.start(`worker-${worker}`, daemon, 'org.apache.spark.deploy.worker.Worker', args);
    }
    const settings = { ...serverSettings(directory, port, uiPort), 'spark.master': masterUrl, ...options.settings };
    const server = [...DRIVER_JVM, ...common, ...Object.entries(settings).map(([key, value]) => `-D${key}=${value}`)];
    daemons.start('connect', server, 'org.apache.spark.sql.connect.service.SparkConnectServer', []);
    await until(daemons, 'the Connect server', () => listens(port));

    const applications = `${uiUrl}/api/v1/applications`;
    const id = await until(daemons, 'the application', async () => (await list(applications))[0]?.id);
    const restUrl = `${applications}/${id}`;
    // The driver is listed among the executors.
    await until(daemons, 'the executors', async () => (await list(`${restUrl}/executors`)).length > WORKERS);
    return {
      url: `sc://${HOST}:${port}`,
      masterUrl,
      uiUrl,
      restUrl,
      directory,
      executorPids: () => executorsOf(daemons.pids(), id),
      stop: () => stopDaemons().then(() => rmSync(directory, { recursive: true, force: true })),
    };
  } catch (error) {
    await stopDaemons();
    throw error;
  }
}

function commonOptions(directory: string): string[] {
  writeFileSync(join(directory, 'log4j2.properties'), LOGGING);
  return [loggingOption(directory), `-Djava.io.tmpdir=${directory}`];
}

function loggingOption(directory: string): string {
  return `-Dlog4j2.configurationFile=${pathToFileURL(join(directory, 'log4j2.properties'))}`;
}

function serverSettings(directory: string, port: number, uiPort: number): Record<string, string> {
  return {
    'spark.app.name': 'Spark Connect for Kindling',
    'spark.connect.grpc.binding.address': HOST,
    'spark.connect.grpc.binding.port': `${port}`,
    'spark.driver.host': HOST,
    'spark.driver.bindAddress': HOST,
    'spark.ui.port': `${uiPort}`,
    'spark.ui.showConsoleProgress': 'false',
    'spark.cores.max': `${WORKERS}`,
    'spark.executor.cores': '1',
    'spark.executor.memory': '1g',
    'spark.executor.extraJavaOptions': `-XX:+UseSerialGC ${loggingOption(directory)}`,
    'spark.sql.warehouse.dir': join(directory, 'warehouse'),
    'spark.sql.catalogImplementation': 'in-memory',
    // Arrow's buffers need this, and only Spark's own launcher sets it.
    'io.netty.tryReflectionSetAccessible': 'true',
  };
}

/** Makes sure that the daemons do not outlive this process, and returns the orderly way to stop them. */
function stopWithProcess(daemons: Daemons): () => Promise<void> {
  let stopping: Promise<void> | undefined;
  const onExit = (): void => daemons.kill();
  const onSignal = (signal: (typeof SIGNALS)[number]): void => {
    // A program with a listener of its own decides for itself when to stop.
    if (process.listenerCount(signal) === 1) void stop().then(() => process.exit(128 + constants.signals[signal]));
  };
  const stop = (): Promise<void> => {
    stopping ??= daemons.stop().then(() => {
      process.off('exit', onExit);
      for (const signal of SIGNALS) process.off(signal, onSignal);
    });
    return stopping;
  };
  process.on('exit', onExit);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return stop;
}

/** Binds all at once, so that they differ. 0 stands for any port. */
async function freePorts(wanted: number[]): Promise<number[]> {
  const servers: Server[] = [];
  try {
    for (const port of wanted) {
      await new Promise<void>((resolve, reject) => {
        const server = createServer().listen(port, HOST, resolve);
        servers.push(server);
        server.once('error', ({ message }) => reject(new Error(`Cannot use port ${port}: ${message}.`)));
      });
    }
    return servers.map((server) => (server.address() as AddressInfo).port);
  } finally {
    await Promise.all(servers.map((server) => new Promise((closed) => server.close(closed))));
  }
}

async function until<T>(daemons: Daemons, what: string, ready: () => Promise<T | undefined | false>): Promise<T> {
  for (const limit = Date.now() + START_LIMIT_MS; Date.now() < limit; await sleep(250)) {
    daemons.check();
    const result = await ready();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what} after ${START_LIMIT_MS / 1000} s. The logs are in ${ROOT}.`);
}

function listens(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, HOST, () => {
      socket.destroy();
      resolve(true);
    });
    socket.once('error', () => resolve(false));
  });
}

/** Empty until Spark's metrics API is up. */
async function list(url: string): Promise<{ id: string }[]> {
  try {
    return (await (await fetch(url)).json()) as { id: string }[];
  } catch {
    return [];
  }
}

function executorsOf(workers: number[], application: string): number[] {
  return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8', maxBuffer: 1 << 26 })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, parent, ...args]) => workers.includes(Number(parent)) && args.includes(application))
    .map(([pid]) => Number(pid));
}
