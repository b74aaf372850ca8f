import { spawnSync } from 'node:child_process';
import { getEventListeners } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { collectGarbage } from '../../../engine/core/scheduler/garbage.js';
import { JobCancelledError, type SparkContext } from '../../../engine/index.js';
import { context, rejection, scratch, watch } from '../../fixtures/contexts.js';

const sc = context('local[2]');
const until = (path: string) => vi.waitUntil(() => existsSync(path), { timeout: 50_000, interval: 5 });

/** An RDD whose tasks never end, and a way to wait until one is in its loop. */
function endless(owner: SparkContext, partitions: number) {
  const flag = join(scratch(), 'started');
  const rdd = owner.range(0, partitions, 1, partitions).map((): number => {
    writeFileSync(flag, '');
    for (;;);
  });
  return { rdd, started: () => until(flag) };
}

test('a signal stops an endless loop in an earlier stage, and leaves other jobs alone', async () => {
  const { rdd, started } = endless(sc, 1);
  const controller = new AbortController();
  const cancelled = rejection(rdd.withSignal(controller.signal).distinct().count());
  await started();
  expect(await sc.range(0, 10).sum()).toBe(45);
  controller.abort('enough');
  expect(await cancelled).toBeInstanceOf(JobCancelledError);
  expect(await cancelled).toMatchObject({ name: 'AbortError', cause: 'enough' });
});

test('cancelAllJobs stops running and waiting jobs, leaves no output, and keeps caches', async () => {
  const kept = sc.range(0, 4).map(Math.random).cache();
  const before = await kept.collect();
  const { rdd, started } = endless(sc, 5);
  const parent = scratch();
  const jobs = [rdd.saveAsTextFile(join(parent, 'out')), rdd.first(), kept.count()].map(rejection);
  await started();
  sc.cancelAllJobs();
  for (const error of await Promise.all(jobs)) expect(error.message).toContain('cancelled by cancelAllJobs');
  expect([readdirSync(parent), await kept.collect()]).toEqual([[], before]);
});

test("one task's failure stops the job's other tasks", async () => {
  const { rdd } = endless(sc, 1);
  await expect(rdd.union(sc.parallelize(['{'], 1).map(JSON.parse)).count()).rejects.toThrow('JSON');
  expect(await sc.range(0, 10).count()).toBe(10);
});

test('stop cancels an endless loop', async () => {
  const doomed = context('local');
  const { rdd, started } = endless(doomed, 1);
  const cancelled = rejection(rdd.count());
  await started();
  await doomed.stop();
  expect((await cancelled).message).toContain('the SparkContext was stopped');
});

test('a job takes over a shuffle from one that is cancelled, and counts it once', async () => {
  const inline = context('inline');
  const seen = inline.accumulator(0);
  const shared = inline
    .range(0, 20, 1, 20)
    .filter(() => seen.add(1) ?? true)
    .repartition(2);
  const controller = new AbortController();
  inline.engine.listeners.add(() => seen.value === 5 && controller.abort());
  const [first, second] = [rejection(shared.withSignal(controller.signal).count()), shared.sum()];
  expect([(await first).name, await second, seen.value]).toEqual(['AbortError', 190, 20]);
});

test('a signal that is aborted already runs no task', async () => {
  const { result, tasks } = await watch(sc, () => rejection(sc.range(0, 9).withSignal(AbortSignal.abort()).count()));
  expect([result.name, tasks]).toEqual(['AbortError', 0]);
});

test('a timeout fires beside another signal, though nothing else holds it', async () => {
  const { signal } = new AbortController();
  const cancelled = rejection(endless(sc, 1).rdd.withSignal(signal).withSignal(AbortSignal.timeout(200)).count());
  setImmediate(collectGarbage);
  expect((await cancelled).cause).toMatchObject({ name: 'TimeoutError' });
});

test('any number of actions share one listener on a signal', async () => {
  const controller = new AbortController();
  const jobs = Array.from({ length: 20 }, () => rejection(sc.range(0, 9).withSignal(controller.signal).count()));
  expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1);
  controller.abort();
  expect(new Set((await Promise.all(jobs)).map(({ name }) => name))).toEqual(new Set(['AbortError']));
});

test.for([
  ['a thread', sc],
  ['the driver', context('inline')],
] as const)('cancelling ends a piped program of %s, though it ignores being asked', async ([, owner]) => {
  const flag = join(scratch(), 'pid');
  const script = `trap '' TERM; echo $$ > "$0.new"; mv "$0.new" "$0"; exec sleep 600`;
  const job = owner.range(0, 1, 1, 1).pipe(['sh', '-c', script, flag]).countAsync();
  await until(flag);
  job.cancel();
  expect(await rejection(job)).toBeInstanceOf(JobCancelledError);
  // A program whose thread has gone stays in the table, as a zombie, until this process ends.
  const state = () => spawnSync('ps', ['-o', 'stat=', '-p', readFileSync(flag, 'utf8').trim()]).stdout.toString();
  await vi.waitFor(() => expect(state()).toMatch(/^\s*(Z|$)/), { timeout: 20_000 });
});
