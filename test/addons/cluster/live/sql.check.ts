// SQL on the cluster that KINDLING_MASTER names, which must see this machine's files. A local session is the model.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import * as F from 'kindling-rdd/sql';
import { col, type DataFrame, desc, expr, lit, Row, type SparkSession, SqlError, Window } from 'kindling-rdd/sql';
import { describe, expect, it } from 'vitest';
import { kindling } from '../../../jobs/harness.js';
import { differences } from '../../../spark/sql/differences.js';
import { type Answer, type Question, questions } from '../../../spark/sql/questions.js';
import { keyOf, recorded } from '../../../spark/sql/recording.js';
import { views } from '../../../spark/sql/views.js';
import { folder, saved, session, valuesOf } from '../../sql/session.js';

const master = process.env.KINDLING_MASTER ?? '';
if (!master.startsWith('sc://')) throw new Error('Set KINDLING_MASTER to a cluster. npm run cluster starts one.');

const ZONE = 'spark.sql.session.timeZone';
const NASTY = `'); select "\\' -- \0 \`?:a $1 \${env:HOME} \ufeff\u0001\\N\t日😀`;
const spark = session({ master, 'spark.sql.shuffle.partitions': 2, 'spark.default.parallelism': 2 });
const local = session();
for (const each of [spark, local]) for (const [name, sql] of views) each.sql(sql).createOrReplaceTempView(name);

const EVERY_TYPE = `select 1Y a, 2S b, 3 c, 9007199254740993 d, 0.1F e, double('-Infinity') f, -1.25 g, 99999999999999999999 h,
  date '1500-01-02' i, timestamp '1969-12-31 23:59:59.9995' j, null k, true l, array(1L, null) m, :text n,
  map(date '2024-01-02', array(-0.0D)) o, named_struct(:text, timestamp '2024-01-02', 'x', cast(null as struct<y: int>)) p`;

describe('a DataFrame has the columns, types and rows that it has locally', () => {
  const running = Window.partitionBy('team').orderBy(desc('id')).rowsBetween(-1, Window.unboundedFollowing);
  const parameters = [
    1,
    2 ** 40,
    2n ** 70n,
    0.5,
    Number.NaN,
    false,
    null,
    new Date(-1),
    ['a', null],
    '',
    0,
    [[1], null, [], [0.5, 2 ** 40]],
    [],
    [1, 2n ** 70n],
  ];
  it.each<[string, (staff: DataFrame, spark: SparkSession) => DataFrame]>([
    ['types', (_, spark) => spark.sql(EVERY_TYPE, { text: NASTY })],
    ['parameters', (_, spark) => spark.sql(`select ${parameters.map((_, i) => `? c${i}`)}`, parameters)],
    [
      'columns',
      (staff) =>
        staff.select(
          '*',
          col('pay').plus(1).divide(2),
          lit(NASTY).as(NASTY),
          col('pay').between(60, 150).or(col('team').notEqual('ops')).as('picked'),
          col('id').isin(1, 2),
          col('name').try_cast('int').as('n'),
          F.when(col('pay').gt(100), 'high').otherwise('low'),
          F.split('name', 'n').getItem(0),
          expr('transform(array(id), x -> x + 1) a').as('b'),
        ),
    ],
    ['reshaping', (staff) => staff.withColumn('id', lit(1)).drop('TEAM', col('pay')).withColumnRenamed('name', 'n')],
    [
      'sorting',
      (staff) => staff.select('name').where('pay > 50').orderBy(col('team').desc_nulls_first(), 'id').limit(3),
    ],
    ['groups', (staff) => staff.rollup('team', col('id').mod(2).as('odd')).agg(F.countDistinct('pay'), F.count('*'))],
    ['cubes', (staff) => staff.cube('team', 'pay').max('id')],
    ['windows', (staff) => staff.select(F.sum('pay').over(running).as('a'), expr('max(id)').over(running).as('b'))],
    [
      'sets',
      (staff) =>
        staff
          .select('pay')
          .distinct()
          .unionByName(staff.select('pay'))
          .except(staff.select(lit(50))),
    ],
    [
      'subqueries',
      (staff) =>
        staff
          .where('id in (select i from ints)')
          .dropDuplicates('id')
          .toDF(...'abcdef'),
    ],
    [
      'joins',
      (staff, spark) => {
        const totals = staff.groupBy('team').count();
        const joined = staff.join(totals, staff.col('team').equalTo(totals.col('team')), 'left');
        return joined.join(spark.range(2, 5).alias('r'), 'id', 'anti').select(staff.col('name'), 'count');
      },
    ],
  ])('%s', async (_, build) => {
    const resultOn = async (each: SparkSession) => {
      const frame = build(each.table('staff'), each);
      const rows = await frame.collect();
      return [await frame.schema(), rows.sort((a, b) => (String(a) < String(b) ? -1 : 1))];
    };
    expect(await resultOn(spark)).toEqual(await resultOn(local));
  });
});

it('answers a sample of the recorded queries, files and tables as Spark did', async () => {
  const answers = recorded();
  const sample = questions.filter(({ show, file }, i) => show === 20 || i % (file ? 12 : 80) === 0);
  const cases = sample.map((question): [Question, Answer] => [question, answers.get(keyOf(question)) as Answer]);
  expect(await differences(spark, cases)).toEqual([]);
  spark.conf.set(ZONE, 'UTC');
});

