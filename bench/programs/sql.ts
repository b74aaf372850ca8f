// One query over a CDN log, as a Spark user writes it: no schema, so every column is a string.
import { SparkConf } from 'kindling-rdd';
import { SparkSession } from 'kindling-rdd/sql';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const spark = SparkSession.builder()
  .config(new SparkConf().setAll(Object.entries(settings)))
  .getOrCreate();
spark.read.csv(inputs).createOrReplaceTempView('log');
const rows = await spark
  .sql(`
    select _c0 as video, count(distinct _c1) as ips, sum(cast(_c8 as bigint)) as bytes
    from log group by _c0 order by ips desc, video limit 10`)
  .collect();
printRows(rows.map((row) => row.toArray()));
await spark.stop();
