import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import fc from 'fast-check';
import { SparkContext } from 'kindling-rdd';
import { afterAll, expect, test } from 'vitest';
import { sorts } from './orders.js';

const RUNS = Number(process.env.RUNS ?? 16);
const directory = mkdtempSync(join(tmpdir(), 'sorting-'));
const path = join(directory, 'input.log');
afterAll(() => rmSync(directory, { recursive: true }));

const SETTINGS = { master: 'inline', 'spark.log.level': 'ERROR', 'kindling.compile.minSize': 0 };

function watched(settings) {
  const sc = new SparkContext({ ...SETTINGS, ...settings });
  const seen = { sc, summaries: [], metrics: [] };
  sc.engine.listeners.add(({ specialisations = [], metrics }) => {
    seen.summaries.push(...specialisations.map(({ summary }) => summary));
    // No bytes, since each run declares its classes anew, under tokens of other lengths.
    if (metrics) seen.metrics.push(Object.values(metrics).map((amount) => amount?.records));
  });
  return seen;
}

async function outcome({ sc, metrics }, job, saved) {
  const seen = sc.accumulator(0);
  const rdd = job(sc.textFile(path, 2), seen);
  const output = join(directory, 'output');
  try {
    if (saved) await rdd.saveAsTextFile(output);
    const records = saved
      ? readdirSync(output).map((name) => readFileSync(join(output, name), 'latin1'))
      : inspect(await rdd.glom().collect(), { depth: null, maxArrayLength: null });
    return { records, seen: seen.value, metrics: [...metrics] };
  } catch (error) {
    return { error: error.message.replace(/ of stage \d+/, ''), cause: error.cause?.name };
  } finally {
    metrics.length = 0;
    rmSync(output, { recursive: true, force: true });
  }
}

test.each([
  ['ample memory', '64m', RUNS],
  ['a budget so small that sorts spill', '32k', Math.ceil(RUNS / 4)],
])(
  'a sort gives the same partitions, order, metrics and errors with the compiler on and off, with %s',
  async (_, memory, numRuns) => {
    const on = watched({ 'kindling.memory': memory });
    const off = watched({ 'kindling.memory': memory, 'kindling.compile': false });
    await fc.assert(
      fc.asyncProperty(sorts, async ({ source, input, saved }) => {
        writeFileSync(path, input);
        const job = runInThisContext(`'use strict'; (lines, seen) => { ${source} }`, join(directory, 'job.mjs'));
        expect(await outcome(on, job, saved), source).toEqual(await outcome(off, job, saved));
      }),
      { numRuns, endOnFailure: true },
    );
    await Promise.all([on.sc.stop(), off.sc.stop()]);

    // Agreement would mean nothing if the compiler had always declined, or never.
    const count = (pattern) => on.summaries.filter((summary) => pattern.test(summary)).length;
    expect(count(/^specialised the order/)).toBeGreaterThan(numRuns / 4);
    expect(count(/not the order/)).toBeGreaterThan(0);
    expect(count(/^[^;]*the writing of text/)).toBeGreaterThan(0);
    expect(off.summaries.filter((summary) => !summary.startsWith('specialised nothing'))).toEqual([]);
  },
  600_000,
);

const cmp = (p, q) => (p < q ? -1 : p > q ? 1 : 0);
const RANKS = { a: 2, b: 1 };

test.each([
  [true, (a, b) => a.x - b.x || b.y - a.y],
  [true, (a, b) => cmp(b.s, a.s) || cmp(a.s.toUpperCase(), b.s.toUpperCase())],
  [true, (a, b) => (a.x !== b.x ? (a.x < b.x ? -1 : 1) : b.d.getTime() - a.d.getTime())],
  [true, ({ pair: [p, q] }, { pair: [r, s] }) => p - r || -(q - s)],
  [true, (a, b) => RANKS[a.s] - RANKS[b.s]],
  [true, (a, b) => (a.f === b.f ? 0 : a.f ? -1 : 1)],
  [true, (key) => [key.d, -key.x, key.s]],
  [false, (a, b) => a.s.localeCompare(b.s)],
  [false, (a, b) => (a.x < b.x ? -1 : 1)],
  [false, (a, b) => (a.x - b.x) | 0],
  [false, (a, b) => a.x - b.x + (a.y - b.y)],
])('it is %s that the order %s becomes sort keys', async (isTraced, order) => {
  const { sc, summaries } = watched();
  const keys = [1, 2, 3].map((x) => ({ x, y: x / 2, s: 'aba'[x - 1], f: x > 1, d: new Date(x), pair: [x, x] }));
  const pairs = sc.parallelize(keys, 1).map((key) => [key, 0]);
  await pairs.sortByKey(order).collect();
  await sc.stop();
  expect(summaries.includes('specialised the order of the keys')).toBe(isTraced);
});

const ladder = (a, b) => (a[0] - b[0] !== 0 ? a[0] - b[0] : b[1] - a[1]);

test.each([
  ['infinities, which differ by NaN', (keys) => keys.sortByKey(ladder), 'Infinity'],
  ['a NaN, which ties with every number', (keys) => keys.sortByKey(ladder), 'NaN'],
  ['lines that outgrow the memory', (keys) => keys.sortByKey().map(([, v]) => v + v + v + v + v + v + v + v), '1'],
  ['an accumulator', (keys, seen) => keys.sortByKey().filter(([[x]]) => seen.add(1) ?? x > 2), 'NaN'],
])('a sort that is given up midway leaves no trace, with %s', async (_, sorted, last) => {
  const lines = Array.from({ length: 400 }, (_, i) => `${i < 390 ? (i * 7) % 11 : last},${i},${'v'.repeat(40)}`);
  writeFileSync(path, lines.join('\n'));
  const keyed = (line) => [[+line.split(',')[0], +line.split(',')[1]], line];
  const job = (text, seen) => sorted(text.map(keyed), seen);
  const [on, off] = [true, false].map((compile) => watched({ 'kindling.memory': '256k', 'kindling.compile': compile }));
  const expected = await outcome(off, job, true);
  expect(expected.records.join('').length).toBeGreaterThan(10_000);
  expect(await outcome(on, job, true)).toEqual(expected);
  await Promise.all([on.sc.stop(), off.sc.stop()]);
});
