import {
  type DataFrame,
  IntegerType,
  LongType,
  Row,
  type SparkSession,
  StructField,
  StructType,
} from 'kindling-rdd/sql';
import { hourIn } from './cdn/clock.js';

/** Asks a CDN log four questions in SQL. _c0 is the video, _c1 the IP, _c4 the time in Unix seconds, _c8 the bytes. */
export async function cdn(
  spark: SparkSession,
  log: DataFrame,
  { top, timeZone, withOverall }: { top: number; timeZone: string; withOverall?: boolean },
) {
  const query = async <Values>(text: string): Promise<Values[]> =>
    (await spark.sql(text, { top }).collect()).map((row) => row.toArray() as Values);
  log.createOrReplaceTempView('log');

  const [[distinctIps]] = await query<[number]>('select count(DISTINCT _c1) from log');
  const topIps = await query<[ip: string, requests: number]>(
    'select _c1 as ip, count(*) as ipCount from log group by _c1 order by ipCOunt desc, ip limit :top',
  );
  const topVideos = await query<[video: string, ips: number]>(
    'select _c0 as video, count(DISTINCT _c1) as count from log group by _c0 order by count desc, video limit :top',
  );

  const hourOf = hourIn(timeZone);
  const transfers = spark.sql('select _c4, _c8 from log').rdd.map((row) => Row(hourOf(row.getAs(0)), row.getLong(1)));
  const schema = StructType([StructField('hour', IntegerType), StructField('bytes', LongType)]);
  spark.createDataFrame(transfers, schema).createOrReplaceTempView('transfers');
  const hourly = await query<[hour: number, bytes: number | bigint]>(
    'select hour, sum(bytes) from transfers group by hour order by hour',
  );
  if (!withOverall) return { distinctIps, topIps, topVideos, hourly };

  const [[requests, videos]] = await query<[number, number]>('select count(*), count(DISTINCT _c0) from log');
  return { distinctIps, topIps, topVideos, hourly, overall: { requests, videos } };
}
