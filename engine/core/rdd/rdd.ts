import { currentCall } from '../../addons/observe/call-site.js';
import { type ExplainFormat, explain } from '../../addons/observe/explain/explaining.js';
import { type Preparation, prepareWith } from '../../addons/sql/preparation.js';
import { describe } from '../../values/describe.js';
import { KindlingError, Unshippable } from '../../values/errors.js';
import { debugString, title } from '../lineage/debug-string.js';
import type { Partitioner } from '../lineage/partitioner.js';
import type { RddNode } from '../lineage/rdd-node.js';
import { DRIVER_ONLY } from './context/shipping.js';
import type { Target } from './job.js';
import type { RDD } from './methods/numbers.js';
import * as persistence from './operators/persistence.js';
import type { SparkContext } from './spark-context.js';
import { StorageLevel } from './storage-level.js';

type Constructor = new <U>(sc: SparkContext, node: RddNode, signals: readonly AbortSignal[]) => RDD<U>;

/** What an RDD is, and how it is kept. */
export abstract class RddBase {
  readonly #sc: SparkContext;
  readonly #node: RddNode;
  readonly #signals: readonly AbortSignal[];
  #isPeeking = false;

  /** @internal */
  constructor(sc: SparkContext, node: RddNode, signals: readonly AbortSignal[] = []) {
    sc.engine.checkRunning();
    node.call ??= currentCall();
    this.#sc = sc;
    this.#node = node;
    this.#signals = signals;
  }

  /** @internal */
  get node(): RddNode {
    return this.#node;
  }

