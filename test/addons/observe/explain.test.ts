import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { PlanStep, RDD } from '../../../engine/index.js';
import { context, rejection, scratch } from '../../fixtures/contexts.js';
import { heard, lineOf, normalised, printed } from './listening.js';

const sc = context('inline', { 'kindling.compile.minSize': '1k' });
const add = (a: number, b: number): number => a + b;
const pairs = (owner = sc) => owner.range(0, 6, 1, 2).mapToPair((n) => [n % 3, n]);

async function stepsOf(action: () => Promise<unknown>): Promise<PlanStep[]> {
  return (await heard(sc, action)).of('jobStart')[0].plan.stages.flatMap(({ steps }) => steps);
}

test('a plan says where and why shuffles cut, and where one is spared', () => {
  const totals = pairs().reduceByKey(add).setName('totals').cache();
  expect(normalised(totals.join(pairs()).keys().explain())).toMatchInlineSnapshot(`
    "Plan: 3 stages, 2 shuffles

    Stage 0: 2 tasks
       1. range  HERE
            2 partitions
       2. mapToPair  HERE
       3. shuffle for reduceByKey  HERE
            why: equal keys must meet in one partition, and the input has no partitioner
            combines the values of each key, then writes 2 buckets by HashPartitioner(2)

    Stage 1: 2 tasks
       4. range  HERE
            2 partitions
       5. mapToPair  HERE
       6. shuffle for join  HERE
            why: equal keys must meet in one partition, and the input has no partitioner
            writes 2 buckets by HashPartitioner(2)

    Stage 2: 2 tasks
       7. read shuffle of stage 0
       8. reduceByKey "totals"  HERE
            partitioned by HashPartitioner(2)
            to be cached in memory
       9. read shuffle of stage 1
      10. join, from 8 and 9  HERE
            partitioned by HashPartitioner(2)
            no shuffle for input 1, since it has this partitioner already
      11. keys  HERE
            drops HashPartitioner(2)"
  `);
});

test('each step has the line of its own call', async () => {
  const rdd = sc
    .parallelize([2, 1]) // source
    .sortBy((n) => n) // sort
    .map(String); // map
  const steps = await stepsOf(() => rdd.count()); // action
  const lines = ['source', 'sort', 'map', 'action'].map((mark) => lineOf(import.meta, mark));
  expect([...new Set(steps.map(({ site }) => site?.line))]).toEqual(lines);
  expect(rdd.explain()).toMatch(new RegExp(`map +test/addons/observe/explain.test.ts:${lines[2]}$`));
});

test('explaining runs nothing, fixes no record, and leaves the plan that a run then has', async () => {
  const records = [{ n: 1 }];
  let factor = 1;
  const rdd = sc
    .parallelize(records, 2)
    .mapToPair(({ n }) => [n * factor, 0])
    .sortByKey()
    .keys();
  const { result: text, all } = await heard(sc, () => [rdd.explain(), rdd.explain()]);
  expect([all, text[1]]).toEqual([[], text[0]]);
  [records[0].n, factor] = [2, 10];
  const { result, of } = await heard(sc, () => rdd.collect());
  expect(result).toEqual([20]);
  expect(text[0].match(/(?<=^Stage )\d+/gm)?.map(Number)).toEqual(of('stageStart').map(({ stage }) => stage));
});

test('after a run, a plan shows what is stored and what that spares', async () => {
  const totals = pairs().reduceByKey(add).cache();
  await totals.first();
  expect(totals.explain()).toMatch(/skipped, since its shuffle output exists.*cached in memory: 1 of 2 partitions$/s);
  await totals.count();
  const steps = await stepsOf(() => totals.keys().collect());
  expect(steps.filter(({ skipped }) => !skipped).map(({ label }) => label)).toEqual(['reduceByKey', 'keys']);
  await totals.unpersist().localCheckpoint().count();
  expect(totals.explain()).toMatch(/^Plan: 1 stage.*read from its checkpoint/s);
});

