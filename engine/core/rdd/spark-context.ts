import { driverClasses } from '../../closure/classes.js';
import type { Paths } from '../../io/find-files.js';
import type { TextFileOptions } from '../../io/text-options.js';
import { copy } from '../../values/copy.js';
import { describe } from '../../values/describe.js';
import { KindlingError } from '../../values/errors.js';
import {
  Accumulator,
  type AccumulatorParam,
  AccumulatorV2,
  CollectionAccumulator,
  NumberAccumulator,
} from '../executor/accumulator.js';
import type { Broadcast } from '../executor/broadcast.js';
import { unionNode } from '../lineage/narrow.js';
import { checkedPartitionCount } from '../lineage/partitioner.js';
import { checkedCount } from './arguments.js';
import type { SparkConf } from './conf.js';
import type { ContextOptions } from './context/settings.js';
import { addRecipient, createBroadcast } from './context/shipping.js';
import { TextInput } from './context/text-input.js';
import * as sources from './operators/sources.js';
import { nodeIn, RDD } from './rdd.js';
import './methods/transformations.js';
import './methods/pairs.js';
import './methods/actions.js';
import './methods/async-actions.js';
import './methods/numbers.js';
import './methods/keeping.js';

declare module './rdd.js' {
  interface RDD<T> {
    context(): SparkContext;
  }
}

/** Contexts that may still be running, the oldest first. */
let contexts: SparkContext[] = [];

/** The entry point: it makes RDDs and shared variables, and owns the threads that run their jobs. */
export class SparkContext extends TextInput {
  constructor(conf?: SparkConf | ContextOptions) {
    super(conf);
    contexts = [...contexts.filter((context) => !context.isStopped), this];
  }

  /**
   * The newest context that is still running, or else a new one with these settings.
   * @example SparkContext.getOrCreate() === sc // true
   */
  static getOrCreate(conf?: SparkConf | ContextOptions): SparkContext {
    return contexts.findLast((context) => !context.isStopped) ?? new SparkContext(conf);
  }

  /**
   * The lines of a file, a directory, a glob, standard input (`-`), or a list of them (comma-separated or an array).
   * A file may be gzip, and its encoding is detected unless the options name one.
   * @example writeFileSync(`${dir}/a.log`, 'x\ny\n'); await sc.textFile(`${dir}/*.log`).collect() // ['x', 'y']
   */
  textFile(paths: Paths, options: number | TextFileOptions = {}): RDD<string> {
    const { minPartitions, request } = this.textInput(paths, options);
    return new RDD(this, sources.textFile(this.engine.files, request, minPartitions));
  }

  /**
   * Each file as a pair of its path and its text, which is unpacked and decoded as by `textFile`.
   * @example writeFileSync(`${dir}/a`, 'x\ny'); await sc.wholeTextFiles(dir).collect() // [[`${dir}/a`, 'x\ny']]
   */
  wholeTextFiles(paths: Paths, options: number | TextFileOptions = {}): RDD<[string, string]> {
    const { minPartitions, request } = this.textInput(paths, options);
    return new RDD(this, sources.wholeTextFiles(this.engine.files, request, minPartitions));
  }

  /**
   * Each file as a pair of its path and its bytes, which are a Buffer.
   * @example writeFileSync(`${dir}/a`, 'xy'); await sc.binaryFiles(dir).map(([, bytes]) => bytes[0]).collect() // [120]
   */
  binaryFiles(paths: Paths, minPartitions = this.defaultMinPartitions): RDD<[string, Uint8Array]> {
    const listing = sources.listingOf(paths, this.engine);
    return new RDD(this, sources.binaryFiles(this.engine.files, listing, checkedPartitionCount(minPartitions)));
  }

  /**
   * Files cut into Buffers of one length.
   * @example writeFileSync(`${dir}/a`, 'abcd'); await sc.binaryRecords(dir, 2).map(String).collect() // ['ab', 'cd']
   */
  binaryRecords(paths: Paths, recordLength: number): RDD<Uint8Array> {
    const length = checkedCount('binaryRecords', recordLength, 1);
    const { settings } = this.engine;
    return new RDD(
      this,
      sources.binaryRecords(this.engine.files, sources.listingOf(paths, this.engine), length, settings.threads),
    );
  }

  /**
   * What saveAsObjectFile or a checkpoint wrote, a partition for each part file. Instances that another program saved
   * get their methods from the class of the same name in `classes`.
   * @example await sc.range(0, 2).saveAsObjectFile(`${dir}/out`); await sc.objectFile(`${dir}/out`).collect() // [0, 1]
   */
  objectFile<T = unknown>(paths: Paths, minPartitions = 1, classes: readonly { prototype: object }[] = []): RDD<T> {
    checkedPartitionCount(minPartitions);
    const listing = sources.listingOf(paths, this.engine);
    return new RDD(this, sources.objectFile(this.engine.files, listing, classes, this.engine.savedClasses));
  }

  /**
   * Cuts an array, or any iterable, into partitions.
   * @example await sc.parallelize([1, 2, 3, 4], 2).glom().collect() // [[1, 2], [3, 4]]
   */
  parallelize<T extends readonly [unknown, unknown]>(data: Iterable<T>, numPartitions?: number): RDD<T>;
  parallelize<T>(data: Iterable<T>, numPartitions?: number): RDD<T>;
  parallelize<T>(data: Iterable<T>, numPartitions = this.defaultParallelism): RDD<T> {
    return new RDD(this, sources.parallelize(data, checkedPartitionCount(numPartitions)));
  }

