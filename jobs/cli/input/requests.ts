// A CDN log as a DataFrame: _c0 is the video, _c1 the IP, _c4 the time in Unix seconds and _c8 the bytes.
import { lstatSync, statSync } from 'node:fs';
import { column } from 'kindling-rdd/logs';
import { type DataFrame, Row, type SparkSession, SqlError } from 'kindling-rdd/sql';
import type { Input } from './input.js';
import { IP_NAMES, TIME_NAMES } from './names.js';

/** A file's time may lag behind the clock. */
const LAG_MS = 20;

const columns = {
  video: column.text({ names: ['video id', 'video url', 'url', 'path', 'uri', 'file', 'resource'] }),
  IP: column.text({ names: IP_NAMES }),
  cache: column.ignored(),
  duration: column.ignored(),
  time: column.time({ names: TIME_NAMES, unit: 's' }),
  method: column.ignored(),
  host: column.ignored(),
  status: column.ignored(),
  bytes: column.wholeNumber({ names: ['bytes sent', 'body bytes sent', 'size', 'response size', 'traffic'] }),
};

/** Declared, so that the first line does not decide how many columns there are. A tenth field means a shift. */
const CSV_SCHEMA = Array.from({ length: 10 }, (_, i) => `_c${i} string`).join(', ');
const CSV_COLUMNS = ['_c0', '_c1', 'try_cast(_c4 as bigint)', 'try_cast(if(_c9 is null, _c8, null) as bigint) as _c8'];

/** Visible ASCII, without quotes or padding. A name that starts with # or is one word may be a comment or a total. */
const PLAIN_IP = '^[!#-~]+$';
const PLAIN_VIDEO = '^[A-Za-z:-]*[$%+./0-9_][!#-~]*$';
const HAS_PLAIN_NUMBERS = `_c4 between 0 and 9999999999 and _c8 between 0 and ${Number.MAX_SAFE_INTEGER}`;

/** Whether the tolerant reader would make just these rows of the same lines. */
async function isPlain(lines: DataFrame): Promise<boolean> {
  // Matching each distinct name is several times as fast as matching each row.
  const allMatch = async (name: string, pattern: string): Promise<boolean> => {
    const others = lines
      .select(name)
      .distinct()
      .selectExpr(`count_if(not coalesce(${name} rlike '${pattern}', false))`);
    return (await others.collect())[0].getLong(0) === 0;
  };
  return (
    (await lines.where(`not coalesce(${HAS_PLAIN_NUMBERS}, false)`).isEmpty()) &&
    (await allMatch('_c0', PLAIN_VIDEO)) &&
    (await allMatch('_c1', PLAIN_IP))
  );
}

/** Renaming, emptying and appending all count. A cluster's files need not be on this machine. */
function anyChanged(paths: string[], since: number): boolean {
  const looks = paths.flatMap((path) => [statSync, lstatSync].map((look) => look(path, { throwIfNoEntry: false })));
  return looks.some((stats) => stats !== undefined && stats.ctimeMs >= since - LAG_MS);
}

/** SQL lists the paths anew, so its rows count only if these still name what was listed at the time `listed`. */
async function readPlain(spark: SparkSession, paths: string[], listed: number): Promise<DataFrame | undefined> {
  if (anyChanged(paths, listed)) return undefined;
  const lines = spark.read
    .schema(CSV_SCHEMA)
    .csv(paths)
    .selectExpr(...CSV_COLUMNS)
    .cache();
  try {
    if ((await isPlain(lines)) && !anyChanged(paths, listed)) return lines;
    await lines.unpersist();
  } catch (error) {
    // What Spark's reader refuses, such as a pipe or a stray quote, the tolerant one reads or explains.
    if (!(error instanceof SqlError)) throw error;
  }
  return undefined;
}

/** SQL reads plain CSV many times as fast as tasks do, but knows no header, no other spelling and no line numbers. */
export async function readRequests(spark: SparkSession, input: Input): Promise<DataFrame> {
  const listed = Date.now();
  const { records, files } = await input.table({ columns });
  const { timeZone, ...settings } = input.settings;
  const hasSettings = Object.values(settings).some((value) => value !== undefined);
  const csv = files.filter(
    (file) => file.path !== '-' && file.encoding === 'utf-8' && file.separator === ',' && !file.header,
  );
  if (!hasSettings && csv.length > 0 && csv.length === files.length) {
    const lines = await readPlain(
      spark,
      csv.map(({ path }) => path),
      listed,
    );
    if (lines) return lines;
  }
  const rows = records.map(({ video, IP, time, bytes }) => Row(video, IP, Math.floor(time / 1000), bytes));
  return spark.createDataFrame(rows, '_c0 string, _c1 string, _c4 bigint, _c8 bigint');
}
