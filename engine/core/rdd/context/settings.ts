import { tmpdir, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { Master } from '../../scheduler/backend.js';
import { type SettingValue, SparkConf } from '../conf.js';

/** A master and a name, and any other settings under the keys of `conf.set`. */
export interface ContextOptions {
  master?: string;
  appName?: string;
  [key: string]: SettingValue | undefined;
}

/** The settings, checked and in bytes. */
export interface Settings {
  threads: number;
  maxFailures: number;
  /** Undefined unless the user set it. */
  parallelism: number | undefined;
  memory: number;
  threadHeap: number | undefined;
  localDirectory: string;
  largestResult: number;
  longestLine: number;
  logLevel: string;
}

const CORE_KEYS = ['kindling.memory', 'kindling.threadHeap', 'kindling.maxLineSize'];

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

export function unknownKeys(conf: SparkConf, ofAddOns: string[]): string[] {
  const known = [...CORE_KEYS, ...ofAddOns];
  return conf.getAll().flatMap(([key]) => (key.startsWith('kindling.') && !known.includes(key) ? [key] : []));
}

export function settingsOf(conf: SparkConf, master: Master): Settings {
  const maxFailures = master.maxFailures ?? count(conf, 'spark.task.maxFailures') ?? master.defaults?.maxFailures ?? 1;
  const threadHeap = size(conf, 'kindling.threadHeap', 16 * 2 ** 20);
  const machine = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  const heap = getHeapStatistics().heap_size_limit;
  const largestResult = size(conf, 'spark.driver.maxResultSize', 0) ?? Math.floor(Math.min(2 ** 30, heap / 8));
  return {
    threads: master.threads,
    maxFailures,
    parallelism: count(conf, 'spark.default.parallelism'),
    memory: size(conf, 'kindling.memory', 1) ?? master.defaults?.memory ?? machine / 4,
    threadHeap,
    localDirectory: conf.get('spark.local.dir', '').split(',')[0] || tmpdir(),
    largestResult: largestResult || Number.POSITIVE_INFINITY,
    longestLine: Math.min(size(conf, 'kindling.maxLineSize', 1) ?? 64 * 2 ** 20, 255 * 2 ** 20),
    logLevel: conf.get('spark.log.level', 'WARN'),
  };
}

export function count(conf: SparkConf, key: string): number | undefined {
  const text = conf.get(key);
  if (text === undefined || /^[1-9]\d*$/.test(text.trim())) return text === undefined ? undefined : Number(text);
  throw new KindlingError(`${key} must be a whole number of at least 1, but is ${describe(text)}.`);
}

export function size(conf: SparkConf, key: string, least: number): number | undefined {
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
