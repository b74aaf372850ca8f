import { describe } from '../../values/describe.js';
import { KindlingError } from '../../values/errors.js';
import { redact } from '../scheduler/master-url.js';

export type SettingValue = string | number | boolean;

/** The settings for a SparkContext, which copies them when it is made. docs/tuning.md lists the keys. */
export class SparkConf {
  private readonly settings = new Map<string, string>();

  /** @example new SparkConf().set('kindling.memory', '1g').get('kindling.memory') // '1g' */
  set(key: string, value: SettingValue): this {
    if (typeof key !== 'string' || !['string', 'number', 'boolean'].includes(typeof value)) {
      throw new KindlingError(
        `The setting ${describe(key)} needs a string, number or boolean, but got ${describe(value)}.`,
      );
    }
    this.settings.set(key, String(value));
    return this;
  }

  /** @example new SparkConf().setMaster('local[2]').get('spark.master') // 'local[2]' */
  setMaster(master: string): this {
    return this.set('spark.master', master);
  }

  /** @example new SparkConf().setAppName('logs').get('spark.app.name') // 'logs' */
  setAppName(name: string): this {
    return this.set('spark.app.name', name);
  }

  /** @example new SparkConf().setAll([['a', 1], ['b', 2]]).get('b') // '2' */
  setAll(settings: Iterable<readonly [string, SettingValue]>): this {
    for (const [key, value] of settings) this.set(key, value);
    return this;
  }

  /** @example new SparkConf().set('a', 1).setIfMissing('a', 2).get('a') // '1' */
  setIfMissing(key: string, value: SettingValue): this {
    return this.contains(key) ? this : this.set(key, value);
  }

  /** @example new SparkConf().get('a', 'none') // 'none' */
  get(key: string): string | undefined;
  get(key: string, fallback: string): string;
  get(key: string, fallback?: string): string | undefined {
    return this.settings.get(key) ?? fallback;
  }

  /** @example new SparkConf().set('a', true).getAll() // [['a', 'true']] */
  getAll(): [string, string][] {
    return [...this.settings];
  }

  /** @example new SparkConf().set('a', 1).contains('a') // true */
  contains(key: string): boolean {
    return this.settings.has(key);
  }

  /** @example new SparkConf().set('a', 1).remove('a').contains('a') // false */
  remove(key: string): this {
    this.settings.delete(key);
    return this;
  }

  /** @example new SparkConf().set('a', 1).clone().get('a') // '1' */
  clone(): SparkConf {
    return new SparkConf().setAll(this.settings);
  }

  /** @example new SparkConf().set('b', 2).set('a', 1).toDebugString() // 'a=1\nb=2' */
  toDebugString(): string {
    return this.getAll()
      .map(([key, value]) => `${key}=${key === 'spark.master' ? redact(value) : value}`)
      .sort()
      .join('\n');
  }
}
