import type { RDD } from 'kindling-rdd';
import { col, IntegerType, Row, SparkSession, StructField, StructType, sum, Window } from 'kindling-rdd/sql';

const spark = SparkSession.builder().getOrCreate();
const rows: RDD<Row> = spark.read.csv('log.csv').where(col('_c1').isNotNull()).rdd;
const numbers = rows.map((row) => Row(row.getInt(0)));
const frame = spark.createDataFrame(numbers, StructType([new StructField('n', IntegerType)]));
const first = await frame.select(sum('n').over(Window.orderBy('n'))).first();

first.getLong(0) satisfies number | bigint;
// @ts-expect-error A field is not `any`.
first.get(0) satisfies string;