it('runs what only Spark can, and refuses statements and types that cannot work', async () => {
  const pivoted = spark.sql("select * from (select team, pay from staff) pivot (sum(pay) for team in ('ops'))");
  expect(await valuesOf(pivoted.select('ops', expr("soundex(string(binary('ann')) collate utf8_binary)")))).toEqual([
    [500, 'A500'],
  ]);
  expect(() => spark.sql('create table t (a int)')).toThrow('CREATE is not supported');
  const bytes = spark.sql("select x'01ff' b");
  await expect(bytes.collect()).rejects.toThrow('the column b, of binary type');
  expect(await bytes.showString()).toContain('[01 FF]');
});

it("fails with Spark's message, without its plan", async () => {
  const error = await spark
    .sql('select 1 a')
    .select('b')
    .collect()
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SqlError);
  expect(error.message).toMatch(/^\[UNRESOLVED_COLUMN.*\[`a`\]. SQLSTATE: 42703$/);
  await expect(spark.range(1).selectExpr('1 / id').collect()).rejects.toThrow('DIVIDE_BY_ZERO');
});

it('keeps the views and the time zone that a DataFrame was made with, also in actions at once', async () => {
  const frames = ['+8', 'america/new_york', 'UTC'].map((zone, i) => {
    spark.conf.set(ZONE, zone);
    spark.sql(`select ${i} id`).createOrReplaceTempView(NASTY);
    const name = `\`${NASTY.replaceAll('`', '``')}\``;
    return spark.sql(`select id from ${name}`).select('id', F.from_unixtime(lit(0), 'HH'));
  });
  const expected = [
    [0, '08'],
    [1, '19'],
    [2, '00'],
  ];
  expect((await Promise.all(frames.map(valuesOf))).flat()).toEqual(expected);
  expect(await valuesOf(frames.reduce((a, b) => a.union(b)))).toEqual(expected);
});

it('keeps a cached result until it is unpersisted', async () => {
  const clock = spark.range(1).selectExpr('unix_micros(now()) t').cache();
  clock.createOrReplaceTempView('clock');
  const first = await valuesOf(spark.sql('select t from clock'));
  expect(await valuesOf(clock.select(clock.col('t')))).toEqual(first);
  const dice = spark.range(1).select(expr('rand()')).cache();
  expect(await valuesOf(dice.limit(1))).toEqual(await valuesOf(dice));
  await clock.unpersist();
  expect(await valuesOf(clock)).not.toEqual(first);
});

it('iterates over a result of many batches, and stops when it is cancelled', async () => {
  let count = 0;
  for await (const row of spark.sql("select id, repeat('x', 200) from range(30000)").toLocalIterator()) {
    if (row.get(0) === count) count++;
  }
  expect(count).toBe(30_000);
  spark.sparkContext.setJobGroup('slow');
  const endless = spark.sql('select max(hash(id)) from range(9000000000000000)').collect();
  spark.sparkContext.clearJobGroup();
  setTimeout(() => spark.sparkContext.cancelJobGroup('slow'), 1500);
  await expect(endless).rejects.toThrow('cancelled');
  // This needs the cores that the other query had.
  expect(await spark.range(2).count()).toBe(2);
});

it('heeds the mode of a write, and loses nothing when it overwrites its own input or fails', async () => {
  const path = join(folder, "it's [out]");
  const ids = async () => (await valuesOf(spark.read.json(path).orderBy('id'))).flat();
  await spark.range(1).write.json(path);
  await expect(spark.range(2).write.json(path)).rejects.toThrow('already exists');
  await spark.range(5, 6).write.mode('append').json(path);
  await spark.read.json(path).selectExpr('id + 1 id').write.mode('overwrite').json(path);
  await expect(spark.range(1).selectExpr('1 / id').write.mode('overwrite').json(path)).rejects.toThrow('zero');
  expect([await ids(), readdirSync(path).includes('_SUCCESS')]).toEqual([[1, 6], true]);
});

describe('the bridges', () => {
  it('carry every type, and keep the order of the rows', async () => {
    const frame = spark.sql(EVERY_TYPE, { text: NASTY });
    const [rows, schema] = [await frame.rdd.collect(), await frame.schema()];
    expect(rows).toEqual(await frame.collect());
    expect(await spark.createDataFrame(rows, schema).collect()).toEqual(rows);
    const parts = await spark
      .range(500)
      .orderBy(desc('id'))
      .rdd.map((row) => row.getInt(0))
      .glom()
      .collect();
    expect([parts.length, parts.flat()]).toEqual([2, Array.from({ length: 500 }, (_, i) => 499 - i)]);
  });

  it('bring any text and any number back as it was', async () => {
    const text = fc.string({ unit: 'binary' });
    const pairs = fc.array(fc.tuple(text, fc.option(fc.integer()))).map((entries) => new Map(entries));
    const records = fc.sample(fc.tuple(fc.option(text), fc.double(), pairs), 300);
    const first = spark.createDataFrame(
      spark.sparkContext.parallelize(records),
      's string, d double, m map<string, int>',
    );
    expect(await valuesOf(spark.createDataFrame(first.rdd, await first.schema()))).toEqual(records);
    await expect(spark.createDataFrame([Row('1')], 'n int').count()).rejects.toThrow('cannot hold');
  });
});

it('gives the cdn job and the sql command their local results', async () => {
  const table = `t=${saved('t.csv', 'k,v\na,1\nb,2\na,3\n')}`;
  for (const args of [['cdn'], ['sql', 'select k, sum(v) from t group by k order by k', table, '--header']]) {
    const [there, here] = [await kindling(...args, '--master', master), await kindling(...args, '--master', 'inline')];
    expect([there.status, there.stdout]).toEqual([0, here.stdout]);
  }
});
