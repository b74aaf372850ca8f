import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StepLog } from '../../../engine/addons/observe/trace/step-log.js';
import { type JobTrace, type PlanStep, TaskContext } from '../../../engine/index.js';
import { context } from '../../fixtures/contexts.js';
import { build, pipelines } from '../../fixtures/pipelines.js';
import { heard, normalised, printed } from './listening.js';

const sc = context('inline', { 'spark.task.maxFailures': 2 });
const add = (a: number, b: number): number => a + b;

function stepsOf({ plan, steps }: JobTrace) {
  const planned = plan.stages.flatMap((stage) => stage.steps);
  return steps.map((traced) => ({
    ...traced,
    plan: planned[traced.step] as PlanStep,
    records: traced.partitions.flatMap(({ partition, records }) => records.map((record) => ({ ...record, partition }))),
  }));
}

/** Each key that is shown going into a bucket, but not arriving in that partition. */
function lostKeys(trace: JobTrace): string[] {
  const steps = stepsOf(trace);
  return steps.flatMap(({ plan, records, computed }) => {
    const sent =
      plan.kind === 'shuffleRead' && computed === plan.partitions
        ? steps.find(({ step }) => step === plan.inputs[0])?.records
        : [];
    const arrived = new Set(records.map(({ key, partition }) => `${key} in ${partition}`));
    return (sent ?? []).map(({ key, bucket }) => `${key} in ${bucket}`).filter((place) => !arrived.has(place));
  });
}

test('a trace shows each step, the combine, the buckets and what each reducer received', async () => {
  const trace = await sc
    .parallelize(['a b a', 'b c'], 2)
    .flatMap((line) => line.split(' '))
    .mapToPair((word) => [word, 1])
    .reduceByKey(add)
    .trace();
  expect(normalised(String(trace)).replace(/job \d+/, 'job')).toMatchInlineSnapshot(`
    "Trace of job (trace)

    Stage 0
      1. parallelize (HERE): 2 records
           partition 0: 'a b a'
           partition 1: 'b c'
      2. flatMap (HERE): 5 records
           partition 0: 'a'  'b'  'a'
           partition 1: 'b'  'c'
      3. mapToPair (HERE): 5 records
           partition 0: [ 'a', 1 ]  [ 'b', 1 ]  [ 'a', 1 ]
           partition 1: [ 'b', 1 ]  [ 'c', 1 ]
      4. shuffle for reduceByKey (HERE): 5 records combined into 4, placed by HashPartitioner(2)
           partition 0
             to bucket 0: [ 'b', 1 ]
             to bucket 1: [ 'a', 2 ]
           partition 1
             to bucket 0: [ 'b', 1 ]
             to bucket 1: [ 'c', 1 ]

    Stage 1
      5. read shuffle of stage 0: 4 records
           partition 0
             from partition 0: [ 'b', 1 ]
             from partition 1: [ 'b', 1 ]
           partition 1
             from partition 0: [ 'a', 2 ]
             from partition 1: [ 'c', 1 ]
      6. reduceByKey (HERE): 3 records
           partition 0: [ 'b', 2 ]
           partition 1: [ 'a', 2 ]  [ 'c', 1 ]"
  `);
  expect(inspect(trace)).toBe(String(trace));
  expect(structuredClone(trace)).toEqual(JSON.parse(JSON.stringify(trace)));
});

test.for([
  ['in memory', {}, pipelines(30, 12, 5), 12],
  ['while it spills', { 'kindling.memory': '4k' }, pipelines(300, 200, 3), 5],
] as const)(
  'a traced job gives the same answer %s, and its sampled keys can be followed',
  async ([, settings, jobs, numRuns]) => {
    const traced = context('inline', { 'kindling.trace': true, 'kindling.trace.records': 3, ...settings });
    const property = fc.asyncProperty(jobs, async (pipeline) => {
      // Equal instances of this kind have different fields, and so different text.
      fc.pre(pipeline.kind !== 'equals');
      const { rdd, expected, answerOf } = build(traced, pipeline);
      const { result, of } = await heard(traced, () => rdd.collect());
      const [{ trace }] = of('trace');
      expect(answerOf(result)).toBe(expected);
      expect(trace.steps.at(-1)?.count ?? 0).toBe(result.length);
      expect(lostKeys(trace)).toEqual([]);
    });
    expect(await printed(process.stderr, () => fc.assert(property, { numRuns }))).toMatch(
      /^Trace of job \d+ \(collect\)/,
    );
  },
);

