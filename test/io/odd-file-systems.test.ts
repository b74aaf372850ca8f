import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { context, rejection, scratch } from '../fixtures/contexts.js';
import { numbered, rotate, textOf } from './rotator.js';

interface Quirks {
  inode?(real: bigint): bigint;
  beforeOpen?(path: string): void;
  beforeRename?(to: string): void;
  synced?(path: string): void;
}

const system = vi.hoisted(() => ({ quirks: {} as Quirks }));
vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>();
  const renumbered =
    (look: (...args: never[]) => fs.Stats | fs.BigIntStats | undefined) =>
    (...args: never[]) => {
      const stats = look(...args);
      const ino = stats?.isFile() ? system.quirks.inode?.(BigInt(stats.ino)) : undefined;
      if (stats && ino !== undefined) stats.ino = typeof stats.ino === 'bigint' ? ino : Number(ino);
      return stats;
    };
  const openSync: typeof fs.openSync = (path, ...rest) => {
    system.quirks.beforeOpen?.(String(path));
    return real.openSync(path, ...rest);
  };
  const renameSync: typeof fs.renameSync = (from, to) => {
    system.quirks.beforeRename?.(String(to));
    real.renameSync(from, to);
  };
  const [statSync, fstatSync] = [renumbered(real.statSync), renumbered(real.fstatSync)];
  return { ...real, default: real, statSync, fstatSync, openSync, renameSync };
});
vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof fs.promises>();
  const open: typeof real.open = async (path, ...rest) => {
    const handle = await real.open(path, ...rest);
    const sync = handle.sync.bind(handle);
    return Object.assign(handle, { sync: () => sync().then(() => system.quirks.synced?.(String(path))) });
  };
  return { ...real, open };
});
vi.mock('node:timers/promises', async (original) => ({ ...(await original<object>()), setTimeout: async () => {} }));

afterEach(() => {
  system.quirks = {};
});

const sc = context('inline');
const OLD = numbered(0, 5000);

function logOf(lines: string[]): string {
  const log = join(scratch(), 'a.log');
  fs.writeFileSync(log, textOf(lines));
  return log;
}

test('inodes that differ only beyond the precision of a number are told apart', async () => {
  const inodes: bigint[] = [];
  system.quirks.inode = (real) =>
    2n ** 63n + BigInt(inodes.includes(real) ? inodes.indexOf(real) : inodes.push(real) - 1);
  const log = logOf(OLD);
  fs.utimesSync(log, 1, 1);
  const rdd = sc.textFile(log);
  await rdd.count();
  // Only the inode can tell: the samples of the two are the same.
  rotate(log, 'rename', textOf([...OLD.with(700, OLD[0]), 'more']));
  expect((await rdd.collect()).join()).toBe(OLD.join());
});

let counter = 0n;

test.for<[string, Quirks['inode']]>([
  ['all zero', () => 0n],
  ['new at each look', () => ++counter],
])('where inodes are %s, a file is read, and its successor is not', async ([, inode]) => {
  system.quirks.inode = inode;
  const log = logOf(OLD);
  const rdd = sc.textFile(log);
  expect(await rdd.count()).toBe(OLD.length);
  rotate(log, 'compress', textOf(numbered(1, 6000)));
  await expect(rdd.count()).rejects.toThrow('since it was listed');
});

test.for([
  ['rename', 'a.log'],
  ['rename', 'a.log.1'],
  ['copytruncate', 'a.log'],
  ['copytruncate', 'a.log.1'],
] as const)('a %s just before the listing reaches %s doubles no file and drops none', async ([way, name]) => {
  const log = logOf(['first']);
  rotate(log, way, 'second\n');
  system.quirks.beforeOpen = (path) => {
    if (!path.endsWith(name)) return;
    system.quirks = {};
    rotate(log, way, 'third\n');
  };
  expect(await sc.textFile(dirname(log)).collect()).toEqual(['third', 'second', 'first']);
});

test('a listing waits for a copy that is under way', async () => {
  const log = logOf(['first']);
  let opened = 0;
  system.quirks.beforeOpen = (path) => {
    if (path !== log || opened > 8) return;
    if (++opened > 4) fs.truncateSync(log);
    else fs.copyFileSync(log, `${log}.1`);
  };
  fs.copyFileSync(log, `${log}.1`);
  expect(await sc.textFile(dirname(log)).collect()).toEqual(['first']);
});

test('a save syncs its parts and their directory before the rename, and the parents after it', async () => {
  const parent = join(scratch(), 'new');
  const out = join(parent, 'out');
  const steps: string[] = [];
  system.quirks.synced = (path) => void steps.push(path.replace(/.*\.kindling-[^/]*/, 'staging'));
  system.quirks.beforeRename = (to) => void (to === out && steps.push('rename'));
  await sc.range(0, 2, 1, 2).saveAsTextFile(out);
  expect(steps.splice(0, 3).sort()).toEqual(['staging/_SUCCESS', 'staging/part-00000', 'staging/part-00001']);
  expect(steps.splice(0)).toEqual(['staging', 'rename', parent, dirname(parent)]);
  await sc.range(0, 2).localCheckpoint().count();
  expect(steps).toEqual([]);
});

function refuse(code: string): never {
  throw Object.assign(new Error(`${code}: not now`), { code, syscall: 'rename' });
}

test('a rename that is refused for a while is tried again, for a part and for the output', async () => {
  const out = join(scratch(), 'out');
  let tries = 0;
  system.quirks.beforeRename = () => void (++tries % 4 && refuse(['EPERM', 'EBUSY', 'EACCES'][(tries % 4) - 1]));
  await sc.parallelize(['a'], 1).saveAsTextFile(out);
  expect([tries, fs.readFileSync(join(out, 'part-00000'), 'utf8')]).toEqual([8, 'a\n']);
});

test('output that cannot be renamed is kept and named, and outlasts its context', async () => {
  const own = context('inline');
  const out = join(scratch(), 'out');
  system.quirks.beforeRename = (to) => void (to === out && refuse('EPERM'));
  const { message } = await rejection(own.parallelize(['a'], 1).saveAsTextFile(out));
  expect(fs.readdirSync(own.engine.temp.path)).toEqual([]);
  await own.stop();
  const [, kept] = /kept in (.*)\. Rename/.exec(message) ?? [];
  expect([await sc.textFile(kept).collect(), fs.existsSync(join(kept, '_SUCCESS'))]).toEqual([['a'], true]);
});
