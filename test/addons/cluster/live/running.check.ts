import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { HashPartitioner, JobCancelledError, TaskContext, TaskError } from '../../../../engine/index.js';
import { rejection, scratch, watch } from '../../../fixtures/contexts.js';
import { clusterContext, sparkMetrics } from './context.js';

const sc = clusterContext();
const WAIT = { timeout: 90_000, interval: 200 };

const cachedViews = async () => (await sparkMetrics('storage/rdd')).map(({ id }) => id);

function isRunning(pid: number): boolean {
  return existsSync(`/proc/${pid}`) && !/^\d+ \(.*\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
}

/** Installs packages in a project of their own, and gives its `require`. */
function project(files: Record<string, string>) {
  const root = scratch();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, 'node_modules', name)), { recursive: true });
    writeFileSync(join(root, 'node_modules', name), text);
  }
  return { root, load: createRequire(join(root, 'index.js')) };
}

test('tasks run in Node under both executors, and keys land in the partitions that they have locally', async () => {
  expect(
    new Set(
      await sc
        .range(0, 6, 1, 6)
        .map(() => process.ppid)
        .collect(),
    ).size,
  ).toBe(2);
  const parts = await sc
    .range(0, 14)
    .mapToPair((n) => [n, n])
    .partitionBy(new HashPartitioner(7))
    .keys()
    .glom()
    .collect();
  expect(parts).toEqual([0, 1, 2, 3, 4, 5, 6].map((n) => [n, n + 7]));
});

test('a shuffle and a cache are used again, their updates count once, and Spark lets go of them at the end', async () => {
  // Those of earlier tests may go at any moment.
  const earlier = await cachedViews();
  const ownViews = async () => (await cachedViews()).filter((id) => !earlier.includes(id)).length;
  const own = clusterContext();
  const [mapped, reduced] = [own.longAccumulator(), own.longAccumulator()];
  const totals = own
    .range(0, 100, 1, 3)
    .mapToPair((n) => {
      mapped.add(1);
      return [n % 5, n];
    })
    .reduceByKey((a, b) => a + b);
  const kept = totals
    .map(([, total]) => {
      reduced.add(1);
      return total;
    })
    .cache();
  expect(await kept.sum()).toBe(4950);
  const again = await watch(own, () => Promise.all([kept.count(), totals.count(), kept.cartesian(kept).count()]));
  expect([again.result, again.skipped, mapped.value, reduced.value]).toEqual([[5, 5, 25], 1, 100, 5]);
  expect(await ownViews()).toBe(2);
  kept.unpersist();
  await vi.waitFor(async () => expect(await ownViews()).toBe(1), WAIT);
  await own.stop();
  await vi.waitFor(async () => expect(await ownViews()).toBe(0), WAIT);
});

test('Spark holds one copy of each upload, however many shuffles it has cached since', async () => {
  const uploads = async () => {
    const { classpathEntries } = (await sparkMetrics('environment')) as unknown as { classpathEntries: string[][] };
    return classpathEntries.map(([url]) => basename(url)).filter((name) => name.startsWith('kindling_'));
  };
  const before = new Set(await uploads());
  const own = clusterContext();
  for (let round = 0; round < 3; round++) expect(await own.range(0, 4, 1, 1).distinct(1).count()).toBe(4);
  const added = (await uploads()).filter((name) => !before.has(name));
  expect(added.length).toBeGreaterThan(3);
  expect(added).toEqual([...new Set(added)]);
  await own.stop();
});

test("an error has the user's message, class and line, and the context goes on", async () => {
  class Refusal extends Error {}
  const pairs = sc.range(0, 4, 1, 4).mapToPair((n) => {
    if (n === 3) throw new Refusal(`no ${'x'.repeat(5000)}`);
    return [n, n];
  });
  const error = await rejection(pairs.groupByKey().count());
  expect([error instanceof TaskError, error.cause instanceof Refusal]).toEqual([true, true]);
  expect(error.message).toMatch(/^no x{5000}\n {2}thrown at .*running\.check\.ts:\d+/);
  await expect(sc.range(0, 1, 1, 1).foreach(() => process.exit(3))).rejects.toThrow(/thread ended during a task/);
  expect(await sc.range(0, 4).count()).toBe(4);
});

test('a task that fails and is tried again adds to accumulators once', async () => {
  const patient = clusterContext({ 'spark.task.maxFailures': 3 });
  const total = patient.longAccumulator();
  await patient.range(0, 10).foreach((n) => {
    total.add(n);
    if (n === 9 && TaskContext.get()?.attemptNumber() !== 2) throw new Error('not yet');
  });
  expect(total.value).toBe(45);
});

test('what a task prints reaches the driver before its action resolves, and cannot pass for a row', async () => {
  const write = vi.spyOn(process.stdout, 'write').mockImplementation(() => true);
  const result = await sc
    .range(0, 1, 1, 1)
    .map((n) => {
      console.log('hello');
      process.getBuiltinModule('node:fs').writeSync(1, 'report\x010\n');
      return n;
    })
    .collect();
  const printed = write.mock.calls.map(([text]) => text);
  write.mockRestore();
  expect([result, printed]).toEqual([[0], ['hello\n']]);
});

