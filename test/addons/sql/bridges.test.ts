import fc from 'fast-check';
import { ArrayType, IntegerType, MapType, Row, StringType, StructField, StructType } from 'kindling-rdd/sql';
import { describe, expect, it } from 'vitest';
import { session, valuesOf } from './session.js';

const spark = session({ master: 'local[2]', 'spark.default.parallelism': 3 });
const sc = spark.sparkContext;

describe('df.rdd', () => {
  it('runs nothing until an action, which then has the error of the query', async () => {
    const rdd = spark.sql('select 1 / 0').rdd.map((row) => row.get(0));
    expect(rdd.getNumPartitions()).toBe(3);
    await expect(rdd.count()).rejects.toThrow('Division by zero');
  });

  it('spreads the rows over the partitions in order, whatever their length', async () => {
    const { rdd } = spark.sql(
      "select id, repeat('é\n', if(id = 7, 100000, id % 9)) s from range(30000) order by id desc",
    );
    const parts = await rdd
      .map((row) => row.getInt('id') + (row.getString(1) as string).length / 1e6)
      .glom()
      .collect();
    expect(parts.every((part) => part.length > 0)).toBe(true);
    expect(parts.flat()).toEqual(
      Array.from({ length: 30000 }, (_, id) => id + (2 * (id === 7 ? 1e5 : id % 9)) / 1e6).reverse(),
    );
  });

  it('serves actions that start together, also through a shuffle that they share', async () => {
    const counts = spark
      .range(1000)
      .rdd.mapToPair((row) => [row.getInt(0) % 2, 1])
      .reduceByKey((a, b) => a + b);
    expect(await Promise.all([counts.count(), counts.values().sum(), counts.sortByKey().first()])).toEqual([
      2,
      1000,
      [0, 500],
    ]);
  });

  it('gives Rows that survive a shuffle and are equal by value', async () => {
    const rows = spark.sql('select id % 2 odd from range(6)').rdd.union(sc.parallelize([Row(1)]));
    expect((await rows.distinct().collect()).map((row) => row.getInt(0)).sort()).toEqual([0, 1]);
  });

  it('gives instances of Row, in tasks and on the driver', async () => {
    const pairs = await spark
      .range(1)
      .rdd.map((row) => [row instanceof Row, Row(1)])
      .collect();
    expect([pairs[0][0], pairs[0][1] instanceof Row]).toEqual([true, true]);
  });

  it('is empty for an empty result, and can be cancelled', async () => {
    expect(await spark.range(0).rdd.collect()).toEqual([]);
    await expect(spark.range(9).rdd.withSignal(AbortSignal.abort()).count()).rejects.toThrow('cancelled');
  });

  it('runs foreach in tasks', async () => {
    const total = sc.longAccumulator();
    await spark.range(5).foreach((row) => total.add(row.getInt(0)));
    expect(total.value).toBe(10);
  });
});

describe('createDataFrame', () => {
  it('brings every value back as it was, through both bridges', async () => {
    const text = fc.string({ unit: 'binary' });
    const safe = (whole: bigint) => (Number.isSafeInteger(Number(whole)) ? Number(whole) : whole);
    const columns = [
      text,
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(safe),
      fc.double(),
      fc.boolean(),
      fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true }),
      fc.array(fc.option(text)),
      fc.array(fc.tuple(text, fc.option(fc.integer()))).map((entries) => new Map(entries)),
    ];
    const records = fc.sample(fc.tuple(...columns.map((column) => fc.option<unknown>(column))), 400);
    const schema = 's string, l bigint, d double, b boolean, t timestamp, a array<string>, m map<string, int>';
    const first = spark.createDataFrame(sc.parallelize(records), schema);
    expect(await valuesOf(spark.createDataFrame(first.rdd, await first.schema()))).toEqual(records);
  });

  it('takes Rows, arrays and objects for a StructType', async () => {
    const schema = new StructType([StructField('n', IntegerType, false)])
      .add('m', MapType(IntegerType, ArrayType(StringType)))
      .add('p', StructType([new StructField('x', StringType)]));
    const frame = spark.createDataFrame<unknown>(
      [Row(1, null, Row('a')), [2, new Map([[5, ['b']]]), { x: 'c' }], { n: 3 }],
      schema,
    );
    expect(await valuesOf(frame.selectExpr('n', 'm[5][0]', 'p.x'))).toEqual([
      [1, null, 'a'],
      [2, 'b', 'c'],
      [3, null, null],
    ]);
  });

  it('infers types from all the records', async () => {
    const records = [
      { a: 1, b: null },
      { a: 2, b: ['x'] },
      { a: 2.5, c: new Date(0) },
    ];
    for (const data of [records, sc.parallelize(records)]) {
      expect(String(await spark.createDataFrame(data).schema())).toBe('struct<a:double,b:array<string>,c:timestamp>');
    }
    expect(await spark.createDataFrame([['a', 1]], ['word', 'n']).columns()).toEqual(['word', 'n']);
    expect(await spark.createDataFrame(sc.range(0, 2)).columns()).toEqual(['value']);
    expect(await spark.createDataFrame(sc.emptyRDD(), 'n int').count()).toBe(0);
  });

  it.each<[unknown[], string | undefined, string]>([
    [[['1']], 'n int', "n is int, and cannot hold '1'"],
    [[[2 ** 31]], 'n int', 'cannot hold 2147483648'],
    [[[2 ** 60]], 'n bigint', 'cannot hold'],
    [[[null]], 'n int not null', 'not nullable'],
    [[[1, 2]], 'n int', 'has 1 fields'],
    [[[1000]], 'n decimal(3,1)', 'cannot hold 1000'],
    [[{ n: 1 }, { n: 'x' }], undefined, 'n holds both bigint and string'],
    [[], undefined, 'no record'],
  ])('refuses %j for %s', async (records, schema, message) => {
    await expect(spark.createDataFrame(sc.parallelize(records, 1), schema).collect()).rejects.toThrow(message);
  });
});