  /** @internal */
  get target(): Target {
    const { engine, monitors } = this.#sc;
    return { engine, monitors: this.#isPeeking ? undefined : monitors, node: this.#node, signals: this.#signals };
  }

  /** @internal */
  protected derive<U>(node: RddNode): RDD<U> {
    const rdd = new (this.constructor as Constructor)<U>(this.#sc, node, this.#signals);
    (rdd as RddBase).#isPeeking = this.#isPeeking;
    return rdd;
  }

  /** @internal A view whose actions only look at the input for the engine, and so are not explained, traced or judged. */
  peeking(): this {
    const view = this.derive(this.#node) as RddBase;
    view.#isPeeking = true;
    return view as this;
  }

  /** @internal The lineage of an RDD that was passed to one of this one's methods. */
  nodeOf(other: unknown): RddNode {
    return nodeIn(this.#sc, other);
  }

  /** @internal Actions on this RDD, and on those made from it, wait for `preparation` before they run any task. */
  preparedBy(preparation: Preparation): this {
    prepareWith(this.#node, preparation);
    return this;
  }

  /** @internal */
  [DRIVER_ONLY](): Unshippable {
    return new Unshippable(
      'an RDD',
      'RDDs cannot be used inside a function. Join them, or collect one and broadcast it.',
    );
  }

  /**
   * A view of this RDD whose actions, and those of RDDs made from it, are cancelled when `signal` is aborted.
   * @example await sc.range(0, 3).withSignal(AbortSignal.abort()).count().catch((error) => error.name) // 'AbortError'
   */
  withSignal(signal: AbortSignal): this {
    if (!(signal instanceof AbortSignal))
      throw new KindlingError(`withSignal needs an AbortSignal, but got ${describe(signal)}.`);
    return new (this.constructor as Constructor)(this.#sc, this.#node, [...this.#signals, signal]) as RddBase as this;
  }

  /** @example sc.range(0, 3).context() === sc // true */
  context(): SparkContext {
    return this.#sc;
  }

  /**
   * A number that no other RDD has.
   * @example sc.range(0, 3).id() === sc.range(0, 3).id() // false
   */
  id(): number {
    return this.#node.id;
  }

  /** @example sc.range(0, 3).setName('digits').name() // 'digits' */
  name(): string | undefined {
    return this.#node.name;
  }

  /**
   * Names the RDD in toDebugString.
   * @example sc.range(0, 3).setName('digits').toDebugString().includes('digits') // true
   */
  setName(name: string): this {
    this.#node.name = name;
    return this;
  }

  /** @example sc.range(0, 100, 1, 4).getNumPartitions() // 4 */
  getNumPartitions(): number {
    return this.#node.division.count;
  }

  /** @example sc.range(0, 100, 1, 2).partitions() // [{ index: 0 }, { index: 1 }] */
  partitions(): { index: number }[] {
    return Array.from({ length: this.getNumPartitions() }, (_, index) => ({ index }));
  }

  /**
   * The partitioner that placed the keys, if one did and no operator since could have changed them.
   * @example sc.parallelize([['a', 1]]).partitionBy(3).mapValues(String).partitioner()?.numPartitions // 3
   */
  partitioner(): Partitioner | undefined {
    return this.#node.division.partitioner;
  }

  /**
   * The lineage, newest first. Each `+-` is a shuffle, and the start of an earlier stage.
   * @example sc.parallelize([['a', 1]]).groupByKey().toDebugString().split('+-').length // 2
   */
  toDebugString(): string {
    return debugString(this.#node);
  }

  /**
   * The stages that an action would run now, and why, as text or as the source of a diagram. It runs nothing.
   * @example sc.parallelize([['a', 1]]).groupByKey().explain().split('\n')[0] // 'Plan: 2 stages, 1 shuffle'
   */
  explain(format: ExplainFormat = 'text'): string {
    return explain(this.#sc.engine, this.#node, format);
  }

  /** @example String(sc.parallelize([1])).startsWith('parallelize') // true */
  toString(): string {
    return title(this.#node);
  }

  /**
   * Keeps partitions in memory once an action has computed them.
   * @example sc.range(0, 3).cache().getStorageLevel() // StorageLevel.MEMORY_ONLY
   */
  cache(): this {
    return this.persist();
  }

  /**
   * Keeps partitions in memory, on disk or both, once an action has computed them.
   * @example await sc.range(0, 3).persist(StorageLevel.DISK_ONLY).count() // 3
   */
  persist(level: StorageLevel = StorageLevel.MEMORY_ONLY): this {
    persistence.persist(this.target, level);
    if (this.#node.cache) this.#sc.persistent.add(this as RddBase as RDD<unknown>);
    return this;
  }

  /**
   * Frees the partitions that were kept, at once.
   * @example sc.range(0, 3).cache().unpersist().getStorageLevel() // StorageLevel.NONE
   */
  unpersist(_blocking?: boolean): this {
    persistence.unpersist(this.target);
    this.#sc.persistent.delete(this.id());
    return this;
  }

  /** @example sc.range(0, 3).getStorageLevel().useMemory // false */
  getStorageLevel(): StorageLevel {
    return persistence.levelOf(this.#node);
  }

  /**
   * After the next action, saves the RDD in the checkpoint directory and forgets its lineage.
   * @example sc.setCheckpointDir(dir); const rdd = sc.range(0, 3).checkpoint(); await rdd.count(); rdd.isCheckpointed() // true
   */
  checkpoint(): this {
    persistence.checkpoint(this.target);
    return this;
  }

  /**
   * Like checkpoint, but among the context's temporary files.
   * @example const rdd = sc.range(0, 3).localCheckpoint(); await rdd.count(); rdd.isCheckpointed() // true
   */
  localCheckpoint(): this {
    persistence.localCheckpoint(this.target);
    return this;
  }

  /** @example sc.range(0, 3).localCheckpoint().isCheckpointed() // false */
  isCheckpointed(): boolean {
    return this.#node.checkpoint?.done ?? false;
  }

  /**
   * The directory of a checkpoint that has been written and is not local. `sc.objectFile` can read it.
   * @example sc.range(0, 3).getCheckpointFile() // undefined
   */
  getCheckpointFile(): string | undefined {
    const { checkpoint } = this.#node;
    return checkpoint?.done && !checkpoint.local ? checkpoint.directory : undefined;
  }
}

export function nodeIn(sc: SparkContext, rdd: unknown): RddNode {
  if (!(rdd instanceof RddBase)) throw new KindlingError(`Expected an RDD, but got ${describe(rdd)}.`);
  if (rdd.context() !== sc) throw new KindlingError('RDDs of different SparkContexts cannot be combined.');
  return rdd.node;
}
