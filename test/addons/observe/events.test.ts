import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { describePlan } from '../../../engine/addons/observe/explain/describe.js';
import { type EngineEvent, StorageLevel, TaskContext } from '../../../engine/index.js';
import { context, filesBelow, localDirectory, rejection, scratch } from '../../fixtures/contexts.js';
import { heard, lineOf } from './listening.js';

vi.mock(import('../../../engine/addons/observe/explain/describe.js'), { spy: true });

const sc = context('inline', { 'spark.task.maxFailures': 2, 'kindling.compile.minSize': '1k' });
const add = (a: number, b: number): number => a + b;
const sum = (numbers: number[]): number => numbers.reduce(add, 0);

function fileOf(text: string | Buffer, name = 'a.log'): string {
  const path = join(scratch(), name);
  writeFileSync(path, text);
  return path;
}

test('a job tells of itself, its stages and its tasks in order, as plain data', async () => {
  const before = Date.now();
  sc.setJobDescription('daily');
  const letters = sc.parallelize(['a', 'b', 'a'], 2);
  const { all, of } = await heard(sc, () => letters.countByValue()); // the action
  sc.setJobDescription(undefined);
  const round = ['stageStart', 'taskStart', 'taskEnd', 'taskStart', 'taskEnd', 'stageEnd'];
  expect(all.map(({ type }) => type)).toEqual(['jobStart', ...round, ...round, 'jobEnd']);
  expect(structuredClone(all)).toStrictEqual(all);
  expect(JSON.parse(JSON.stringify(all))).toEqual(all);
  const [{ plan, site, description, time }] = of('jobStart');
  expect([site?.file, site?.line, description]).toEqual([
    import.meta.filename,
    lineOf(import.meta, 'the action'),
    'daily',
  ]);
  expect(plan.stages.map(({ id }) => id)).toEqual(of('stageStart').map(({ stage }) => stage));
  expect(Math.abs(time - before)).toBeLessThan(60_000);
  expect(of('taskEnd').map(({ executor }) => executor)).toEqual(Array(4).fill('driver'));
});

test.for([
  ['compiled', 400],
  ['not compiled', 4],
] as const)('the figures of %s tasks add up across a shuffle', async ([kind, lines]) => {
  const path = fileOf(
    Array.from({ length: lines }, (_, i) => (i % 4 ? `k${i % 3} ${i}\n` : '\n'))
      .join('')
      .repeat(3),
  );
  const pairs = sc
    .textFile(path, 2)
    .filter((line) => line !== '')
    .mapToPair((line) => [line.split(' ')[0], 1]);
  const { of } = await heard(sc, () => pairs.reduceByKey(add, 4).collect());
  const [maps, reducers] = [of('taskEnd').slice(0, 2), of('taskEnd').slice(2)];
  expect(maps[0].specialisations.map(({ code }) => code !== undefined)).toEqual([kind === 'compiled']);
  expect(sum(maps.map(({ metrics }) => metrics.input.records))).toBe(3 * lines);
  expect([sum(maps.map(({ metrics }) => metrics.input.bytes)), of('stageStart')[0].inputBytes]).toEqual(
    Array(2).fill(statSync(path).size),
  );
  expect(maps.map(({ metrics }) => metrics.shuffleWrite.records)).toEqual([3, 3]);
  for (const { partition, metrics } of reducers) {
    const sent = (what: 'records' | 'bytes') => sum(maps.map((map) => map.metrics.buckets?.[what][partition] ?? -1));
    expect(metrics.shuffleRead).toEqual({ records: sent('records'), bytes: sent('bytes') });
  }
  expect(sum(reducers.map(({ metrics }) => metrics.output.records))).toBe(3);
});

test('a range counts its numbers, a gzip file its stored bytes, and a part file what is in it', async () => {
  const out = join(scratch(), 'out');
  const packed = gzipSync('a\nb\n');
  const both = sc.range(0, 50, 1, 1).union(sc.textFile(fileOf(packed, 'a.gz')));
  const [numbers, text] = (await heard(sc, () => both.saveAsTextFile(out))).of('taskEnd').map(({ metrics }) => metrics);
  expect([numbers.input.records, text.input]).toEqual([50, { records: 2, bytes: packed.length }]);
  expect(numbers.output).toEqual({ records: 50, bytes: statSync(join(out, 'part-00000')).size });
});

test('the figures of many buckets are added up into few', async () => {
  const { of } = await heard(sc, () => sc.range(0, 1000, 1, 1).keyBy(Number).partitionBy(1000).first());
  expect(of('taskEnd')[0].metrics.buckets).toMatchObject({ width: 4, records: Array(250).fill(4) });
});

