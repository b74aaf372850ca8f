import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import fc from 'fast-check';
import { SparkContext, StorageLevel } from 'kindling-rdd';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { DirectWriter } from '../../../engine/addons/compile/batches/direct-writer.js';
import { cachedJobs, PRELUDE } from './shapes.js';

const RUNS = Number(process.env.RUNS ?? 12);

function contexts(memory: string) {
  const settings = { master: 'inline', 'spark.log.level': 'ERROR', 'kindling.memory': memory };
  const on = new SparkContext({ ...settings, 'kindling.compile.minSize': 0 });
  const off = new SparkContext({ ...settings, 'kindling.compile': false });
  afterAll(() => Promise.all([on.stop(), off.stop()]));
  return { on, off };
}
const ample = contexts('64m');
const tight = contexts('64k');

/** Numbers each object, so that the print shows which are one and the same. */
function identities(value: unknown, seen = new Map()): unknown {
  if (typeof value !== 'object' || value === null) return 0;
  if (seen.has(value)) return seen.get(value);
  seen.set(value, seen.size + 1);
  return Object.values(value).map((part) => identities(part, seen));
}

async function outcome(sc, act: (seen) => Promise<unknown>) {
  const seen = sc.accumulator(0);
  const counts = [];
  let cachedBytes = 0;
  const listener = ({ type, metrics }) => {
    if (type !== 'taskEnd') return;
    counts.push([metrics.input, metrics.cacheRead.records, metrics.shuffleWrite, metrics.output.records]);
    cachedBytes += metrics.cacheRead.bytes;
  };
  sc.engine.listeners.add(listener);
  try {
    const result = await act(seen);
    const text = inspect(result, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: Infinity });
    return { same: { text, identities: JSON.stringify(identities(result)), seen: seen.value, counts }, cachedBytes };
  } catch (error) {
    return { same: { error: error.message.replace(/ of stage \d+/, '') }, cachedBytes };
  } finally {
    sc.engine.listeners.delete(listener);
  }
}

test('jobs over a cache of any records give the same results, errors and counts with typed batches as without', async () => {
  const tally = { smaller: 0, failed: 0 };
  await fc.assert(
    fc.asyncProperty(cachedJobs, async ({ record, count, level, queries }) => {
      const source = `'use strict'; (sc, level) => { ${PRELUDE}
        const rdd = sc.range(0, ${count}, 1, 1).map((i) => ${record}).persist(level);
        return [rdd, ${[...queries, '.collect()'].map((query) => `(seen) => rdd${query}`)}]; }`;
      const job = runInThisContext(source, import.meta.filename.replace(/\.ts$/, '.job.mjs'));
      const [typed, ...fast] = job(ample.on, StorageLevel[level]);
      const [general, ...slow] = job(ample.off, StorageLevel[level]);
      for (const [i, act] of fast.entries()) {
        const expected = await outcome(ample.off, slow[i]);
        const actual = await outcome(ample.on, act);
        expect(actual.same, source).toEqual(expected.same);
        if (expected.same.error) tally.failed++;
        if (i === queries.length && actual.cachedBytes < 0.8 * expected.cachedBytes) tally.smaller++;
      }
      typed.unpersist();
      general.unpersist();
    }),
    { numRuns: RUNS, endOnFailure: true },
  );
  expect(tally.smaller).toBeGreaterThan(RUNS / 4);
  expect(tally.failed).toBeGreaterThan(0);
  expect(tally.failed).toBeLessThan(RUNS * 1.5);
}, 3_600_000);

test('a function gets every string that it can reach, however it gets there', async () => {
  const ways = [
    '(r) => r.b.a',
    '({ b: { b: [, second] } }) => second',
    '({ a, ...rest }) => rest',
    '(r) => r.both',
    '(r) => r.first()',
    '(r) => (r?.first)()',
    '(r) => r.b.b.join()',
    '(r) => r.a.length',
    `(r) => r['b' + '']`,
    '(r, other = r) => other',
    '(...all) => all',
    'function () { return arguments[0]; }',
    '(r) => { r.a = function () { return this.b; }; return r.a(); }',
  ];
  const source = `(sc) => { ${PRELUDE}
    const rdd = sc.range(0, 6, 1, 1).map((i) => new Point('k' + i, { a: 'x' + i, b: ['p', 'q' + i] })).cache();
    return sc.union([${ways.map((way) => `rdd.map(${way})`)}]).collect(); }`;
  const job = runInThisContext(source, import.meta.filename.replace(/\.ts$/, '.job.mjs'));
  expect(await job(ample.on)).toEqual(await job(ample.off));
});

