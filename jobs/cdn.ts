import { IntegerType, LongType, Row, SparkSession, StructField, StructType } from 'kindling-rdd/sql';
import { hourIn, readRequests } from './cli/input/requests.js';
import type { Job, Ranking } from './cli/job.js';
import { presentCdn } from './cli/runners/cdn.js';

export const cdn: Job<Ranking & { timeZone: string }> = async (input, { top, timeZone, report }) => {
  const spark = new SparkSession(input.sc);
  const query = (text: string): Promise<Row[]> => spark.sql(text, { top }).collect();
  try {
    (await readRequests(spark, input)).createOrReplaceTempView('log');

    const [distinctIps] = await query('select count(DISTINCT _c1) from log');
    const topIps = await query(
      'select _c1 as ip, count(*) as ipCount from log group by _c1 order by ipCOunt desc, ip limit :top',
    );
    const topVideos = await query(
      'select _c0 as video, count(DISTINCT _c1) as count from log group by _c0 order by count desc, video limit :top',
    );

    const hourOf = hourIn(timeZone);
    const transfers = spark.sql('select _c4, _c8 from log').rdd.map((row) => Row(hourOf(row.getAs(0)), row.getLong(1)));
    const schema = StructType([StructField('hour', IntegerType), StructField('bytes', LongType)]);
    spark.createDataFrame(transfers, schema).createOrReplaceTempView('transfers');
    const hourly = await query('select hour, sum(bytes) from transfers group by hour order by hour');

    const [overall] = report === undefined ? [] : await query('select count(*), count(DISTINCT _c0) from log');
    return presentCdn({ distinctIps, topIps, topVideos, hourly, overall }, timeZone);
  } finally {
    await spark.stop();
  }
};
