import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { KindlingError, type RDD, TaskContext } from '../../engine/index.js';
import { context, rejection, scratch } from '../fixtures/contexts.js';
import { numbered, rotate, textOf, WAYS } from './rotator.js';

const sc = context('inline');
const compiling = context('inline', { 'kindling.compile.minSize': '1' });
/** Too long to be sampled whole, and to be read in one chunk. */
const OLD = numbered(0, 10_000);
/** It begins as the old one does, and is longer. */
const NEW = [...OLD.slice(0, 1000), ...numbered(50_000, 11_000)];

function logOf(content: string | Buffer): string {
  const log = join(scratch(), 'a.log');
  fs.writeFileSync(log, content);
  return log;
}

async function objects(lines: string[]): Promise<Buffer> {
  const out = join(scratch(), 'out');
  await sc.parallelize(lines, 1).saveAsObjectFile(out);
  return fs.readFileSync(join(out, 'part-00000'));
}

const lines = (text: unknown): string[] => String(text).trimEnd().split('\n');

type Reader = [read: (path: string) => RDD<string>, store?: (lines: string[]) => Buffer | Promise<Buffer>];

const READERS: Record<string, Reader> = {
  textFile: [(path) => sc.textFile(path, 3)],
  'a compiled textFile': [(path) => compiling.textFile(path).map((line) => line.trim())],
  'textFile of gzip': [(path) => sc.textFile(path), (all) => gzipSync(textOf(all))],
  wholeTextFiles: [(path) => sc.wholeTextFiles(path).values().flatMap(lines)],
  binaryFiles: [(path) => sc.binaryFiles(path).values().flatMap(lines)],
  binaryRecords: [(path) => sc.binaryRecords(path, 16).flatMap(lines)],
  objectFile: [(path) => sc.objectFile<string>(path), objects],
};

describe.for(Object.keys(READERS))('%s', (reader) => {
  const [read, store = textOf] = READERS[reader];
  const listed = async (): Promise<[string, RDD<string>]> => {
    const log = logOf(await store(OLD));
    const rdd = read(log);
    rdd.getNumPartitions();
    return [log, rdd];
  };

  test('reads the listed bytes of a file that grows and is renamed twice', async () => {
    const [log, rdd] = await listed();
    fs.appendFileSync(log, await store(['later']));
    for (let i = 0; i < 3; i++) {
      expect((await rdd.collect()).join()).toBe(OLD.join());
      rotate(log, 'rename', 'new\n');
    }
  });

  test.for(['copytruncate', 'compress'] as const)('fails after %s, though the new log is longer', async (way) => {
    const [log, rdd] = await listed();
    rotate(log, way);
    fs.appendFileSync(log, await store(NEW));
    await expect(rdd.collect()).rejects.toThrow(/Cannot read .*a\.log: .* since it was listed.*rotat/);
  });
});

test('a writer that keeps its place after copytruncate leaves a hole, which is not read as the log', async () => {
  const log = logOf('');
  const writer = fs.openSync(log, 'w');
  for (let i = 0; i < 2; i++) {
    fs.writeSync(writer, textOf(OLD));
    const rdd = sc.binaryFiles(log);
    await rdd.count();
    rotate(log, 'copytruncate');
    fs.writeSync(writer, 'after\n');
    await expect(rdd.count()).rejects.toThrow('its bytes have changed');
  }
  fs.closeSync(writer);
});

test.for(WAYS)('%s in the middle of a task lets no line of the new log through', async (way) => {
  const log = logOf(textOf(OLD));
  const seen: string[] = [];
  Object.assign(globalThis, {
    onLine(line: string): void {
      if (seen.push(line) === 10) rotate(log, way, textOf(NEW));
    },
  });
  const job = sc.textFile(log, 1).foreach((line) => Reflect.get(globalThis, 'onLine')(line));
  if (way === 'copytruncate') await expect(job).rejects.toThrow('copytruncate');
  else expect(await job.then(() => seen.length)).toBe(OLD.length);
  expect(seen.join()).toBe(OLD.slice(0, seen.length).join());
});

