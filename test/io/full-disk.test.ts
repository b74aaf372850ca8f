import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { context, filesBelow, localDirectory, scratch } from '../fixtures/contexts.js';

/** While `full` is set, bytes for open files go to /dev/full, so the error is the system's own. */
const disk = vi.hoisted(() => ({ full: false }));
vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  const writeFileSync: typeof fs.writeFileSync = (file, ...rest) =>
    real.writeFileSync(disk.full && typeof file === 'number' ? '/dev/full' : file, ...rest);
  return { ...real, default: real, writeFileSync };
});

test.runIf(fs.existsSync('/dev/full'))('a full disk is a clear error, and leaves no files behind', async () => {
  const sc = context('inline', { 'kindling.memory': '1' });
  const parent = scratch();
  const rdd = sc.range(0, 100);
  disk.full = true;
  await expect(rdd.distinct().count()).rejects.toThrow(/the disk is full.*spark\.local\.dir/);
  await expect(rdd.saveAsTextFile(join(parent, 'out'))).rejects.toThrow(`Cannot write to ${parent}: the disk is full`);
  expect([...fs.readdirSync(parent), ...filesBelow(localDirectory(sc))]).toEqual([]);
  disk.full = false;
  expect(await rdd.distinct().count()).toBe(100);
});
