import { SqlError } from 'kindling-rdd/sql';
import { expect, it } from 'vitest';
import { views } from '../../spark/sql/views.js';
import { session, valuesOf } from './session.js';

const spark = session();
for (const [name, sql] of views) spark.sql(sql).createOrReplaceTempView(name);

it.each([
  ['select soundex(name) from staff', 'The function soundex is not supported'],
  ['select read_text(name) from staff', 'The function read_text is not supported'],
  ["select * from read_csv('a.csv')", 'read_csv is not supported'],
  ['create table t (a int)', 'CREATE is not supported'],
  ['select * from staff pivot (sum(pay) for team in ("ops"))', 'PIVOT is not supported'],
  ['select * from staff tablesample (10 percent)', 'TABLESAMPLE is not supported'],
  ['select * from staff sort by id', 'SORT is not supported'],
  ['with recursive r as (select 1) select * from r', 'WITH RECURSIVE is not supported'],
  ['select cast(name as binary) from staff', 'The type BINARY is not supported'],
  ['select ts - ts from times', 'Use datediff'],
  ["select name rlike '(?=a)' from staff", 'Lookahead'],
  ["select name rlike '(a)\\\\1' from staff", 'A back reference'],
  ['select name rlike team from staff', 'not a literal (team)'],
  ["select split('a|b', '|')", 'can be empty'],
  ["select regexp_replace(s, 'e$', '') from texts", 'ends in a line break'],
  ["select date_format(ts, 'G') from times", 'G in the date pattern'],
  ["select hour('12:30:00')", "The value is '12:30:00'"],
  ["select get_json_object(j, '$[*]') from docs", 'The JSON path $[*]'],
  ['select id in (select pay from staff) from staff', 'IN with a subquery'],
  ['select stddev(d) from odd', 'NaN or infinite'],
  ["select upper('ᾳ')", 'polytonic Greek'],
  ["select split(name, '^a') from staff", 'an anchor'],
  ["select to_date('2024112', 'yyyyMd')", 'beside another number'],
  ["select try_cast('2024-03-05 01:02:03 Japan' as timestamp)", 'This way to write a time zone'],
  ['select nmae from staff', 'There is no column nmae. The columns are id, name,'],
  ['select * from staf', 'There is no table or view staf'],
  ['select name, count(*) from staff', 'name is neither in GROUP BY'],
  [
    'select cast(name as int) from staff',
    "Cannot cast name to int. To get NULL for such a value, use try_cast. The value is 'ann'.",
  ],
  ['select upper(name, 1) from staff', 'upper takes 1 argument'],
  ['select year(id) from staff', 'year needs date where it has id, which is int'],
  ['select 1,\n from staff', 'expected an expression at "from staff" (line 2, column 2)'],
  ["select 'open", 'A quote is not closed'],
  ['select 1; select 2', 'expected the end'],
  ['select :missing', 'The parameter :missing has no value'],
])('refuses %s', async (sql, message) => {
  const error = await (async () => spark.sql(sql).collect())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SqlError);
  expect(error.message).toContain(message);
});

it('keeps parameters and names as data', async () => {
  const nasty = `'); select "\\' -- \0 \`?:a $1`;
  const quoted = `\`${nasty.replaceAll('`', '``')}\``;
  spark.sql(`select :text as ${quoted}, named_struct(:text, 1) s`, { text: nasty }).createOrReplaceTempView(nasty);
  const result = spark.sql(`select ${quoted}, to_json(s) j from ${quoted} where ${quoted} = ?`, [nasty]);
  expect((await result.first()).toObject()).toEqual({ [nasty]: nasty, j: JSON.stringify({ [nasty]: 1 }) });
  await expect(spark.sql(`select cast(${quoted} as int) from ${quoted}`).collect()).rejects.toThrow(
    "Cannot cast '); select",
  );
});

it('types parameters by their values, and takes none for a position', async () => {
  const values = [1, 2 ** 40, 2n ** 70n, 0.5, Number.NaN, true, null, new Date(1234), ['a', null]];
  expect(await valuesOf(spark.sql(`select ${values.map(() => '?')}`, values))).toEqual([values]);
  expect(await valuesOf(spark.sql('select count(*) from staff group by ?', [2]))).toEqual([[6]]);
});

it('lets a condition guard a cast over many rows', async () => {
  const mixed = spark.sql("select if(id % 1000 = 0, 'x', string(id)) s from range(300000)").cache();
  expect(await mixed.where("s rlike '^[0-9]+$' and s < 10").count()).toBe(9);
  expect(await mixed.where("s <> 'x'").where('s < 10').count()).toBe(9);
});
