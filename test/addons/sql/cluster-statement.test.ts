import { describe, expect, it } from 'vitest';
import { checkIsQuery, mentionsIn } from '../../../engine/addons/sql/cluster/statement.js';
import type { Relation } from '../../../engine/addons/sql/syntax/tree.js';

describe('before SQL text goes to a cluster', () => {
  it.each([
    ['/* a */ create table t (a int)', 'CREATE'],
    ['set a = 1', 'SET'],
    ['with a as (select 1) insert into t select * from a', 'INSERT'],
    ['from a insert overwrite table t select 1', 'INSERT'],
    ['with a as (select 1) delete from t', 'DELETE'],
    ['with a as (select 1) update t set b = 1', 'UPDATE'],
  ])('%s is refused for its effect', (sql, word) => {
    expect(() => checkIsQuery(sql)).toThrow(`${word} is not supported`);
  });

  it.each([
    "select 'insert into', `drop` -- insert into",
    "select {d '2024-01-02'}",
    'describe a',
    'from a |> set b = 1',
  ])('%s is left to Spark', (sql) => {
    expect(() => checkIsQuery(sql)).not.toThrow();
  });

  const views = new Map([...'abcd'].map((name): [string, Relation] => [name, { kind: 'range', args: [] }]));
  it.each([
    ['select a, max(b) from C where d in (a, b) group by a, b', 'c'],
    ['select * from a x, `b` join (c) using (d, d), (select d, d from a)', 'abc'],
    ['select * from x join y on f(c, d), a, (b join c)', 'abc'],
    ["select (select 1 from a), b, 'from c' from range(d, d)", 'a'],
    ['describe extended a', 'a'],
    ['select * from identifier(:name)', 'abcd'],
  ])('%s needs only the views that stand as tables', (sql, names) => {
    const needed = [...mentionsIn(sql, views)].flatMap(([name, view]) => (view ? name : []));
    expect(needed.sort().join('')).toBe(names);
  });
});

it('an effect is found after a common table of 30,000 terms', () => {
  const terms = Array.from({ length: 30_000 }, () => '(a)').join(' or ');
  expect(() => checkIsQuery(`with t as (select ${terms}) delete from t`)).toThrow('DELETE is not supported');
});
