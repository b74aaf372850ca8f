import { availableParallelism, tmpdir, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import type { ClusterSettings } from '../../../addons/cluster/cluster.js';
import { parseAddress, redact } from '../../../addons/cluster/connect/address.js';
import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import { type SettingValue, SparkConf } from '../conf.js';

/** A master and a name, and any other settings under the keys of `conf.set`. */
export interface ContextOptions {
  master?: string;
  appName?: string;
  [key: string]: SettingValue | undefined;
}

/** The settings, checked and in bytes. */
export interface Settings {
  inline: boolean;
  /** Set if the master is a Spark Connect server. */
  cluster: ClusterSettings | undefined;
  threads: number;
  maxFailures: number;
  /** Undefined unless the user set it. */
  parallelism: number | undefined;
  memory: number;
  threadHeap: number | undefined;
  localDirectory: string;
  largestResult: number;
  longestLine: number;
  compileFrom: number;
}

const KINDLING_KEYS = [
  'memory',
  'threadHeap',
  'maxLineSize',
  'compile',
  'compile.minSize',
  'explain',
  'trace',
  'trace.records',
  'hints',
  'ui.report',
  'executor.node',
].map((key) => `kindling.${key}`);
const MOST_THREADS = 1024;
/** As in Spark, where a cluster tries a task four times and a local master once. */
const CLUSTER_FAILURES = 4;
/** For each task on an executor, whose memory the driver does not know. */
const CLUSTER_MEMORY = 512 * 2 ** 20;
const CLUSTER_BLOCK = 64 * 2 ** 20;
const EXECUTOR_ENV = 'spark.executorEnv.';

/** A copy of what was given, with a master and a name. */
export function confOf(given: SparkConf | ContextOptions): SparkConf {
  if (typeof given !== 'object' || given === null) {
    throw new KindlingError(`A SparkContext takes a SparkConf or { master, appName }, but got ${describe(given)}.`);
  }
  const conf = given instanceof SparkConf ? given.clone() : new SparkConf();
  for (const [key, value] of given instanceof SparkConf ? [] : Object.entries(given)) {
    if (value !== undefined)
      conf.set(key === 'master' ? 'spark.master' : key === 'appName' ? 'spark.app.name' : key, value);
  }
  for (const [key, value] of submittedSettings()) conf.setIfMissing(key, value);
  return conf
    .setIfMissing('spark.master', process.env.KINDLING_MASTER || 'local[*]')
    .setIfMissing('spark.app.name', 'kindling');
}

/** `kindling run` hands its flags to the program in this way. As with spark-submit, what the program sets wins. */
function submittedSettings(): [string, SettingValue][] {
  const text = process.env.KINDLING_CONF || '{}';
  try {
    const settings: unknown = JSON.parse(text);
    if (settings?.constructor === Object) return Object.entries(settings);
  } catch {
    // Reported below, like JSON of the wrong shape.
  }
  throw new KindlingError(`KINDLING_CONF must be a JSON object of settings, but is ${describe(text)}.`);
}

export function unknownKeys(conf: SparkConf): string[] {
  return conf.getAll().flatMap(([key]) => (key.startsWith('kindling.') && !KINDLING_KEYS.includes(key) ? [key] : []));
}

export function settingsOf(conf: SparkConf): Settings {
  const text = conf.get('spark.master', '');
  const isCluster = /^\s*sc:/i.test(text);
  const master: ReturnType<typeof parseMaster> = isCluster ? { inline: false, threads: 1 } : parseMaster(text);
  const maxFailures = master.maxFailures ?? count(conf, 'spark.task.maxFailures') ?? (isCluster ? CLUSTER_FAILURES : 1);
  const threadHeap = size(conf, 'kindling.threadHeap', 16 * 2 ** 20);
  const machine = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  const heap = getHeapStatistics().heap_size_limit;
  const largestResult = size(conf, 'spark.driver.maxResultSize', 0) ?? Math.floor(Math.min(2 ** 30, heap / 8));
  return {
    inline: master.inline,
    threads: master.threads,
    cluster: isCluster ? { ...clusterSettingsOf(conf), maxFailures, threadHeap } : undefined,
    maxFailures,
    parallelism: count(conf, 'spark.default.parallelism'),
    memory: size(conf, 'kindling.memory', 1) ?? (isCluster ? CLUSTER_MEMORY : machine / 4),
    threadHeap,
    localDirectory: conf.get('spark.local.dir', '').split(',')[0] || tmpdir(),
    largestResult: largestResult || Number.POSITIVE_INFINITY,
    longestLine: Math.min(size(conf, 'kindling.maxLineSize', 1) ?? 64 * 2 ** 20, 255 * 2 ** 20),
    compileFrom: flag(conf, 'kindling.compile', true)
      ? (size(conf, 'kindling.compile.minSize', 0) ?? 2 ** 20)
      : Number.POSITIVE_INFINITY,
  };
}

function clusterSettingsOf(conf: SparkConf): Omit<ClusterSettings, 'maxFailures' | 'threadHeap'> {
  const given = conf.getAll().filter(([key]) => key.startsWith(EXECUTOR_ENV));
  return {
    address: parseAddress(conf.get('spark.master', '')),
    blockSize: size(conf, 'spark.sql.files.maxPartitionBytes', 1) ?? CLUSTER_BLOCK,
    node: conf.get('kindling.executor.node', 'node'),
    environment: Object.fromEntries(given.map(([key, value]) => [key.slice(EXECUTOR_ENV.length), value])),
  };
}

function parseMaster(master: string): { inline: boolean; threads: number; maxFailures?: number } {
  if (master === 'inline' || master === 'local') return { inline: master === 'inline', threads: 1 };
  const [, threads, failures] = /^local\[(\*|[1-9]\d*)(?:\s*,\s*([1-9]\d*))?\]$/.exec(master) ?? [];
  if (threads === undefined || Number(threads) > MOST_THREADS) {
    throw new KindlingError(
      `The master ${describe(redact(master))} is not supported. Use local, local[N], local[*], local[N,F] or inline, ` +
        `with N from 1 to ${MOST_THREADS}, or sc://host:port for a Spark Connect server.`,
    );
  }
  return {
    inline: false,
    threads: threads === '*' ? availableParallelism() : Number(threads),
    maxFailures: failures === undefined ? undefined : Number(failures),
  };
}

export function count(conf: SparkConf, key: string): number | undefined {
  const text = conf.get(key);
  if (text === undefined || /^[1-9]\d*$/.test(text.trim())) return text === undefined ? undefined : Number(text);
  throw new KindlingError(`${key} must be a whole number of at least 1, but is ${describe(text)}.`);
}

function size(conf: SparkConf, key: string, least: number): number | undefined {
  const text = conf.get(key);
  if (text === undefined) return undefined;
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/.exec(text.trim().toLowerCase()) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** (unit ? 'kmgt'.indexOf(unit) + 1 : 0));
  if (bytes >= least) return bytes;
  const floor = least > 1 ? `, of at least ${least / 2 ** 20}m` : least > 0 ? ', above 0' : '';
  throw new KindlingError(`${key} must be a size such as 256m or 4g${floor}, but is ${describe(text)}.`);
}

export function flag(conf: SparkConf, key: string, otherwise: boolean): boolean {
  const text = conf.get(key, String(otherwise)).trim().toLowerCase();
  if (text === 'true' || text === 'false') return text === 'true';
  throw new KindlingError(`${key} must be true or false, but is ${describe(text)}.`);
}