test('a plan says which steps the compiler is offered, as a run confirms', async () => {
  const job = (lines: number) => {
    const path = join(scratch(), 'a.log');
    writeFileSync(path, 'a b\n'.repeat(lines));
    return sc
      .textFile(path, 1)
      .map((line) => line.length)
      .glom()
      .filter(Boolean);
  };
  expect(job(1).explain()).toContain('Not specialised: map (the splits are under kindling.compile.minSize, 1 KB)');
  expect(job(300).explain()).toMatch(/To be specialised: map .*\n *Not specialised: filter \(only steps straight/);
  const [{ specialisations }] = (await heard(sc, () => job(300).collect())).of('taskEnd');
  expect(specialisations.filter(({ code }) => code).map(({ summary }) => summary)).toEqual([
    expect.stringMatching(/^specialised map/),
  ]);
});

const NAME = 'a"] --> x["<b>`$$y$$` \\N &amp; %%{init}%% fa:fa-car #1;\n\x1b[2J 日本';
const named = (): RDD<unknown> => pairs().setName(NAME.slice(0, 40)).groupByKey().setName(NAME.slice(40));

test('a name stays text in Mermaid', () => {
  const lines = named().explain('mermaid').split('\n');
  const labels = lines.flatMap((line) => /^ +step\d+\["([^"]*)"\]$/.exec(line)?.[1] ?? []);
  expect(labels).toHaveLength(5);
  expect(labels.join().replace(/#\d+;|<br\/>/g, '')).not.toMatch(/[<>`$&%#;\\[\]]|fa:/);
  const decoded = labels.join().replace(/#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)));
  expect(decoded).toContain(NAME.slice(0, 40));
  expect(lines).toContain('  step2 ==>|"HashPartitioner(2)"| step3');
});

test('a name stays text in DOT, and in a terminal', () => {
  const labels = named()
    .explain('dot')
    .split('\n')
    .flatMap((line) => /^ +step\d+ \[label=("(?:[^"\\]|\\.)*")\];$/.exec(line)?.[1] ?? []);
  expect(labels).toHaveLength(5);
  expect(JSON.parse(labels[1])).toContain(NAME.slice(0, 40).replace('&', '&amp;'));
  expect(named().explain()).toContain('#1;\\x0a\\x1b[2J 日本');
});

test('another format is refused', () => {
  expect(() => pairs().explain('toString' as never)).toThrow("must be text, mermaid or dot, but is 'toString'");
});

test('under kindling.explain an action prints the plan that it would run, and runs nothing', async () => {
  const explaining = context('inline', { 'kindling.explain': 'text' });
  const out = join(scratch(), 'out');
  const { result: text, all } = await heard(explaining, () =>
    printed(process.stdout, async () => {
      expect(await rejection(pairs(explaining).sortByKey().take(3))).toMatchObject({ code: 'KINDLING_EXPLAINED' });
      await rejection(pairs(explaining).saveAsTextFile(out));
    }),
  );
  expect([all, existsSync(out)]).toEqual([[], false]);
  expect(normalised(text.slice(0, text.indexOf('Plan of save')))).toMatchInlineSnapshot(`
    "Plan of take at HERE: 2 stages, 1 shuffle

    Stage 0: 2 tasks
      1. range  HERE
           2 partitions
      2. mapToPair  HERE
      3. sortByKey  HERE
           rewritten: each partition keeps only its first 3, since no more are taken
      4. shuffle for sortByKey (top 3)  HERE
           why: one task must see all the records, to put them in order
           writes 1 bucket by HashPartitioner(1)

    Stage 1: 1 task
      5. read shuffle of stage 0
      6. sortByKey (top 3)  HERE
           partitioned by HashPartitioner(1)
           rewritten: one task sorts the first 3 of each partition, in place of a full sort
    "
  `);
  expect(await pairs(explaining).peeking().keys().count()).toBe(6);
});

test.for([
  ['maps', (rdd) => rdd.map(Array.of)],
  ['mapPartitions', (rdd) => rdd.mapPartitions(Array.from)],
  ['shuffles', (rdd) => rdd.keyBy(String).reduceByKey(add)],
  ['caches', (rdd) => rdd.map(Array.of).cache()],
])('a lineage of 5,000 %s can be explained', ([, step]) => {
  const deep = Array.from({ length: 5000 }).reduce(step, sc.range(0, 1, 1, 1));
  expect(deep.explain().split('\n').length).toBeGreaterThan(5000);
});
