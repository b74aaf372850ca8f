import * as F from 'kindling-rdd/sql';
import { col, type DataFrame, desc, expr, lit, Row, Window } from 'kindling-rdd/sql';
import { describe, expect, it, vi } from 'vitest';
import { views } from '../../spark/sql/views.js';
import { session, valuesOf } from './session.js';

const spark = session();
for (const [name, sql] of views) spark.sql(sql).createOrReplaceTempView(name);
const [staff, log, hosts] = ['staff', 'log', 'hosts'].map((name) => spark.table(name));

describe('a DataFrame method means the same as the SQL that is checked against Spark', () => {
  const totals = staff.groupBy('team').count();
  const running = Window.partitionBy('team').orderBy(desc('id')).rowsBetween(Window.unboundedPreceding, 0);
  it.each<[string, DataFrame]>([
    ['select name, pay + 1, 2 x from staff', staff.select('name', col('pay').plus(1), lit(2).as('x'))],
    ['select upper(name) n, * from staff', staff.selectExpr('upper(name) n', '*')],
    [
      'select name from staff where pay > 100 and team = "ops"',
      staff.select('name').where('pay > 100').filter(col('team').equalTo('ops')),
    ],
    ['select name from staff order by pay desc, id limit 3', staff.select('name').orderBy(desc('pay'), 'id').limit(3)],
    [
      'select ip, 1 region, length(ip) n from hosts',
      hosts.withColumn('region', lit(1)).withColumn('n', F.length('ip')),
    ],
    ['select ip address from hosts', hosts.drop('REGION', 'missing').withColumnRenamed('ip', 'address')],
    ['select team, count(*) count from staff group by team', totals],
    [
      'select team, sum(pay), count(distinct pay), count(*) from staff group by team',
      staff.groupBy('team').agg(F.sum('pay'), F.countDistinct('pay'), F.count('*')),
    ],
    ['select id % 2 odd, max(pay) from staff group by 1', staff.groupBy(col('id').mod(2).as('odd')).max('pay')],
    ['select team, pay, avg(id) from staff group by cube(team, pay)', staff.cube('team', 'pay').avg('id')],
    ['select team, pay, min(id) from staff group by rollup(team, pay)', staff.rollup('team', 'pay').min('id')],
    ['select avg(pay) from staff', staff.agg(F.avg('pay'))],
    ['select distinct video from log', log.select('video').distinct()],
    ['select distinct video from log', log.dropDuplicates('video').select('video')],
    ['select * from log left join hosts using (ip)', log.join(hosts, 'ip', 'left')],
    ['select * from log anti join hosts using (ip)', log.join(hosts, ['ip'], 'left_anti')],
    [
      'select hosts.ip, video from log join hosts on log.ip = hosts.ip',
      log.join(hosts, log.col('ip').equalTo(hosts.col('ip'))).select(hosts.col('ip'), 'video'),
    ],
    [
      'select name, n count from staff join (select team, count(*) n from staff group by 1) using (team)',
      staff.join(totals, staff.col('team').equalTo(totals.col('team'))).select('name', 'count'),
    ],
    [
      'select a.id, b.id from staff a join staff b on a.id < b.id',
      staff.alias('a').join(staff.alias('b'), expr('a.id < b.id')).select('a.id', 'b.id'),
    ],
    ['select * from hosts cross join range(2)', hosts.crossJoin(spark.range(2))],
    ['select * from hosts union all select * from hosts', hosts.unionByName(hosts.select('region', 'ip'))],
    ['select ip from log union all select ip from hosts', log.select('ip').union(hosts.select('ip'))],
    ['select ip from log except select ip from hosts', log.select('ip').except(hosts.select('ip'))],
    ['select ip from log intersect select ip from hosts', log.select('ip').intersect(hosts.select('ip'))],
    ['select id, explode(a) x from lists', spark.table('lists').withColumn('x', F.explode('a')).select('id', 'x')],
    [
      'select id, sum(pay) over (partition by team order by id desc rows unbounded preceding) s from staff',
      staff.withColumn('s', F.sum('pay').over(running)).select('id', 's'),
    ],
    [
      'select case when pay > 100 then "high" when pay is null then "?" else "low" end from staff',
      staff.select(F.when(col('pay').gt(100), 'high').when(col('pay').isNull(), '?').otherwise('low')),
    ],
    [
      'select cast(bytes as bigint), status in (200, 404), split(ip, "[.]")[3], from_unixtime(time, "HH") from log',
      log.select(
        col('bytes').cast('bigint'),
        col('status').isin(200, 404),
        F.split('ip', '[.]').getItem(3),
        F.from_unixtime('time', 'HH'),
      ),
    ],
  ])('%s', async (sql, frame) => {
    const comparable = async (result: DataFrame) => [
      String(await result.schema()),
      ...(await result.collect()).map(String).sort(),
    ];
    expect(await comparable(frame)).toEqual(await comparable(spark.sql(sql)));
  });
});

