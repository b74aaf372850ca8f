import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import fc from 'fast-check';
import { SparkContext } from 'kindling-rdd';
import { afterAll, expect, test } from 'vitest';
import { jobs } from './programs.js';
import { statefulJobs } from './stateful-programs.js';

const RUNS = Number(process.env.RUNS ?? 40);
const directory = mkdtempSync(join(tmpdir(), 'equivalence-'));
afterAll(() => rmSync(directory, { recursive: true }));

async function outcome(sc, job, path) {
  const seen = sc.accumulator(0);
  const log = sc.collectionAccumulator();
  const rdd = job(sc, sc.textFile(path, 1), seen, log);
  try {
    // Printed, since each run declares its classes anew, and so that -0 and the order of fields count.
    const records = inspect(await rdd.glom().collect(), { depth: null, maxArrayLength: null, maxStringLength: null });
    return { records, seen: seen.value, log: log.value };
  } catch (error) {
    return { error: error.message.replace(/ of stage \d+/, ''), cause: error.cause?.name };
  }
}

test.each([
  ['ample memory', '64m', RUNS, jobs],
  ['a budget so small that everything spills', '8k', Math.ceil(RUNS / 8), jobs],
  ['captured state that the steps share', '64m', Math.min(RUNS, 150), statefulJobs],
])(
  'results, accumulators and errors are the same with the compiler on and off, with %s',
  async (_, memory, numRuns, programs) => {
    const settings = {
      master: 'inline',
      'spark.log.level': 'ERROR',
      'kindling.memory': memory,
      'kindling.compile.minSize': 0,
    };
    const on = new SparkContext(settings);
    const off = new SparkContext({ ...settings, 'kindling.compile': false });
    const tally = { fitted: 0, written: 0, failed: 0, compiledWhenOff: 0 };
    on.engine.listeners.add(({ specialisations = [] }) => {
      for (const { summary } of specialisations) {
        if (/\((\d{2,}) of/.test(summary)) tally.fitted++;
        if (/^specialised [^;]*shuffle write/.test(summary)) tally.written++;
      }
    });
    off.engine.listeners.add(({ specialisations = [] }) => {
      tally.compiledWhenOff += specialisations.filter(({ code }) => code).length;
    });

    const path = join(directory, 'input.log');
    await fc.assert(
      fc.asyncProperty(programs, async ({ source, input }) => {
        writeFileSync(path, input);
        const job = runInThisContext(
          `'use strict'; (sc, lines, seen, log) => { ${source} }`,
          join(directory, 'job.mjs'),
        );
        const expected = await outcome(off, job, path);
        if (expected.error) tally.failed++;
        expect(await outcome(on, job, path), source).toEqual(expected);
      }),
      {
        numRuns,
        endOnFailure: true,
      },
    );
    await Promise.all([on.stop(), off.stop()]);

    // Agreement would mean nothing if the compiler had declined, or if nothing had thrown.
    expect(tally.fitted).toBeGreaterThan(numRuns / 4);
    expect(tally.written).toBeGreaterThan(numRuns / 10);
    expect(tally.failed).toBeGreaterThan(0);
    expect(tally.failed).toBeLessThan(numRuns * 0.7);
    expect(tally.compiledWhenOff).toBe(0);
  },
  600_000,
);
