// Many small jobs on one context, as a server would run them, with an eye on what they leave behind.
import { strict as assert } from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { SparkContext, StorageLevel } from 'kindling-rdd';
import { printFigure, printRows, readOrder } from '../protocol.js';

const SAMPLES = 100;

const { inputs, scratch, repeats, settings } = readOrder();
const sc = new SparkContext(settings);
const numbers = sc.range(0, 1000).cache();
const lines = readFileSync(inputs[0], 'utf8').trimEnd().split('\n').length;

/** A shuffle, a file, caches in memory and on disk that are never released, and a broadcast. Each checks itself. */
const jobs: ((round: number) => Promise<void>)[] = [
  async (round) => {
    const pairs = numbers.mapToPair((n) => [(n + round) % 10, 1]);
    assert.equal(await pairs.reduceByKey((a, b) => a + b).count(), 10);
  },
  async (round) => {
    const shares = sc.textFile(inputs[0]).map(() => round);
    assert.equal(await shares.sum(), lines * round);
  },
  async (round) => {
    const shifted = numbers.map((n) => n + round).cache();
    assert.equal(await shifted.max(), 999 + round);
  },
  async (round) => {
    const shifted = numbers.map((n) => n + round).persist(StorageLevel.DISK_ONLY);
    assert.equal(await shifted.min(), round);
  },
  async (round) => {
    const wanted = sc.broadcast(new Set([round % 1000]));
    assert.deepEqual(await numbers.filter((n) => wanted.value.has(n)).collect(), [round % 1000]);
  },
];

const gauges: Record<string, () => number> = {
  memory: () => process.memoryUsage.rss() / 1e6,
  handles: () => readdirSync('/dev/fd').length,
  files: () => readdirSync(scratch, { recursive: true }).length,
};

const samples: Record<string, number[]> = { memory: [], handles: [], files: [] };
for (let round = 0; round < repeats; round++) {
  await jobs[round % jobs.length](round);
  if (round % Math.ceil(repeats / SAMPLES) !== 0) continue;
  for (const [name, read] of Object.entries(gauges)) samples[name].push(read());
}
await sc.stop();

// Garbage comes and goes, so peaks are compared: that of the second fifth, when all is warm, and that of the last.
for (const [name, values] of Object.entries(samples)) {
  const fifth = Math.floor(values.length / 5);
  printFigure(`${name}-early`, Math.max(...values.slice(fifth, 2 * fifth)));
  printFigure(`${name}-late`, Math.max(...values.slice(-fifth)));
}
printRows([[repeats]]);