it('takes, counts and iterates in order', async () => {
  const numbers = spark.range(5000).orderBy(desc('id'));
  expect([await numbers.count(), (await numbers.first()).get(0), (await numbers.take(2)).join()]).toEqual([
    5000,
    4999,
    '[4999],[4998]',
  ]);
  const seen: unknown[] = [];
  for await (const row of numbers.toLocalIterator()) seen.push(row.get('id'));
  expect(seen).toEqual(Array.from({ length: 5000 }, (_, i) => 4999 - i));
  await expect(numbers.limit(0).first()).rejects.toThrow('empty');
});

it('prints a table and a schema', async () => {
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
  const frame = spark.sql("select 1L n, array('\u001b') a");
  await frame.show();
  await frame.printSchema();
  expect(printed.mock.calls.flat()).toEqual([
    '+---+--------+\n|  n|       a|\n+---+--------+\n|  1|[\\u001b]|\n+---+--------+',
    'root\n |-- n: long (nullable = true)\n |-- a: array (nullable = true)\n |    |-- element: string (containsNull = true)',
  ]);
  printed.mockRestore();
});

it('keeps a cached result until it is unpersisted', async () => {
  const clock = spark.sql('select unix_micros(now()) t').cache();
  const first = await valuesOf(clock);
  expect(await valuesOf(clock.select(clock.col('t')))).toEqual(first);
  await clock.unpersist();
  expect(await valuesOf(clock)).not.toEqual(first);
});

it('keeps the view that a query was written against', async () => {
  spark.range(1).createOrReplaceTempView('v');
  spark.sql('select id + 1 id from v').createOrReplaceTempView('V');
  expect(await valuesOf(spark.table('v'))).toEqual([[1]]);
});

it('refuses at the action an expr that only Spark could read', async () => {
  const frame = staff.select(expr('cast(name as binary)').as('b'));
  await expect(frame.collect()).rejects.toThrow('The type BINARY is not supported');
});

it('stays quick to translate over a long chain of methods', async () => {
  let frame = spark.range(1);
  for (let i = 0; i < 60; i++) frame = frame.withColumn('id', col('id').plus(1)).select('id');
  expect(await valuesOf(frame)).toEqual([[60]]);
});

describe('a Row', () => {
  it('gives whole numbers as numbers while they are safe, and then as bigints', async () => {
    const row = await spark.sql('select 9007199254740991 a, 9007199254740993 b, -99999999999999999999 c').first();
    expect([row.getLong(0), row.getLong('B'), row.getAs('c')]).toEqual([
      2 ** 53 - 1,
      9007199254740993n,
      -99999999999999999999n,
    ]);
  });

  it('refuses to pass a null or another type off as a number', () => {
    const row = Row('1', null, 2 ** 40);
    expect([row.getString(0), row.getString(1), row.isNullAt(1), row.getDouble(2)]).toEqual(['1', null, true, 2 ** 40]);
    expect(() => row.getInt(0)).toThrow('is the string 1');
    expect(() => row.getLong(1)).toThrow('isNullAt');
    expect(() => row.getInt(2)).toThrow('not an int');
    expect(() => row.get(3)).toThrow('has 3 fields');
  });
});
