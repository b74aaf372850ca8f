import { expect, test } from 'vitest';
import { onlyReduces } from '../../../engine/addons/observe/hints/only-reduces.js';
import type { SparkContext } from '../../../engine/index.js';
import { context, rejection } from '../../fixtures/contexts.js';
import { heard, lineOf, printed } from './listening.js';

const sc = context('inline');
const add = (a: number, b: number): number => a + b;
const pairs = (count: number, owner = sc) => owner.range(0, count, 1, 2).mapToPair((n) => [n % 8, n]);
const hintsOf = async (work: () => unknown, owner: SparkContext = sc) => (await heard(owner, work)).of('hint');

test('a groupByKey that only reduces is named once, with its figures', async () => {
  const grouped = () => pairs(10_000).groupByKey(); // grouping
  const job = () =>
    grouped()
      .mapValues((values) => values.reduce(add))
      .collect();
  const message = expect.stringMatching(/^groupByKey shuffled 10,000 records \(.* KB\) for 8 keys, and the mapValues/);
  expect(await hintsOf(job)).toMatchObject([
    { kind: 'groupByKey', message, site: { line: lineOf(import.meta, 'grouping') } },
  ]);
  expect(await hintsOf(job)).toEqual([]);
});

test.for([
  '(v) => v.length',
  '(v) => v.reduce((a, b) => a + b, 0) / v.length',
  'function mean(v) { let sum = 0; for (const { up } of v) sum += up; return sum / v.length; }',
  '(v) => [Math.max(...v.map((hit) => hit.up)), v.filter(isError).length]',
  '(v) => v.reduce((a, b) => ({ up: a.up + b.up }), { up: 0 })',
])('%s only reduces a group', (code) => {
  expect(onlyReduces(code, 'group')).toBe(true);
});

test.for([
  '(v) => v',
  '(v) => 1',
  '(v) => v.sort()[v.length >> 1]',
  '(v) => ({ v, size: v.length })',
  '(v) => median(v)',
  '(v) => v.map(String)',
  '(v) => v.reduce((list, x) => [x, ...list], [])',
  '(v) => v.reduce((sum, x, i) => sum + x * i)',
  '(v) => { const mean = v.reduce(add) / v.length; return v.filter((x) => x > mean).length; }',
  '(v) => { const seen = []; for (const x of v) seen.push(x); return seen; }',
  'function max() { [native code] }',
])('%s may need the whole group', (code) => {
  expect(onlyReduces(code, 'group')).toBe(false);
});

test('a function of the pair is judged by what it does with the second half', () => {
  const codes = [
    '([k, v]) => [k, v.length]',
    '(p) => [p[0], p[1].length]',
    '(p) => [p, p[1].length]',
    '(p) => p.length',
  ];
  expect(codes.map((code) => onlyReduces(code, 'pair'))).toEqual([true, true, false, false]);
});

test('a skewed join is named, with the partition and its share', async () => {
  const hot = sc.range(0, 12_000, 1, 2).mapToPair((n) => [n < 10_800 ? 2 : n, n]);
  const joined = hot.join(pairs(8), 4); // skew
  expect(await hintsOf(() => joined.count())).toMatchObject([
    {
      kind: 'skew',
      message:
        'join is skewed: of 4 partitions, partition 2 got 11,100 of 12,000 records (92%), and the next largest got 300.',
      fix: expect.stringContaining('broadcast'),
      site: { line: lineOf(import.meta, 'skew') },
      rdd: joined.id(),
    },
  ]);
});

test('of a chain that is computed twice, the last RDD is named, with both actions', async () => {
  const shared = pairs(10_000).values(); // shared
  await shared.count(); // first
  const [hint, ...others] = await hintsOf(() => shared.map(String).collect());
  expect([hint.kind, hint.rdd, hint.site?.line, others]).toEqual([
    'recomputed',
    shared.id(),
    lineOf(import.meta, 'shared'),
    [],
  ]);
  expect(hint.message).toContain(
    `by count at test/addons/observe/hints.test.ts:${lineOf(import.meta, 'first')} and again by collect`,
  );
  expect(hint.message).toContain('2 tasks, which read 10,000 records');
});

test('an RDD is not blamed when a cache, a sort, a look at its start or a failure made it run again', async () => {
  const teaching = context('inline', { 'kindling.trace': true });
  const some = () => pairs(16, teaching);
  const work = async () => {
    const [late, sorted, peeked, failed, combined] = [some(), some(), some(), some(), some().reduceByKey(add)];
    await late.count();
    await late.cache().count();
    await late.count();
    await sorted.sortByKey().zipWithIndex().count();
    await peeked.first();
    await peeked.count();
    await rejection(failed.map(([, n]) => JSON.parse(n < 8 ? '1' : '{')).count());
    await failed.count();
    await combined.count();
    await combined.collect();
  };
  expect(await hintsOf(() => printed(process.stderr, work), teaching)).toEqual([]);
});

test('a small example gets hints only when it is traced, on stderr, and unless they are off', async () => {
  const example = (settings: Record<string, boolean>) => {
    const owner = context('inline', { 'spark.log.level': 'WARN', ...settings });
    const words = owner.parallelize([...'aaaaaaaaab'], 2).mapToPair((word) => [word, 1]);
    return printed(process.stderr, async () => {
      await words.count();
      await words
        .groupByKey()
        .map(([word, ones]) => [word, ones.length])
        .collect();
    });
  };
  const text = await example({ 'kindling.trace': true });
  expect(text.match(/(?<=^kindling HINT: test\/addons\/observe\/hints.test.ts:\d+: )\S+ \S+ \S+/gm)).toEqual([
    'groupByKey shuffled 10',
    'groupByKey is skewed:',
    'The RDD from',
  ]);
  expect(await example({})).toBe('');
  expect(await example({ 'kindling.trace': true, 'kindling.hints': false })).not.toContain('HINT');
});