test('a package travels with its dependencies and data, and one with native code is refused before any task', async () => {
  const { root, load } = project({
    'greet/package.json': '{ "name": "greet", "dependencies": { "word": "*" } }',
    'greet/index.js': "module.exports = (name) => require('word')() + name;",
    'word/package.json': '{ "name": "word" }',
    'word/index.js': "module.exports = () => require('fs').readFileSync(__dirname + '/word.txt', 'utf8');",
    'word/word.txt': 'hello ',
    'fast/package.json': '{ "name": "fast" }',
    'fast/index.js': 'module.exports = (n) => n;',
    'fast/build/fast.node': '',
  });
  const [greet, fast] = [load('greet'), load('fast')];
  const greetings = sc.parallelize(['you'], 1).map((name) => greet(name));
  const native = await watch(sc, () =>
    rejection(
      sc
        .range(0, 2)
        .repartition(1)
        .map((n) => fast(n))
        .collect(),
    ),
  );
  expect([native.result.message, native.tasks]).toEqual([
    expect.stringMatching(/package fast, which has native code/),
    0,
  ]);
  expect(await greetings.collect()).toEqual(['hello you']);
  rmSync(join(root, 'node_modules', 'word'), { recursive: true });
  expect(await greetings.collect()).toEqual(['hello you']);
  expect(
    await sc
      .range(0, 1, 1, 1)
      .mapPartitions(async () => [typeof (await import('tldts')).getDomain])
      .collect(),
  ).toEqual(['function']);
});

test('a broadcast and a result that are larger than a message arrive whole', async () => {
  const text = sc.broadcast('é'.repeat(6_000_000));
  const [copy] = await sc
    .range(0, 1, 1, 1)
    .map(() => text.value)
    .collect();
  expect(copy === text.value).toBe(true);
});

test('an iterative job whose lineage doubles each round stays quick to plan', async () => {
  let counts = sc.parallelizePairs([['a', 1]], 1);
  for (let round = 0; round < 9; round++) {
    counts = counts
      .mapToPair((pair) => pair)
      .reduceByKey((a, b) => a + b, 1)
      .union(counts.mapToPair((pair) => pair))
      .reduceByKey((a, b) => a + b, 1);
  }
  expect(await counts.collect()).toEqual([['a', 512]]);
});

test('cancelling frees the executors and ends the scripts, even in an endless function', async () => {
  const room = scratch();
  const action = sc.range(0, 2, 1, 2).foreachAsync(() => {
    writeFileSync(join(room, String(process.pid)), '');
    for (;;);
  });
  await vi.waitFor(() => expect(readdirSync(room)).toHaveLength(2), WAIT);
  action.cancel();
  expect(await rejection(action)).toBeInstanceOf(JobCancelledError);
  expect(await sc.range(0, 4).count()).toBe(4);
  await vi.waitFor(() => expect(readdirSync(room).map(Number).filter(isRunning)).toEqual([]), WAIT);
});

test('an executor without Node gets an error that says so', async () => {
  const without = clusterContext({ 'kindling.executor.node': "/no such/no'de" });
  await expect(without.range(0, 2).count()).rejects.toThrow("An executor cannot find /no such/no'de.");
});

test('killing an executor in the middle of a job changes neither the answer nor the accumulators', async () => {
  const room = scratch();
  const [mapped, reduced] = [sc.longAccumulator(), sc.longAccumulator()];
  const job = sc
    .range(0, 8000, 1, 8)
    .mapToPair((n) => {
      mapped.add(1);
      return [n % 100, n];
    })
    .reduceByKey((a, b) => a + b, 4)
    .mapPartitionsWithIndex(async (index, totals) => {
      const all = [...totals];
      reduced.add(all.length);
      if (index === 2 && readdirSync(room).length === 0) {
        writeFileSync(join(room, String(process.ppid)), '');
        await new Promise((resolve) => setTimeout(resolve, 120_000));
      }
      return all;
    })
    .mapToPair(([key, total]) => [key % 3, total])
    .reduceByKey((a, b) => a + b, 2)
    .values()
    .sum();
  await vi.waitFor(() => expect(readdirSync(room)).toHaveLength(1), WAIT);
  const dead = async () => (await sparkMetrics('allexecutors')).filter(({ isActive }) => !isActive).length;
  const before = await dead();
  process.kill(Number(readdirSync(room)[0]), 'SIGKILL');
  expect([await job, mapped.value, reduced.value]).toEqual([(8000 * 7999) / 2, 8000, 100]);
  expect(await dead()).toBe(before + 1);
  await vi.waitFor(async () => expect(await sparkMetrics('executors')).toHaveLength(3), WAIT);
});
