import { deepStrictEqual } from 'node:assert';
import { readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { AccumulatorV2, SparkConf, SparkContext, StorageLevel, TaskContext } from '../../../engine/index.js';
import { context, scratch, watch } from '../../fixtures/contexts.js';
import { everyKind } from '../../fixtures/values.js';

const inline = context('inline');
const threads = context('local[2]');

afterEach(() => vi.unstubAllEnvs());

describe('masters and settings', () => {
  test('inline runs tasks on the driver, and local[2] runs two at once on other threads', async () => {
    const thread = () => process.getBuiltinModule('node:worker_threads').threadId;
    expect(await inline.range(0, 2, 1, 2).map(thread).collect()).toEqual([threadId, threadId]);
    const room = scratch();
    const meeting = threads.range(0, 2, 1, 2).map((n) => {
      writeFileSync(join(room, String(n)), '');
      while (readdirSync(room).length < 2);
      return thread();
    });
    expect(new Set([threadId, ...(await meeting.collect())]).size).toBe(3);
  });

  test('local runs tasks in the order of their partitions', async () => {
    const sc = context('local');
    const order = sc.collectionAccumulator<number>();
    await sc.range(0, 9, 1, 9).foreach(() => order.add(TaskContext.getPartitionId()));
    expect(order.value).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
  });

  test('the master is local[*] unless KINDLING_MASTER or, before that, the program names one', async () => {
    vi.stubEnv('KINDLING_MASTER', undefined);
    const usual = new SparkContext();
    vi.stubEnv('KINDLING_MASTER', 'inline');
    const all = [usual, new SparkContext(), new SparkContext(new SparkConf().setMaster('local'))];
    expect(all.map((sc) => sc.master)).toEqual(['local[*]', 'inline', 'local']);
    expect(usual.defaultParallelism).toBe(availableParallelism());
    await Promise.all(all.map((sc) => sc.close()));
  });

  test('options take the keys of conf.set', () => {
    const sc = context('inline', { appName: 'logs', 'spark.default.parallelism': 5 });
    const reduced = sc.parallelize([['a', 1]], 2).reduceByKey(Math.max);
    expect([sc.appName, sc.range(0, 1).getNumPartitions(), reduced.getNumPartitions()]).toEqual(['logs', 5, 5]);
  });

  test.for([
    [{ master: 'local[0]' }, "The master 'local[0]' is not supported"],
    [{ master: 'yarn' }, "The master 'yarn' is not supported"],
    [{ 'kindling.memory': 'lots' }, 'kindling.memory must be a size'],
    [{ 'spark.task.maxFailures': 0 }, 'spark.task.maxFailures must be a whole number'],
    [{ 'spark.log.level': 'LOUD' }, 'The log level must be one of'],
  ] as const)('%o is refused', ([settings, message]) => {
    expect(() => context('inline', settings)).toThrow(message);
  });
});

describe.for([
  ['inline', inline],
  ['threads', threads],
] as const)('values on %s', ([, sc]) => {
  test('every kind of value survives a shuffle, a cache, a broadcast and collect', async () => {
    const stored = sc
      .parallelize(everyKind(), 3)
      .zipWithIndex()
      .groupBy(([, index]) => index);
    const values = stored.sortByKey().map(([, [[value]]]) => value);
    deepStrictEqual(await values.persist(StorageLevel.DISK_ONLY).collect(), everyKind());
    deepStrictEqual(await values.collect(), everyKind());
    const sent = sc.broadcast(everyKind());
    const received = sc.range(0, 1).flatMap(() => sent.value);
    deepStrictEqual(await received.collect(), everyKind());
  });

  test('changing an argument or a result corrupts no cache, shuffle, broadcast or parallelized array', async () => {
    const given: [string, number[]][] = [['a', [1]]];
    const table = sc.broadcast({ list: [1] });
    for (const rdd of [sc.parallelize(given), sc.parallelize(given).cache(), sc.parallelize(given).partitionBy(2)]) {
      await rdd.foreach(([, list]) => list.push(table.value.list.push(2)));
      (await rdd.first())[1].push(3);
      expect(await rdd.collect()).toEqual([['a', [1]]]);
    }
    expect([given, table.value]).toEqual([[['a', [1]]], { list: [1] }]);
  });

  test('each key and each partition gets its own zero value', async () => {
    const zero = { seen: [] as number[] };
    const add = (total: typeof zero, n: number) => (total.seen.push(n) ? total : total);
    const merge = (a: typeof zero, b: typeof zero) => b.seen.reduce(add, a);
    const numbers = sc.range(0, 6, 1, 3);
    const byParity = numbers.keyBy((n) => n % 2).aggregateByKey(zero, add, merge);
    expect(await byParity.values().collect()).toEqual([{ seen: [0, 2, 4] }, { seen: [1, 3, 5] }]);
    expect(await numbers.aggregate(zero, add, merge)).toEqual({ seen: [0, 1, 2, 3, 4, 5] });
    expect([zero, await numbers.fold(100, (a, b) => a + b)]).toEqual([{ seen: [] }, 415]);
  });

  test('an accumulator of your own class collects from every task', async () => {
    class Longest extends AccumulatorV2<string, string> {
      word = '';
      isZero = (): boolean => this.word === '';
      copy = (): Longest => Object.assign(new Longest(), { word: this.word });
      reset(): void {
        this.word = '';
      }
      add(word: string): void {
        if (word.length > this.word.length) this.word = word;
      }
      merge(other: Longest): void {
        if (!other.isZero()) this.add(other.value);
      }
      get value(): string {
        return this.word;
      }
    }
    const longest = sc.register(new Longest());
    await sc.parallelize(['a', 'ccc', 'bb'], 3).foreach((word) => longest.add(word));
    expect(longest.value).toBe('ccc');
  });
});

describe('functions and results', () => {
  const sc = inline;

  test("functions get Spark's arguments and no index", async () => {
    expect(await sc.parallelize(['10', '10', '10'], 1).map(parseInt).collect()).toEqual([10, 10, 10]);
    expect(await sc.parallelize(['[1]']).flatMap(JSON.parse).map(Number).collect()).toEqual([1]);
    expect(await sc.range(0, 3).reduce(Math.max)).toBe(2);
    expect(await sc.range(0, 3).keyBy(Boolean).reduceByKey(Math.max).values().collect()).toEqual([0, 2]);
  });

  test('captured values are read when the action starts, and not after', async () => {
    let factor = 1;
    const scaled = sc.range(1, 3).map((n) => n * factor);
    factor = 10;
    const started = [scaled.collect(), scaled.sum(), scaled.take(5)];
    factor = 100;
    expect(await Promise.all(started)).toEqual([[10, 20], 30, [10, 20]]);
  });

  test('mapPartitions, foreach and foreachPartition may be async, and are awaited', async () => {
    const later = <T>(value: T) => new Promise<T>((resolve) => setImmediate(resolve, value));
    const total = sc.accumulator(0);
    const rdd = sc.range(1, 4, 1, 2).mapPartitions((records) => later([...records]));
    await rdd.foreach(async (n) => total.add(await later(n)));
    await rdd.foreachPartition(async () => total.add(await later(100)));
    expect(total.value).toBe(206);
  });

  test('assigning to a captured variable warns once, and points to accumulators', async () => {
    let total = 0;
    const summing = sc.range(0, 4).map((n) => (total += n));
    const { warnings } = await watch(sc, () => Promise.all([summing.count(), summing.count()]));
    expect([total, warnings]).toEqual([0, [expect.stringMatching(/total.*accumulator/s)]]);
  });

  test('the Maps that actions give find tuple and object keys, on the driver and in a task', async () => {
    const pairs = sc.parallelize([1, 1]).mapToPair((n) => [[{ n }, 'a'], 5]);
    const maps = [
      pairs.countByKey(),
      pairs.keys().countByValue(),
      pairs.collectAsMap(),
      pairs.reduceByKeyLocally(Math.max),
    ];
    const all: Map<unknown, number>[] = await Promise.all(maps);
    const find = (map: Map<unknown, number>) => map.get([{ n: 1 }, 'a']);
    expect(all.map(find)).toEqual([2, 2, 5, 5]);
    const [captured, sent] = [all[0], sc.broadcast(all[2])];
    const inTask = threads.parallelize([all[3]]).flatMap((record) => [captured, sent.value, record].map(find));
    expect(await inTask.collect()).toEqual([2, 5, 5]);
  });

  test('several actions at once share the shuffles that they have in common', async () => {
    const sums = threads
      .range(0, 100, 1, 4)
      .keyBy((n) => n % 10)
      .reduceByKey((a, b) => a + b, 2);
    const sorted = sums.sortByKey(false).values();
    const together = await watch(threads, () => Promise.all([sums.count(), sums.values().sum(), sums.lookup(3)]));
    expect(together).toMatchObject({ result: [10, 4950, [480]], tasks: 4 + 2 + 2 + 1 });
    const [all, first, again] = await Promise.all([sorted.collect(), sorted.first(), sorted.collect()]);
    expect([all[0], first, again]).toEqual([540, 540, all]);
  });
});
