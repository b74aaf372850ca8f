import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { collectGarbage } from '../../engine/core/scheduler/garbage.js';
import { type RDD, StorageLevel } from '../../engine/index.js';
import { context, filesBelow, localDirectory } from '../fixtures/contexts.js';

const onDisk = () => context('inline', { 'kindling.memory': '1' });

test('a small job touches no disk', async () => {
  const sc = context('inline');
  await sc.range(0, 100).distinct().cache().count();
  expect(readdirSync(localDirectory(sc))).toEqual([]);
});

test('temporary files are private, and go on stop', async () => {
  const sc = onDisk();
  const rdd = sc.range(0, 9).distinct().persist(StorageLevel.DISK_ONLY);
  await rdd.count();
  const files = filesBelow(localDirectory(sc));
  expect([dirname(files[0]), ...files].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600, 0o600]);
  await sc.stop();
  expect(readdirSync(localDirectory(sc))).toEqual([]);
});

test('unpersist removes files at once', async () => {
  const sc = onDisk();
  const rdd = sc.range(0, 9, 1, 3).persist(StorageLevel.DISK_ONLY);
  await rdd.count();
  expect(filesBelow(localDirectory(sc))).toHaveLength(3);
  rdd.unpersist();
  expect(filesBelow(localDirectory(sc))).toEqual([]);
});

test.for<[string, (rdd: RDD<number>) => RDD<number>]>([
  ['shuffle', (rdd) => rdd.distinct()],
  ['sort', (rdd) => rdd.sortBy(Number)],
  ['cache', (rdd) => rdd.persist(StorageLevel.DISK_ONLY)],
  ['local checkpoint', (rdd) => rdd.localCheckpoint()],
])('the files of a %s go when its RDD is unreachable, and those of others stay', async ([, store]) => {
  const sc = onDisk();
  const kept = sc.range(0, 9).repartition(1);
  await kept.count();
  const files = filesBelow(localDirectory(sc));
  await store(sc.range(0, 9, 1, 2)).count();
  const collected = () => collectGarbage() ?? expect(filesBelow(localDirectory(sc))).toEqual(files);
  await vi.waitFor(collected, { timeout: 10_000, interval: 5 });
  expect(await kept.count()).toBe(9);
});

test('a checkpoint lets go of the shuffles before it, even those of a sort', async () => {
  const sc = onDisk();
  sc.setCheckpointDir(localDirectory(onDisk()));
  const rdd = sc.range(0, 9, 1, 2).distinct().keyBy(Number).sortByKey().checkpoint();
  await rdd.count();
  const collected = () => collectGarbage() ?? expect(filesBelow(localDirectory(sc))).toEqual([]);
  await vi.waitFor(collected, { timeout: 10_000, interval: 5 });
  expect(await rdd.join(sc.range(7, 20).keyBy(Number)).keys().collect()).toEqual([7, 8]);
});

test('a new context leaves alone the files of running programs, and any others', async () => {
  const running = onDisk();
  const rdd = running.range(0, 9).distinct();
  await rdd.count();
  const directory = localDirectory(running);
  writeFileSync(join(directory, 'kindling-notes'), '');
  const files = filesBelow(directory);
  await context('inline', { 'spark.local.dir': directory }).stop();
  expect([filesBelow(directory), await rdd.count()]).toEqual([files, 9]);
});