test('a cached partition is put, hit, moved to disk and dropped', async () => {
  const small = context('inline', { 'kindling.memory': '20k' });
  const [first, second] = [0, 1].map(() => small.range(0, 1000, 1, 1).persist(StorageLevel.MEMORY_AND_DISK));
  const { all, of } = await heard(small, async () => {
    for (const rdd of [first, first, second]) await rdd.count();
    first.unpersist();
  });
  expect(all.filter(({ type }) => type.startsWith('cache'))).toMatchObject([
    { type: 'cachePut', rdd: first.id(), partition: 0, records: 1000, place: 'memory' },
    { type: 'cacheHit', rdd: first.id() },
    { type: 'cachePut', rdd: second.id() },
    { type: 'cacheEvict', rdd: first.id(), reason: 'memory', toDisk: true },
    { type: 'cacheEvict', rdd: first.id(), reason: 'unpersist', toDisk: false },
  ]);
  expect(of('taskEnd')[1].metrics).toMatchObject({ input: { records: 0 }, cacheRead: { records: 1000 } });
});

test('every attempt ends with one event, and a failed job with its error', async () => {
  const doomed = sc.range(0, 2, 1, 2).map((n) => {
    if (n === 1) throw new Error(`attempt ${TaskContext.get()?.attemptNumber()}`);
    return n;
  });
  const { all, of } = await heard(sc, () => rejection(doomed.count()));
  expect(all.filter(({ type }) => type.startsWith('task') && type !== 'taskStart')).toMatchObject([
    { type: 'taskEnd', partition: 0 },
    { type: 'taskRetry', partition: 1, attempt: 0, reason: 'attempt 0' },
    { type: 'taskFailure', partition: 1, attempt: 1, reason: 'attempt 1' },
  ]);
  expect(of('stageEnd').map(({ succeeded }) => succeeded)).toEqual([false, false]);
  expect(of('jobEnd')).toMatchObject([
    { succeeded: false, error: { name: 'TaskError', message: expect.stringMatching(/^attempt 1/) } },
  ]);
});

test('a lost block is named by the stage that wrote it', async () => {
  const sc = context('inline', { 'kindling.memory': '1' });
  const spread = sc.range(0, 9, 1, 1).keyBy(Number).partitionBy(1);
  const [{ stage }] = (await heard(sc, () => spread.count())).of('stageStart');
  for (const file of filesBelow(localDirectory(sc))) rmSync(file);
  expect((await heard(sc, () => spread.count())).of('blockLost')).toMatchObject([{ stage, partition: 0 }]);
});

test('a running task tells how much it has read, and ends as cancelled with its job', async () => {
  const threaded = context('local');
  const stuck = threaded.textFile(fileOf('a\nb\n'), 1).map((): string => {
    for (;;);
  });
  threaded.addListener(({ type }) => type === 'taskProgress' && threaded.cancelAllJobs());
  const { all } = await heard(threaded, () => rejection(stuck.count()));
  expect(all.filter(({ type }) => type.startsWith('task'))).toMatchObject([
    { type: 'taskStart', executor: 'thread 1', inputBytes: 4 },
    { type: 'taskProgress', bytesRead: 4 },
    { type: 'taskCancel', executor: 'thread 1' },
  ]);
});

test('a listener that throws or rejects is reported once, and harms neither the job nor other listeners', async () => {
  const removers = [() => JSON.parse('{'), () => Promise.reject('late')].map((listener) => sc.addListener(listener));
  const { result, of } = await heard(sc, () => sc.range(0, 3).count());
  for (const remove of removers) remove();
  expect([result, of('jobEnd').length]).toEqual([3, 1]);
  expect(of('warning').map(({ message }) => /listener failed.*(JSON|late)/.exec(message)?.[1])).toEqual([
    'JSON',
    'late',
  ]);
});

test('a listener that is added twice hears each event once, and nothing once it is removed', async () => {
  const ends: EngineEvent[] = [];
  const listener = (event: EngineEvent) => void (event.type === 'jobEnd' && ends.push(event));
  sc.addListener(listener);
  sc.addListener(listener);
  await sc.range(0, 1).count();
  sc.removeListener(listener);
  await sc.range(0, 1).count();
  expect(ends).toHaveLength(1);
  expect(() => sc.addListener('jobEnd' as never)).toThrow('addListener needs a function');
});

test('a plan is described only for a listener that is there to receive it', async () => {
  vi.mocked(describePlan).mockClear();
  await sc.range(0, 3).distinct().count();
  expect(describePlan).toHaveBeenCalledTimes(0);
  await heard(sc, () => sc.range(0, 3).count());
  expect(describePlan).toHaveBeenCalledTimes(1);
});

test.for([
  [{ 'kindling.explain': 'svg' }, 'kindling.explain must be text, mermaid or dot'],
  [{ 'kindling.trace.records': 0 }, 'kindling.trace.records must be a whole number'],
  [{ 'kindling.hints': 'no' }, 'kindling.hints must be true or false'],
  [{ 'spark.ui.enabled': true, 'spark.ui.port': 65536 }, 'spark.ui.port must be a whole number from 0 to 65535'],
  [{ 'kindling.ui.report': 'access.log' }, 'must end in .html'],
  [{ 'kindling.ui.report': 'nowhere/a.html' }, 'there is no directory'],
] as const)('the settings %o are refused', ([settings, message]) => {
  expect(() => context('inline', settings)).toThrow(message);
});
