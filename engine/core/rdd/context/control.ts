import { randomUUID } from 'node:crypto';
import { channel } from 'node:diagnostics_channel';
import { Unshippable } from '../../../values/errors.js';
import type { EngineEvent } from '../../scheduler/events.js';
import { localMaster } from '../../scheduler/local/local-backend.js';
import { redact } from '../../scheduler/master-url.js';
import { addOns } from '../add-ons.js';
import { checkedFunction } from '../arguments.js';
import type { SparkConf } from '../conf.js';
import { Engine } from './engine.js';
import type { LogLevel } from './log.js';
import { type ContextOptions, confOf, settingsOf, unknownKeys } from './settings.js';
import { DRIVER_ONLY } from './shipping.js';

const GROUP = 'spark.jobGroup.id';
const DESCRIPTION = 'spark.job.description';

/** The part of SparkContext that sets it up, describes it, and controls its jobs. */
export abstract class ContextControl {
  readonly #engine: Engine;
  readonly #conf: SparkConf;
  /** In milliseconds since 1970. */
  readonly startTime = Date.now();

  constructor(conf: SparkConf | ContextOptions = {}) {
    this.#conf = confOf(conf);
    const master =
      addOns.map((addOn) => addOn.master?.(this.#conf)).find(Boolean) ??
      localMaster(this.#conf.get('spark.master', ''));
    const settings = settingsOf(this.#conf, master);
    const attachments = addOns.map((addOn) => addOn.configure?.(this.#conf));
    this.#engine = new Engine(
      settings,
      master,
      addOns.flatMap(({ wrapTask }) => wrapTask ?? []),
    );
    for (const attach of attachments) attach?.(this.#engine);
    for (const key of unknownKeys(
      this.#conf,
      addOns.flatMap(({ keys }) => keys),
    ))
      this.#engine.warn(`There is no setting ${key}, so it has no effect.`);
    // This is how `kindling run` learns of the contexts that a program makes.
    channel('kindling:context').publish(this);
  }

  /** @internal */
  get engine(): Engine {
    return this.#engine;
  }

  /** @internal */
  [DRIVER_ONLY](): Unshippable {
    return new Unshippable(
      'the SparkContext',
      'It can only be used on the driver. Copy what you need from it to a local.',
    );
  }

  /**
   * Without the parameters of a connection string, which may be secret.
   * @example sc.master // 'local[2]'
   */
  get master(): string {
    return redact(this.#conf.get('spark.master', ''));
  }

  /** @example sc.appName // 'kindling' */
  get appName(): string {
    return this.#conf.get('spark.app.name', '');
  }

  /** @example sc.isLocal // true */
  get isLocal(): boolean {
    return this.#engine.backend.isLocal;
  }

  /** @example sc.isStopped // false */
  get isStopped(): boolean {
    return this.#engine.stopped;
  }

  /**
   * The number of partitions of `parallelize` and `range`: spark.default.parallelism, or else the number of threads, or of a cluster's cores.
   * @example sc.defaultParallelism // 2
   */
  get defaultParallelism(): number {
    return this.#engine.parallelism;
  }

  /** @example sc.defaultMinPartitions // 2 */
  get defaultMinPartitions(): number {
    return Math.min(this.#engine.settings.parallelism ?? this.#engine.backend.defaultMinPartitions, 2);
  }

  /**
   * A copy of the settings.
   * @example sc.getConf().get('spark.master') // 'local[2]'
   */
  getConf(): SparkConf {
    return this.#conf.clone();
  }

  /**
   * INFO tells of jobs, stages and what was specialised; DEBUG adds tasks and generated code. All goes to stderr.
   * @example sc.setLogLevel('WARN') // undefined
   */
  setLogLevel(level: LogLevel): void {
    this.#engine.log.setLevel(level);
  }

  /**
   * Calls `listener` with each event of this context's jobs, until the function that it gives is called.
   * @example const types = new Set(); const remove = sc.addListener(({ type }) => types.add(type)); await sc.range(0, 3).count(); remove(); types.has('taskEnd') // true
   */
  addListener(listener: (event: EngineEvent) => void): () => void {
    this.#engine.bus.subscribe(checkedFunction('addListener', listener));
    return () => this.removeListener(listener);
  }

  /** @example let calls = 0; const listener = () => calls++; sc.addListener(listener); sc.removeListener(listener); await sc.range(0, 3).count(); calls // 0 */
  removeListener(listener: (event: EngineEvent) => void): void {
    this.#engine.bus.unsubscribe(listener);
  }

  /**
   * Checkpoints go to a new directory inside this one, and stay there after the context stops.
   * @example sc.setCheckpointDir(dir); sc.getCheckpointDir()?.startsWith(dir) // true
   */
  setCheckpointDir(directory: string): void {
    this.#engine.checkpointDirectory = this.#engine.files.directoryIn(directory, randomUUID());
  }

  /** @example sc.setCheckpointDir(dir); typeof sc.getCheckpointDir() // 'string' */
  getCheckpointDir(): string | undefined {
    return this.#engine.checkpointDirectory;
  }

  /**
   * Actions that start from now on pass this to their tasks. `undefined` removes it.
   * @example sc.setLocalProperty('run', '7'); await sc.range(0, 1).map(() => TaskContext.get()?.getLocalProperty('run')).first() // '7'
   */
  setLocalProperty(key: string, value: string | undefined): void {
    if (value === undefined) this.#engine.properties.delete(key);
    else this.#engine.properties.set(key, value);
  }

  /** @example sc.getLocalProperty('unset') // undefined */
  getLocalProperty(key: string): string | undefined {
    return this.#engine.properties.get(key);
  }

  /** @example sc.setJobDescription('daily'); sc.getLocalProperty('spark.job.description') // 'daily' */
  setJobDescription(description: string | undefined): void {
    this.setLocalProperty(DESCRIPTION, description);
  }

  /**
   * Actions that start from now on belong to this group, and can be cancelled together.
   * @example sc.setJobGroup('nightly'); sc.getLocalProperty('spark.jobGroup.id') // 'nightly'
   */
  setJobGroup(group: string, description?: string): void {
    this.setLocalProperty(GROUP, group);
    this.setJobDescription(description);
  }

  /** @example sc.setJobGroup('nightly'); sc.clearJobGroup(); sc.getLocalProperty('spark.jobGroup.id') // undefined */
  clearJobGroup(): void {
    this.setLocalProperty(GROUP, undefined);
    this.setJobDescription(undefined);
  }

  /** @example sc.setJobGroup('slow'); const job = sc.range(0, 1e12).count(); sc.cancelJobGroup('slow'); await job.catch((error) => error.name) // 'AbortError' */
  cancelJobGroup(group: string): void {
    this.#engine.cancel(`with its group ${group}`, (job) => job.properties.get(GROUP) === group);
  }

  /**
   * Actions that start from now on have this tag. Unlike groups, a job can have several.
   * @example sc.addJobTag('a'); sc.getJobTags().has('a') // true
   */
  addJobTag(tag: string): void {
    this.#engine.tags.add(tag);
  }

  /** @example sc.addJobTag('a'); sc.removeJobTag('a'); sc.getJobTags().has('a') // false */
  removeJobTag(tag: string): void {
    this.#engine.tags.delete(tag);
  }

  /** @example sc.clearJobTags(); sc.addJobTag('a'); sc.getJobTags() // new Set(['a']) */
  getJobTags(): Set<string> {
    return new Set(this.#engine.tags);
  }

  /** @example sc.addJobTag('a'); sc.clearJobTags(); sc.getJobTags().size // 0 */
  clearJobTags(): void {
    this.#engine.tags.clear();
  }

  /** @example sc.addJobTag('slow'); const job = sc.range(0, 1e12).count(); sc.cancelJobsWithTag('slow'); await job.catch((error) => error.name) // 'AbortError' */
  cancelJobsWithTag(tag: string): void {
    this.#engine.cancel(`with its tag ${tag}`, (job) => job.tags.has(tag));
  }

  /**
   * Rejects every running action and stops its tasks. The context stays usable.
   * @example const job = sc.range(0, 1e12).count(); sc.cancelAllJobs(); await job.catch((error) => error.name) // 'AbortError'
   */
  cancelAllJobs(): void {
    this.#engine.cancel('by cancelAllJobs');
  }

  /**
   * Cancels running actions, ends the threads and removes temporary files. The process can also exit without it.
   * @example const other = new SparkContext({ master: 'inline' }); await other.stop(); other.isStopped // true
   */
  stop(): Promise<void> {
    return this.#engine.stop();
  }

  /** @example const other = new SparkContext({ master: 'inline' }); await other.close(); other.isStopped // true */
  close(): Promise<void> {
    return this.stop();
  }
}
