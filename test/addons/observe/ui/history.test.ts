import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MOST } from '../../../../engine/addons/observe/ui/history/bounds.js';
import { History } from '../../../../engine/addons/observe/ui/history/history.js';
import type { JobDetail } from '../../../../engine/addons/observe/ui/state.js';
import { context } from '../../../fixtures/contexts.js';
import { chain, type MadeTask, runJob } from './events.js';

function historyOf(tasks: MadeTask[]): JobDetail {
  const history = new History('test', 'local[2]');
  runJob(history.listener, 0, tasks);
  return history.job(0) as JobDetail;
}

const spansOf = ({ lanes }: JobDetail) => lanes.flatMap(({ spans }) => spans);
const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b, 0);

it('keeps a job of 10,000 tasks small, with its one slow, skewed task still plain', () => {
  const job = historyOf(
    Array.from({ length: 10_000 }, (_, at) => (at === 7654 ? { records: 9000, ms: 900 } : { records: 3, ms: 2 })),
  );
  const { recordsRead } = job.stages.items[0].measures;
  expect(JSON.stringify(job).length).toBeLessThan(100_000);
  expect(job.totals).toMatchObject({ tasks: 10_000, input: { records: 9999 * 3 + 9000 } });
  expect(recordsRead.peaks.filter((peak) => peak?.[1] !== 3)).toEqual([[7654, 9000]]);
  expect(spansOf(job)).toContainEqual(expect.objectContaining({ partition: 7654, tasks: 1 }));
});

it('accounts for every attempt, however the timeline is merged', () => {
  const task = fc.record({ records: fc.nat(1000), ms: fc.nat(50), retried: fc.boolean() });
  fc.assert(
    fc.property(fc.array(task, { minLength: 1, maxLength: 1500, size: 'max' }), (tasks) => {
      const job = historyOf(tasks);
      const retries = tasks.filter(({ retried }) => retried).length;
      const { total, peaks } = job.stages.items[0].measures.recordsRead;
      expect(spansOf(job).length).toBeLessThanOrEqual(MOST.spans);
      expect(sum(spansOf(job).map((span) => span.tasks))).toBe(tasks.length + retries);
      expect(job.mishaps.items.length + job.mishaps.dropped).toBe(retries);
      expect(total).toBe(sum(tasks.map(({ records }) => records)));
      expect(Math.max(...peaks.map((peak) => peak?.[1] ?? 0))).toBe(Math.max(...tasks.map(({ records }) => records)));
    }),
    { numRuns: 10 },
  );
});

it('keeps the newest of 10,000 jobs, counts the rest, and has exact totals', () => {
  const history = new History('test', 'local[2]');
  for (let job = 0; job < 10_000; job++) runJob(history.listener, job, [{ records: 7, ms: 1 }]);
  const { jobs, totals } = history.overview();
  expect(jobs.items.map(({ id }) => id)).toEqual(Array.from({ length: 200 }, (_, at) => 9800 + at));
  expect(jobs.dropped).toBe(9800);
  expect(totals).toMatchObject({ tasks: 10_000, input: { records: 70_000, bytes: 700_000 } });
  expect(JSON.stringify(history.saved()).length).toBeLessThan(500_000);
});

it('drops finished jobs before one that is still running', () => {
  const history = new History('test', 'local[2]');
  history.listener({ type: 'jobStart', job: 0, label: 'count', plan: chain(0, 1), time: 0 });
  for (let job = 1; job <= 300; job++) runJob(history.listener, job, []);
  expect(history.job(0)?.summary.status).toBe('running');
  expect(history.job(1)).toBeUndefined();
});

it('drops old jobs sooner when their traces are large', () => {
  const history = new History('test', 'local[2]');
  const records = [{ index: 0, text: 'x'.repeat(3_000_000) }];
  const steps = [{ step: 0, computed: 1, count: 1, partitions: [{ partition: 0, count: 1, cached: false, records }] }];
  for (let job = 0; job < 4; job++) {
    const names = { job, label: 'count', plan: chain(job, 1), time: 0 };
    history.listener({ type: 'jobStart', ...names });
    history.listener({ type: 'trace', ...names, trace: { ...names, limit: 1, steps } });
    history.listener({ type: 'jobEnd', ...names, ms: 1, succeeded: true });
  }
  expect(history.overview().jobs).toMatchObject({ items: [{ id: 2 }, { id: 3 }], dropped: 2 });
});

it('keeps the end of a long plan, and says how much is missing', () => {
  const history = new History('test', 'local[2]');
  runJob(history.listener, 0, [], chain(0, 1, 5000));
  const { plan, droppedSteps } = history.job(0) as JobDetail;
  expect([droppedSteps, plan.stages[0].steps.length, plan.stages[0].steps.at(-1)?.id]).toEqual([4800, 200, 4999]);
});

it('follows the cache, skipped stages and a failure of real jobs', async () => {
  const sc = context('inline');
  const history = new History('test', 'inline');
  sc.addListener(history.listener);
  const pairs = sc.range(0, 90, 1, 3).mapToPair((n) => [n % 5, n]);
  const sums = pairs.reduceByKey((a, b) => a + b, 2);
  pairs.setName('pairs').cache();
  await sums.collect();
  await sums.collect();
  await pairs.count();
  expect(history.overview().cache.items).toMatchObject([{ name: 'pairs', stored: 3, records: 90, hits: 3, disk: 0 }]);
  expect(history.job(0)?.totals).toMatchObject({ tasks: 5, shuffleWrite: { records: 15 }, output: { records: 5 } });
  expect(history.job(1)?.skipped).toEqual([history.job(0)?.plan.stages[0].id]);

  pairs.unpersist();
  await expect(pairs.map(() => JSON.parse('{')).count()).rejects.toThrow();
  expect(history.overview()).toMatchObject({ failedJobs: 1, cache: { items: [{ stored: 0, memory: 0 }] } });
  expect(history.job(3)).toMatchObject({ summary: { status: 'failed' }, error: expect.stringContaining('JSON') });
});
