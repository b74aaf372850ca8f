import { describe } from '../../values/describe.js';
import { KindlingError, Unshippable } from '../../values/errors.js';
import { debugString, title } from '../lineage/debug-string.js';
import type { Partitioner } from '../lineage/partitioner.js';
import type { RddNode } from '../lineage/rdd-node.js';
import type { Engine } from './context/engine.js';
import { DRIVER_ONLY } from './context/shipping.js';
import type { Target } from './job.js';

/** What an RDD needs of its SparkContext. */
interface Owner {
  /** @internal */
  readonly engine: Engine;
}

/** What an RDD is. The methods that do something with one are in methods/. */
export abstract class RddBase {
  readonly #sc: Owner;
  readonly #target: Target;

  /** @internal */
  constructor(sc: Owner, node: RddNode, from?: Partial<Target>) {
    const { engine } = sc;
    engine.checkRunning();
    this.#sc = sc;
    this.#target = { signals: [], isInternal: false, ...from, engine, node };
    for (const observer of engine.observers) observer.onRdd?.(node);
  }

  /** @internal */
  get node(): RddNode {
    return this.#target.node;
  }

  /** @internal */
  get target(): Target {
    return this.#target;
  }

  /** @internal The RDD that a transformation of this one gives. */
  derive<U>(node: RddNode, changes?: Partial<Target>): RDD<U> {
    return new RDD(this.#sc, node, { ...this.#target, ...changes });
  }

  /** @internal A view whose actions only look at the input for the engine, and are of no interest to the user. */
  peeking(): this {
    return this.derive(this.node, { isInternal: true }) as RddBase as this;
  }

  /** @internal The lineage of an RDD that was passed to one of this one's methods. */
  nodeOf(other: unknown): RddNode {
    return nodeIn(this.#sc, other);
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
    return this.derive(this.node, { signals: [...this.#target.signals, signal] }) as RddBase as this;
  }

  /** @example sc.range(0, 3).context() === sc // true */
  context(): Owner {
    return this.#sc;
  }

  /**
   * A number that no other RDD has.
   * @example sc.range(0, 3).id() === sc.range(0, 3).id() // false
   */
  id(): number {
    return this.node.id;
  }

  /** @example sc.range(0, 3).setName('digits').name() // 'digits' */
  name(): string | undefined {
    return this.node.name;
  }

  /**
   * Names the RDD in toDebugString.
   * @example sc.range(0, 3).setName('digits').toDebugString().includes('digits') // true
   */
  setName(name: string): this {
    this.node.name = name;
    return this;
  }

  /** @example sc.range(0, 100, 1, 4).getNumPartitions() // 4 */
  getNumPartitions(): number {
    return this.node.numPartitions;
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
    return this.node.partitioner;
  }

  /**
   * The lineage, newest first. Each `+-` is a shuffle, and the start of an earlier stage.
   * @example sc.parallelize([['a', 1]]).groupByKey().toDebugString().split('+-').length // 2
   */
  toDebugString(): string {
    return debugString(this.node);
  }

  /** @example String(sc.parallelize([1])).startsWith('parallelize') // true */
  toString(): string {
    return title(this.node);
  }
}

/**
 * A resilient distributed dataset: records of type T in partitions, and the lineage that computes them.
 *
 * As Spark adds PairRDDFunctions to its RDD, each file of methods/ adds a chapter of methods to this class.
 */
// biome-ignore lint/correctness/noUnusedVariables: the chapters use T
export class RDD<out T> extends RddBase {}

/** @internal Gives RDD the methods of a chapter. Its types come from the `declare module` beside the call. */
export function addToRdd({ prototype }: { prototype: RddBase }): void {
  const { constructor: _, ...methods } = Object.getOwnPropertyDescriptors(prototype);
  Object.defineProperties(RDD.prototype, methods);
}

export function nodeIn(sc: Owner, rdd: unknown): RddNode {
  if (!(rdd instanceof RddBase)) throw new KindlingError(`Expected an RDD, but got ${describe(rdd)}.`);
  if (rdd.context() !== sc) throw new KindlingError('RDDs of different SparkContexts cannot be combined.');
  return rdd.node;
}
