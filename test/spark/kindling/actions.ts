import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SparkContext } from '../../../engine/index.js';
import { KindlingError } from '../../../engine/values/errors.js';
import type { Action, Pair } from '../program.js';
import { add, append, byText, concat, text, weigh, weighGroup } from '../values.js';
import type { Pairs } from './inputs.js';

const NEED_A_RECORD = ['first', 'min', 'max', 'reduce', 'treeReduce', 'histogram'];

/** The action that ends a program. java/Actions.java does the same on Spark. */
export async function runAction(sc: SparkContext, rdd: Pairs, action: Action): Promise<unknown> {
  const result = fetched(rdd, action) ?? reduced(rdd, action) ?? measured(rdd, action) ?? effect(sc, rdd, action);
  try {
    return await result;
  } catch (error) {
    const refused = NEED_A_RECORD.includes(action.op) && error instanceof KindlingError && /empty/.test(error.message);
    if (refused) return 'refused: empty';
    throw error;
  }
}

const sorted = (items: Iterable<unknown>) => [...items].sort(byText);

function fetched(rdd: Pairs, { op, n = 0, flag = false, seed, keys = [] }: Action): Promise<unknown> | undefined {
  switch (op) {
    case 'collect':
      return rdd.collect();
    case 'collectPartitions':
      return rdd.collectPartitions([rdd.getNumPartitions() - 1, 0]);
    case 'toLocalIterator':
      return drain(rdd.toLocalIterator());
    case 'collectAsMap':
      return rdd.collectAsMap().then(sorted);
    case 'first':
      return rdd.first();
    case 'take':
      return rdd.take(n);
    case 'takeSample':
      return rdd.takeSample(flag, n, seed);
    case 'top':
      return flag ? rdd.top(n, byText) : rdd.values().top(n);
    case 'takeOrdered':
      return flag ? rdd.takeOrdered(n, byText) : rdd.values().takeOrdered(n);
    case 'lookup':
      return rdd.lookup(keys[0]).then(sorted);
  }
}

function reduced(rdd: Pairs, { op, n = 0 }: Action): Promise<unknown> | undefined {
  const values = rdd.values();
  switch (op) {
    case 'min':
      return rdd.min(byText);
    case 'max':
      return rdd.max(byText);
    case 'count':
      return rdd.count();
    case 'isEmpty':
      return rdd.isEmpty();
    case 'reduce':
      return values.reduce(add);
    case 'treeReduce':
      return values.treeReduce(add, n);
    case 'treeAggregate':
      return values.treeAggregate([] as number[], append, concat, n).then(weighGroup);
    case 'fold':
      return values.fold(n, add);
    case 'aggregate':
      return rdd.aggregate(n, (sum, record) => add(sum, weigh(record)), add);
    case 'countByKey':
      return rdd.countByKey().then(sorted);
    case 'countByValue':
      return rdd.countByValue().then(sorted);
    case 'reduceByKeyLocally':
      return rdd.reduceByKeyLocally(add).then(sorted);
    case 'countApproxDistinct':
      return rdd.keys().map(text).countApproxDistinct(0.01);
  }
}

function measured(rdd: Pairs, { op, n = 0, flag, fractions = [] }: Action): Promise<unknown> | undefined {
  const quarters = rdd.mapToDouble(([, value]) => value / 4);
  switch (op) {
    case 'sum':
      return quarters.sum();
    case 'stats':
      return quarters
        .stats()
        .then(async (stats) => [
          ...[stats.count(), stats.sum(), stats.min(), stats.max()],
          ...[await quarters.mean(), await quarters.variance(), await quarters.stdev()],
          ...[await quarters.sampleVariance(), await quarters.sampleStdev()],
        ]);
    case 'histogram':
      return quarters.histogram(n);
    case 'histogram with edges':
      return quarters.histogram(fractions, flag);
  }
}

async function effect(sc: SparkContext, rdd: Pairs, { op }: Action): Promise<unknown> {
  const total = sc.accumulator(0);
  switch (op) {
    case 'foreach':
      await rdd.foreach((record) => total.add(weigh(record)));
      return total.value;
    case 'foreachPartition':
      await rdd.foreachPartition((records) => total.add(weighGroup([...records])));
      return total.value;
    case 'saveAsTextFile':
      return atFreshPath(async (output) => {
        await rdd.map(text).saveAsTextFile(output);
        const linesOf = (name: string) => readFileSync(join(output, name), 'utf8').split('\n').slice(0, -1);
        return readdirSync(output)
          .sort()
          .map((name) => [name, weighGroup(linesOf(name))]);
      });
    case 'saveAsObjectFile':
      return atFreshPath(async (output) => {
        await rdd.saveAsObjectFile(output);
        return weighGroup(await sc.objectFile(output).collect());
      });
    default:
      throw new Error(`Unknown action ${op}`);
  }
}

async function drain(records: AsyncIterable<Pair>): Promise<Pair[]> {
  const all: Pair[] = [];
  for await (const record of records) all.push(record);
  return all;
}

async function atFreshPath<T>(use: (path: string) => Promise<T>): Promise<T> {
  const parent = mkdtempSync(join(tmpdir(), 'kindling-saved-'));
  try {
    return await use(join(parent, 'output'));
  } finally {
    rmSync(parent, { recursive: true, force: true });
  }
}