  /** @example await sc.parallelizePairs(new Map([['a', 1]])).collect() // [['a', 1]] */
  parallelizePairs<K, V>(data: Iterable<readonly [K, V]>, numPartitions?: number): RDD<[K, V]> {
    return this.parallelize(data as Iterable<[K, V]>, numPartitions);
  }

  /** @example await sc.parallelizeDoubles([1, 2]).mean() // 1.5 */
  parallelizeDoubles(data: Iterable<number>, numPartitions?: number): RDD<number> {
    return this.parallelize(data, numPartitions);
  }

  /**
   * The numbers from `start` up to, but not including, `end`. With one argument, from 0 up to that.
   * @example await sc.range(1, 10, 4).collect() // [1, 5, 9]
   */
  range(start: number, end?: number, step = 1, numPartitions = this.defaultParallelism): RDD<number> {
    const [from, to] = end === undefined ? [0, start] : [start, end];
    return new RDD(this, sources.range(from, to, step, checkedPartitionCount(numPartitions)));
  }

  /** @example sc.emptyRDD().getNumPartitions() // 0 */
  emptyRDD<T = never>(): RDD<T> {
    return new RDD(this, sources.emptyRDD());
  }

  /** @example await sc.union(sc.range(0, 1), sc.range(5, 6), sc.range(9, 10)).collect() // [0, 5, 9] */
  union<T>(rdds: readonly RDD<T>[]): RDD<T>;
  union<T>(...rdds: RDD<T>[]): RDD<T>;
  union<T>(...rdds: (RDD<T> | readonly RDD<T>[])[]): RDD<T> {
    return new RDD(this, unionNode(rdds.flat().map((rdd) => nodeIn(this, rdd))));
  }

  /**
   * Sends a value to each thread once, instead of with every task.
   * @example const names = sc.broadcast(['zero', 'one']); await sc.range(0, 2).map((n) => names.value[n]).collect() // ['zero', 'one']
   */
  broadcast<T>(value: T): Broadcast<T> {
    this.engine.checkRunning();
    return createBroadcast(value, this.engine.warn);
  }

  /**
   * A total that tasks add to. For another type than number or bigint, say how to add with an AccumulatorParam.
   * @example const total = sc.accumulator(10); await sc.range(0, 4).foreach((n) => total.add(n)); total.value // 16
   */
  accumulator(initial: number, name?: string): Accumulator<number>;
  accumulator(initial: bigint, name?: string): Accumulator<bigint>;
  accumulator<T>(initial: T, param: AccumulatorParam<T>): Accumulator<T>;
  accumulator<T>(initial: T, name: string, param: AccumulatorParam<T>): Accumulator<T>;
  accumulator<T>(initial: T, second?: string | AccumulatorParam<T>, third?: AccumulatorParam<T>): Accumulator<T> {
    const [name, param] = typeof second === 'object' ? [undefined, second] : [second, third];
    return this.register(accumulatorOf(initial, param), name);
  }

  /** @example const sizes = sc.longAccumulator(); await sc.parallelize([2, 4]).foreach((n) => sizes.add(n)); sizes.avg // 3 */
  longAccumulator(name?: string): NumberAccumulator {
    return this.register(new NumberAccumulator(), name);
  }

  /** @example const total = sc.doubleAccumulator(); await sc.range(0, 3).foreach(() => total.add(0.5)); total.value // 1.5 */
  doubleAccumulator(name?: string): NumberAccumulator {
    return this.longAccumulator(name);
  }

  /** @example const seen = sc.collectionAccumulator(); await sc.parallelize(['a']).foreach((word) => seen.add(word)); seen.value // ['a'] */
  collectionAccumulator<T = unknown>(name?: string): CollectionAccumulator<T> {
    return this.register(new CollectionAccumulator<T>(), name);
  }

  /**
   * Lets tasks add to an accumulator of your own class.
   * @example sc.register(sc.longAccumulator().copy(), 'rows').name // 'rows'
   */
  register<A extends AccumulatorV2<never, unknown>>(accumulator: A, name?: string): A {
    this.engine.checkRunning();
    if (!(accumulator instanceof AccumulatorV2)) {
      throw new KindlingError(
        `register needs an instance of a class that extends AccumulatorV2, but got ${describe(accumulator)}.`,
      );
    }
    if (accumulator.registration) throw new KindlingError('This accumulator is registered already.');
    accumulator.registration = { id: addRecipient(accumulator), name, inTask: false };
    return accumulator;
  }

  /** @example const rdd = sc.range(0, 3).cache(); sc.getPersistentRDDs().get(rdd.id()) === rdd // true */
  getPersistentRDDs(): Map<number, RDD<unknown>> {
    return this.engine.persistent.list() as Map<number, RDD<unknown>>;
  }
}

function accumulatorOf<T>(initial: T, param: AccumulatorParam<T> | undefined): Accumulator<T> {
  if (typeof param?.zero === 'function' && typeof param.addInPlace === 'function') {
    const zero = param.zero(copy(initial, driverClasses));
    return new Accumulator(copy(initial, driverClasses), zero, (total, value) => param.addInPlace(total, value));
  }
  if (param === undefined && (typeof initial === 'number' || typeof initial === 'bigint')) {
    return new Accumulator(initial, (typeof initial === 'number' ? 0 : 0n) as T);
  }
  throw new KindlingError(`An accumulator of ${describe(initial)} needs { zero, addInPlace } to say how to add.`);
}
