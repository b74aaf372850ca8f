import { IntegerType, LongType, Row, SparkSession, StructField, StructType } from 'kindling-rdd/sql';
import { wrongEncoding } from './input/reasons.js';
import { hourIn, IS_REQUEST, parseRequest, REQUEST_COLUMNS, REQUEST_SCHEMA } from './input/requests.js';
import type { Job, Ranking } from './job.js';
import { presentCdn } from './output/cdn-report.js';

export const cdn: Job<Ranking & { timeZone: string }> = async (input, { top, timeZone }) => {
  const spark = new SparkSession(input.sc);
  const query = (text: string): Promise<Row[]> => spark.sql(text, { top }).collect();
  try {
    const lines = spark.read
      .schema(REQUEST_SCHEMA)
      .csv(input.paths)
      .selectExpr(...REQUEST_COLUMNS)
      .cache();
    lines.where(IS_REQUEST).createOrReplaceTempView('log');
    // SQL knows no line numbers, so malformed lines are looked for again, but only if there are any.
    if (!(await lines.where(`not (${IS_REQUEST})`).isEmpty())) await input.records(parseRequest, wrongEncoding).count();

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

    return presentCdn(distinctIps, topIps, topVideos, hourly);
  } finally {
    await spark.stop();
  }
};
