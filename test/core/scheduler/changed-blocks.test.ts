import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StorageLevel } from '../../../engine/index.js';
import { context, filesBelow, localDirectory, scratch, watch } from '../../fixtures/contexts.js';

const ALL = [...Array(24).keys()];
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);

/** Every block is a file, and each partition of `unsteady` comes in another order each time that it is computed. */
function setUp() {
  const sc = context('inline', { 'kindling.memory': '1' });
  const runs = scratch();
  const unsteady = sc.range(0, 24, 1, 2).mapPartitionsWithIndex((index, records) => {
    const turn = readdirSync(runs).filter((name) => name.startsWith(`${index}-`)).length;
    writeFileSync(join(runs, `${index}-${turn}`), '');
    const all = [...records];
    return [...all.slice(turn), ...all.slice(0, turn)];
  });
  const directory = localDirectory(sc);
  const marks = scratch();
  /** Removes the oldest files, once, when the second partition has been read. */
  const losing = (rdd, count = 1) =>
    rdd.mapPartitionsWithIndex((index, records) => {
      const all = [...records];
      if (index !== 1 || readdirSync(marks).length > 0) return all;
      writeFileSync(join(marks, 'done'), '');
      for (const file of filesBelow(directory).slice(0, count)) rmSync(file);
      return all;
    });
  return { sc, unsteady, losing, directory };
}

test.for([
  ['a repartition', (rdd) => rdd.repartition(3)],
  [
    'keys made from positions',
    (rdd) =>
      rdd
        .zipWithUniqueId()
        .map(([n, id]) => [id >> 1, n])
        .partitionBy(3)
        .values(),
  ],
])('%s whose lost block comes back changed drops and doubles nothing', async ([, deal]) => {
  for (const after of [(rdd) => rdd, (rdd) => rdd.keyBy(Number).partitionBy(2).values()]) {
    const { unsteady, losing } = setUp();
    expect(sorted(await after(losing(deal(unsteady))).collect())).toEqual(ALL);
  }
});

test('nor does one whose cached input is lost with it', async () => {
  const { unsteady, losing } = setUp();
  const dealt = unsteady.persist(StorageLevel.DISK_ONLY).repartition(3);
  expect(sorted(await losing(dealt, 2).collect())).toEqual(ALL);
});

test('nor does a save', async () => {
  const { sc, unsteady, losing } = setUp();
  const out = join(scratch(), 'out');
  await losing(unsteady.repartition(3)).saveAsTextFile(out);
  expect(sorted(await sc.textFile(out).map(Number).collect())).toEqual(ALL);
});

test('cached partitions that an earlier action made from the old block are not mixed with new ones', async () => {
  const { unsteady, directory } = setUp();
  const dealt = unsteady.repartition(3).persist(StorageLevel.DISK_ONLY);
  await dealt.first();
  rmSync(filesBelow(directory)[0]);
  expect(sorted(await dealt.collect())).toEqual(ALL);
});

test.for([
  ['foreach', (rdd) => rdd.foreach(() => {})],
  ['take', (rdd) => rdd.take(24)],
  ['an action that adds to an accumulator', (rdd, sum) => rdd.map((n) => sum.add(n)).count()],
])('%s cannot take back what it has done, and says so', async ([, act]) => {
  const { sc, unsteady, losing } = setUp();
  const dealt = losing(unsteady.repartition(3));
  await expect(act(dealt, sc.accumulator(0))).rejects.toThrow('would drop or double records');
  expect(sorted(await dealt.collect())).toEqual(ALL);
});

test('a block that comes back with the same records, in any order, costs only its own task', async () => {
  const { sc, unsteady, losing } = setUp();
  const seen = sc.collectionAccumulator();
  const byValue = losing(unsteady.keyBy(Number).partitionBy(3).values());
  const { tasks } = await watch(sc, () => byValue.foreach((n) => seen.add(n)));
  expect([sorted(seen.value), tasks]).toEqual([ALL, 2 + 3 + 1]);
});