test('a large input is cut to a stated sample, whose keys are followed into far partitions', async () => {
  const trace = await sc
    .range(0, 3000, 1, 1)
    .mapToPair((n) => [`key${n}`, n])
    .reduceByKey(add, 70)
    .trace({ records: 2 });
  expect(String(trace)).toContain('partition 0 (first 2 of 3,000): 0  1\n');
  const { records, count, computed } = stepsOf(trace).at(-1) ?? expect.unreachable();
  expect([count, computed, lostKeys(trace)]).toEqual([3000, 70, []]);
  expect(records.filter(({ partition }) => partition >= 8).map(({ text }) => text)).toEqual([
    "[ 'key0', 0 ]",
    "[ 'key1', 1 ]",
  ]);
});

test('a reducer shows a key from the map task that was shown writing it', async () => {
  const letters = sc.parallelize([...'abba'], 2).mapToPair((letter) => [letter, 1]);
  const received = stepsOf(await letters.reduceByKey(add, 1).trace({ records: 1 }))[3].records;
  expect(received.map(({ key, from }) => `${key} from ${from}`)).toEqual(["'a' from 0", "'b' from 1"]);
});

test('what is kept of 10,000 partitions is bounded, whatever the order in which they end', () => {
  const keptOf = (partitions: number[]) => {
    const log = new StepLog(1, partitions.length);
    const records = [{ index: 0, text: 'hot', fingerprint: 7 }];
    for (const partition of partitions) log.add({ partition, count: 5, records, cached: false }, new Map([[7, [0]]]));
    return log.finish(0);
  };
  const all = Array.from({ length: 10_000 }, (_, partition) => partition);
  expect(keptOf(all)).toMatchObject({ computed: 10_000, count: 50_000, partitions: { length: 40 } });
  expect(keptOf(all.toReversed())).toEqual(keptOf(all));
});

test('a record is shown as it was, on one safe line, and none of its code is run', async () => {
  const odd = () => [
    ['\x1b[2J\u202e\n', new Error('two\nlines')],
    ['x'.repeat(900), 1],
    [`${'x'.repeat(900)}y`, 2],
    [{ a: -0, b: 1 }, { [inspect.custom]: () => 'run' }],
  ];
  const [, { records }] = stepsOf(await sc.range(0, 1, 1, 1).flatMap(odd).trace());
  expect(records[0].text).toBe("[ '\\x1B[2J\\u202e\\n', Error: two lines ]");
  expect([records[1].text.length < 310, records[1].key === records[2].key]).toEqual([true, false]);
  expect(records[3].text).toContain('[Function');
  const changed = sc.parallelize([[1]], 1).map((list) => Object.assign(list, [2]));
  expect(stepsOf(await changed.trace()).map((step) => step.records[0].text)).toEqual(['[ 1 ]', '[ 2 ]']);
});

test('a task that is tried again shows and counts only the attempt that succeeded', async () => {
  const calls = sc.accumulator(0);
  const flaky = sc.range(0, 2, 1, 1).map((n) => {
    const attempt = TaskContext.get()?.attemptNumber();
    calls.add(1);
    if (n === 1 && attempt === 0) throw new Error('once');
    return attempt;
  });
  expect(stepsOf(await flaky.trace())[1].records.map(({ text }) => text)).toEqual(['1', '1']);
  expect(calls.value).toBe(2);
});

test('a trace says what came from a cache, and which stages were skipped', async () => {
  const totals = sc
    .parallelizePairs([['a', 1]], 1)
    .reduceByKey(add)
    .cache();
  await totals.count();
  expect(normalised(String(await totals.union(totals).trace())).replace(/^.*\n\n/, '')).toMatchInlineSnapshot(`
    "Stage 0: skipped, since its shuffle output exists

    Stage 2
      3. read shuffle of stage 0: skipped, since what it leads to is cached
      4. reduceByKey (HERE): 1 record
           partition 0 (from the cache): [ 'a', 1 ]
      5. union, from 4 and 4 (HERE): 2 records
           partition 0: [ 'a', 1 ]  [ 'a', 1 ]"
  `);
});

test('with the UI there to show it, a trace is not printed', async () => {
  const watched = context('inline', { 'kindling.trace': true, 'spark.ui.enabled': true, 'spark.ui.port': 0 });
  const { result: text, of } = await heard(watched, () => printed(process.stderr, () => watched.range(0, 3).count()));
  expect([text, of('trace').length, watched.uiWebUrl]).toEqual(['', 1, expect.stringMatching(/^http:/)]);
});

test.for([[5], [{ limit: 5 }], [{ records: 0 }]])('trace refuses the options %o', async ([options]) => {
  await expect(sc.range(0, 1).trace(options as never)).rejects.toThrow(/^trace/);
});
