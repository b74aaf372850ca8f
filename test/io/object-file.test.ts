import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { driverClasses } from '../../engine/closure/classes.js';
import { readObjectFile } from '../../engine/io/object-file.js';
import { Decoder } from '../../engine/values/codec/decoder.js';
import * as tags from '../../engine/values/codec/tags.js';
import { context, scratch, watch } from '../fixtures/contexts.js';
import { everyKind, Point, Stack } from '../fixtures/values.js';

const sc = context('inline');
/** Released files look like this one, so it must never be written anew. */
const VERSION_1 = fileURLToPath(new URL('../fixtures/object-files/version-1', import.meta.url));
const original = readFileSync(join(VERSION_1, 'part-00000'));
const path = join(scratch(), 'part-00000');

function open(bytes: Uint8Array): unknown[] {
  writeFileSync(path, bytes);
  return [...readObjectFile({ path, size: bytes.length }, new Decoder(driverClasses))];
}

test('a file of format version 1 opens, with every kind of value', async () => {
  const values = await sc.objectFile(VERSION_1, 1, [Point, Stack]).collect();
  deepStrictEqual(values, everyKind());
  expect(values.filter((value) => value instanceof Map)[1].get(['a', 1])).toBe(2);
});

test('docs/formats.md gives every tag its number', () => {
  const page = readFileSync(new URL('../../docs/formats.md', import.meta.url), 'utf8');
  const documented = Array.from(page.matchAll(/^\| (\d+) +\| (\w+) +\|/gm), ([, number, name]) => [
    name,
    Number(number),
  ]);
  const numbers = Object.entries(tags).filter(([, value]) => typeof value === 'number');
  expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(numbers));
});

test('what is saved comes back in the same partitions, over many frames too', async () => {
  const out = join(scratch(), 'out');
  const rdd = sc.parallelize([...everyKind(), ...Array.from('abcd', (letter) => letter.repeat(100_000))], 3);
  await rdd.saveAsObjectFile(out);
  deepStrictEqual(await sc.objectFile(out).glom().collect(), await rdd.glom().collect());
});

const places = [...Array(24).keys(), 500, ...Array.from({ length: 10 }, (_, i) => original.length - 1 - i)];

test('a file that is cut off anywhere is refused', () => {
  for (const length of places) expect(() => open(original.subarray(0, length))).toThrow(/part-00000.* is cut off/);
});

test('a file with a changed byte, or with bytes after its end, is refused', () => {
  for (const at of places) {
    const changed = original.map((byte, i) => (i === at ? byte ^ 4 : byte));
    expect(() => open(changed)).toThrow(/part-00000 (is damaged|is cut off|is not a Kindling|has format version)/);
  }
  expect(() => open(Buffer.concat([original, original]))).toThrow('is damaged');
});

test('any damage gives records or a KindlingError, in little time and memory', () => {
  const program = fileURLToPath(new URL('./damage-object-files.ts', import.meta.url));
  const words = ['--max-old-space-size=200', '--import', 'tsx', program, path, String(fc.readConfigureGlobal().seed)];
  const outcomes = JSON.parse(execFileSync(process.execPath, words, { timeout: 50_000, encoding: 'utf8' }));
  expect(Math.min(outcomes.read, outcomes.refused, outcomes.refusedByDecoder)).toBeGreaterThan(0);
});

test('a foreign file and a newer format each get their own message', async () => {
  writeFileSync(path, 'only some lines of text\n');
  await expect(sc.objectFile(path).count()).rejects.toThrow(/is not a Kindling object file.*use textFile/);
  writeFileSync(path, original.with(8, 2));
  await expect(sc.objectFile(path).count()).rejects.toThrow(/format version 2.*Upgrade/);
});

test('a checkpoint replaces the lineage, keeps the partitioner, and is an object file', async () => {
  sc.setCheckpointDir(scratch());
  const calls = sc.accumulator(0);
  const rdd = sc
    .parallelize([1, 2, 3], 2)
    .keyBy(Number)
    .partitionBy(2)
    .mapValues((n) => new Point(n, calls.add(1)))
    .checkpoint();
  const records = await rdd.collect();
  calls.setValue(0);
  expect(await watch(sc, () => rdd.groupByKey().count())).toMatchObject({ result: 3, stages: 1, skipped: 0 });
  expect(await rdd.collect()).toStrictEqual(records);
  expect(await sc.objectFile(rdd.getCheckpointFile() ?? '').collect()).toStrictEqual(records);
  expect([calls.value, rdd.toDebugString().split('\n').length]).toEqual([0, 1]);
});

test('a checkpoint needs a directory, and a local one does not', async () => {
  const fresh = context('inline');
  expect(() => fresh.range(0, 3).checkpoint()).toThrow('Call sc.setCheckpointDir first');
  const calls = fresh.accumulator(0);
  const rdd = fresh.range(0, 3).filter(() => calls.add(1) ?? true);
  await rdd.localCheckpoint().count();
  expect([await rdd.unpersist().collect(), calls.value]).toEqual([[0, 1, 2], 3]);
});

test("an action is not cancelled with another action that was writing its RDD's checkpoint", async () => {
  sc.setCheckpointDir(scratch());
  const rdd = sc.range(0, 40, 1, 20).checkpoint();
  const controller = new AbortController();
  let ended = 0;
  const cancelAfterBoth = ({ type }: { type: string }): void => {
    if (type === 'jobEnd' && ++ended === 2) setImmediate(() => controller.abort());
  };
  sc.engine.listeners.add(cancelAfterBoth);
  const outcomes = await Promise.allSettled([rdd.withSignal(controller.signal).first(), rdd.first()]);
  expect([...outcomes.map(({ status }) => status), rdd.isCheckpointed()]).toEqual(['rejected', 'fulfilled', true]);
});