test('a change in place at the same size is noticed, and a small file may be touched', async () => {
  const [large, small] = [logOf(textOf(OLD)), logOf('one\n')];
  const [ofLarge, ofSmall] = [sc.textFile(large), sc.textFile(small)];
  await ofLarge.union(ofSmall).count();
  fs.writeFileSync(large, textOf(OLD.with(1500, OLD[0])));
  for (const path of [large, small]) fs.utimesSync(path, 1, 1);
  await expect(ofLarge.count()).rejects.toThrow('modified without growing');
  expect(await ofSmall.collect()).toEqual(['one']);
  fs.writeFileSync(small, 'two\n');
  await expect(ofSmall.count()).rejects.toThrow('its bytes have changed');
});

test('a file behind a link is followed in its own directory, and not beyond it', async () => {
  const [log, link] = [logOf('old\n'), join(scratch(), 'link')];
  fs.symlinkSync(log, link);
  const rdd = sc.textFile(link);
  await rdd.count();
  fs.renameSync(log, `${log}.1`);
  expect(await rdd.collect()).toEqual(['old']);
  fs.renameSync(`${log}.1`, join(scratch(), 'archived'));
  await expect(rdd.count()).rejects.toThrow('it has gone since it was listed');
});

test('a file that was empty stays so, even if it goes', async () => {
  const log = logOf('');
  const rdd = sc.wholeTextFiles(log).values();
  await rdd.count();
  fs.appendFileSync(log, 'later\n');
  expect(await rdd.collect()).toEqual(['']);
  fs.rmSync(log);
  expect(await rdd.collect()).toEqual(['']);
});

test.runIf(fs.existsSync('/proc/version'))('a file that claims no size is read to its end', async () => {
  expect(await sc.wholeTextFiles('/proc/version').collect()).toEqual([
    ['/proc/version', fs.readFileSync('/proc/version', 'utf8')],
  ]);
});

test('a line is numbered in the file that it came from', async () => {
  const log = logOf('a\nb\nc\n');
  const positions = sc.textFile(log).map(() => TaskContext.get()?.inputPosition());
  const last = (await positions.collect())[2];
  rotate(log, 'rename', '\n\n\n\n\n\n\n');
  expect(last?.lineNumber()).toBe(3);
  fs.rmSync(`${log}.1`);
  expect(() => last?.lineNumber()).toThrow('another file has taken its name');
});

test('a checkpoint that was replaced is not read', async () => {
  sc.setCheckpointDir(scratch());
  const rdd = sc.parallelize(['mine'], 1).checkpoint();
  await rdd.count();
  fs.writeFileSync(join(rdd.getCheckpointFile() ?? '', 'part-00000'), await objects(['other']));
  expect((await rejection(rdd.collect())).message).toContain('its bytes have changed');
});

const threads = context('local[2]');
const rotator = join(scratch(), 'rotator.cjs');
buildSync({ entryPoints: [join(import.meta.dirname, 'rotator.ts')], format: 'cjs', outfile: rotator });

test.for(WAYS)('while a log is written and rotated by %s, each job is right or says why not', async (way) => {
  const directory = scratch();
  fs.writeFileSync(join(directory, 'a.log'), textOf(numbered(0, 10)));
  const written = new Int32Array(new SharedArrayBuffer(8)).fill(10, 0, 1);
  const run = async (): Promise<void> => {
    const atLeast = Atomics.load(written, 0);
    const rdd = threads.textFile(`${directory}/a.log*`).map((line) => Number(line.slice(5)));
    const numbers = await rdd.collect();
    expect(numbers.length).toBeGreaterThanOrEqual(atLeast);
    expect(numbers.toSorted((a, b) => a - b).findIndex((n, i) => n !== i)).toBe(-1);
    expect((await rdd.collect()).join()).toBe(numbers.join());
  };
  await run();
  let rotating = true;
  const worker = new Worker(rotator, { workerData: { directory, way, written }, execArgv: [] });
  const ended = once(worker, 'exit').finally(() => {
    rotating = false;
  });
  while (rotating) {
    await run().catch((error) => {
      if (!(error instanceof KindlingError)) throw error;
      expect(error.message).toMatch(
        /since it was listed|rotation is over|while it was listed|matches no files|cut off/,
      );
    });
  }
  await ended;
  await run();
});