test('an object that is twice in a record stays one object, among records that hold two', async () => {
  const records = await ample.on
    .range(0, 30, 1, 1)
    .map((n) => Array.from({ length: n + 2 }, () => ({ n })))
    .map((list) => (list.length % 10 === 0 ? list.with(-1, list[0]) : list))
    .cache()
    .collect();
  expect(records.filter((list) => list[0] === list.at(-1)).map(({ length }) => length)).toEqual([10, 20, 30]);
});

test('keys keep their totals while tables are emptied, dictionaries start again and the shape changes', async () => {
  const job = async (sc) => {
    const rdd = sc
      .range(0, 12_000, 1, 1)
      .map((i) => ({ hot: `h${i % 3}`, key: `k${i % 4 ? (i * i) % 3001 : i}`, n: i < 9000 ? i % 4500 : i / 2 }))
      .persist(StorageLevel.MEMORY_AND_DISK);
    const totals = (fn) =>
      rdd
        .map(fn)
        .reduceByKey((a, b) => a + b)
        .collect();
    return JSON.stringify([
      await totals((r) => [r.key, r.n]),
      await totals((r) => [r.n % 2 ? r.hot : r.key, 1]),
      await totals((r) => [r.n, r.hot]),
    ]);
  };
  expect(await job(tight.on)).toBe(await job(tight.off));
});

test('lines go into a cache from their bytes, also where a number outgrows its shape', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'batches-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'input.log');
  const line = (i: number) => `é${i % 9},${i === 300 ? '-0' : i > 600 ? i / 8 : i},${'long '.repeat(i % 40)}`;
  writeFileSync(path, Array.from({ length: 900 }, (_, i) => line(i)).join('\n'));
  const job = (sc) =>
    sc
      .textFile(path, 1)
      .map((text) => {
        const [name, size, rest] = text.split(',');
        return { name, sizes: [Number(size), 1], large: Number(size) > 50, rest, kind: 'line', none: null };
      })
      .cache()
      .collect();
  const direct = vi.spyOn(DirectWriter.prototype, 'end');
  expect(await job(ample.on)).toEqual(await job(ample.off));
  expect(direct.mock.results.filter(({ value }) => value).length).toBeGreaterThan(800);
});

test('a record is taken as it is when added, and no reader can change it', async () => {
  const rdd = ample.on
    .parallelize([0], 1)
    .flatMap(function* () {
      const reused = { n: 0, tags: ['a'] };
      for (; reused.n < 50; reused.n++) yield reused;
    })
    .cache();
  await rdd.filter((r) => r.tags.push('b') + r.n--).count();
  expect(await rdd.collect()).toEqual(Array.from({ length: 50 }, (_, n) => ({ n, tags: ['a'] })));
});

test('an error names the class of a cached instance', async () => {
  class Visit {
    constructor(public n: number) {}
  }
  const visits = ample.on
    .range(0, 9, 1, 1)
    .map((n) => new Visit(n))
    .cache();
  const spoilt = visits.map((visit) => visit.n > 5 && Object.assign(Object.freeze(visit), { n: 0 }));
  await expect(spoilt.count()).rejects.toThrow('#<Visit>');
});

test.each([
  ['a symbol', (r) => Object.assign(r, { [Symbol('s')]: 1 }), /named by a symbol/],
  ['a field that is not enumerable', (r) => Object.defineProperty(r, 'x', { value: 1 }), /not enumerable/],
  ['a proxy', (r) => new Proxy(r, {}), /a Proxy/],
  ['a proxy of an array', (r) => ({ ...r, list: new Proxy(r.list, {}) }), /a Proxy/],
  ['a symbol on an array', (r) => ({ ...r, list: Object.assign(r.list, { [Symbol('s')]: 1 }) }), /named by a symbol/],
  ['a function', (r) => ({ ...r, n: () => 1 }), /a function/],
])('a record with %s is refused even among records of its shape', async (_, spoil, message) => {
  const rdd = ample.on
    .range(0, 50, 1, 1)
    .map((n) => (n === 40 ? spoil({ n, list: [n] }) : { n, list: [n] }))
    .cache();
  await expect(rdd.count()).rejects.toThrow(message);
});
