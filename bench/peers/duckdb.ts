// Answers a question in SQL, through DuckDB's Node binding. Columns are declared, so no time goes to sniffing them.
import { DuckDBInstance, StatementType } from '@duckdb/node-api';
import { printRows, type Question, readOrder } from '../protocol.js';

const { question, inputs, output, scratch, threads } = readOrder();
const [log = '', list] = inputs;

const quote = (text: string): string => `'${text.replaceAll("'", "''")}'`;

function table(path: string, columns: string, separator = path.endsWith('.csv') ? ',' : '\t'): string {
  return `read_csv(${quote(path)}, delim = '${separator}', header = false, auto_detect = false, columns = {${columns}})`;
}

const traffic = table(log, "time: 'BIGINT', device: 'VARCHAR', up: 'BIGINT', down: 'BIGINT'");
const visits = table(
  log,
  "ip: 'VARCHAR', province: 'VARCHAR', day: 'VARCHAR', time: 'BIGINT', visitor: 'VARCHAR', site: 'VARCHAR', act: 'VARCHAR'",
);

const requests = table(
  log,
  "video: 'VARCHAR', ip: 'VARCHAR', hit: 'VARCHAR', wait: 'BIGINT', time: 'BIGINT', method: 'VARCHAR', host: 'VARCHAR', status: 'BIGINT', bytes: 'BIGINT'",
);

const clicks = table(log, "time: 'BIGINT', visitor: 'VARCHAR', page: 'VARCHAR', millis: 'INTEGER'");

const PAGE_RANK_ROUND = `
  CREATE OR REPLACE TABLE ranks AS
  WITH shares AS (SELECT page, rank / degree AS share FROM ranks JOIN degrees USING (page))
  SELECT target AS page, 0.15 + 0.85 * sum(share) AS rank FROM links JOIN shares USING (page) GROUP BY target;`;

/** The answer is the rows of each text's last statement. */
const queries: Partial<Record<Question, () => string | string[]>> = {
  traffic: () => `
    SELECT device, sum(up), sum(down), min(time) FROM ${traffic}
    GROUP BY device ORDER BY 2 DESC, 3 DESC, 4 DESC, 1 LIMIT 10`,
  'pv-uv': () => `
    WITH totals AS MATERIALIZED (SELECT site, count(*) AS pv, count(DISTINCT ip) AS uv FROM ${visits} GROUP BY site)
    SELECT * FROM (
      (SELECT 'pv', site, pv FROM totals ORDER BY pv DESC, site LIMIT 5) UNION ALL
      (SELECT 'uv', site, uv FROM totals ORDER BY uv DESC, site LIMIT 5))
    ORDER BY 1, 3 DESC, 2`,
  'top-n': () => `
    SELECT name, array_to_string(max(score, 3), ',') FROM ${table(log, "name: 'VARCHAR', score: 'BIGINT'")}
    GROUP BY name ORDER BY name`,
  'word-count': () => `
    SELECT word, count(*) FROM (SELECT unnest(string_split(line, ' ')) AS word FROM ${table(log, "line: 'VARCHAR'")})
    GROUP BY word ORDER BY 2 DESC, 1 LIMIT 10`,
  sort: () => `COPY (FROM ${traffic} ORDER BY time) TO ${quote(output)} (FORMAT csv, DELIMITER '\t', HEADER false)`,
  join: () => `
    SELECT region, sum(up + down) FROM ${traffic}
    JOIN ${table(list, "device: 'VARCHAR', region: 'VARCHAR'")} AS devices USING (device)
    GROUP BY region ORDER BY region`,
  reduce: () => `
    SELECT total // 10000, count(*) FROM (SELECT sum(up) AS total FROM ${traffic} GROUP BY device)
    GROUP BY 1 ORDER BY 1`,
  'sql-query': () => `
    SELECT video, count(DISTINCT ip), sum(bytes) FROM ${requests} GROUP BY video ORDER BY 2 DESC, 1 LIMIT 10`,
  cdn: () => `
    CREATE TABLE log AS SELECT video, ip, time, bytes FROM ${requests};
    (SELECT count(DISTINCT ip)::VARCHAR FROM log) UNION ALL
    (SELECT ip || '\t' || count(*) FROM log GROUP BY ip ORDER BY count(*) DESC, ip LIMIT 10) UNION ALL
    (SELECT video || '\t' || count(DISTINCT ip) FROM log GROUP BY video ORDER BY count(DISTINCT ip) DESC, video LIMIT 10)
    UNION ALL
    (SELECT h || '\t' || sum(bytes) FROM (SELECT time // 3600 % 24 AS h, bytes FROM log) GROUP BY h ORDER BY h)`,
  group: () => `
    SELECT middle // 1000, count(*) FROM (SELECT quantile_disc(up, 0.5) AS middle FROM ${traffic} GROUP BY device)
    GROUP BY 1 ORDER BY 1`,
  'cached-actions': () => [
    `CREATE TABLE clicks AS FROM ${clicks}; SELECT count(*) FROM clicks`,
    'SELECT count(*) FROM clicks WHERE millis > 30000',
    'SELECT sum(millis) FROM clicks',
    'SELECT max(time) FROM clicks',
    'SELECT count(DISTINCT visitor) FROM clicks',
    'SELECT page, count(*) FROM clicks GROUP BY page ORDER BY 2 DESC, 1 LIMIT 5',
    'SELECT visitor, sum(millis) FROM clicks GROUP BY visitor ORDER BY 2 DESC, 1 LIMIT 5',
    "SELECT time // 3600000 % 24, count(*) FROM clicks WHERE starts_with(page, '/shop/') GROUP BY 1 ORDER BY 1",
  ],
  'secondary-sort': () => `
    COPY (FROM ${table(log, "a: 'INTEGER', b: 'INTEGER'", ' ')} ORDER BY a, b DESC)
    TO ${quote(output)} (FORMAT csv, DELIMITER ' ', HEADER false)`,
  'page-rank': () => `
    CREATE TABLE links AS FROM ${table(log, "page: 'VARCHAR', target: 'VARCHAR'")};
    CREATE TABLE degrees AS SELECT page, count(*) AS degree FROM links GROUP BY page;
    CREATE TABLE ranks AS SELECT page, 1::DOUBLE AS rank FROM degrees;
    ${PAGE_RANK_ROUND.repeat(10)}
    SELECT page, printf('%.4f', rank) FROM ranks ORDER BY rank DESC LIMIT 20`,
  'visitor-sets': () => `SELECT page, count(DISTINCT visitor) FROM ${clicks} GROUP BY page ORDER BY page`,
  'active-users': () => `SELECT time // 3600000 % 24, count(DISTINCT visitor) FROM ${clicks} GROUP BY 1 ORDER BY 1`,
  'user-join': () => `
    SELECT country, sum(millis) FROM ${clicks}
    JOIN ${table(list, "visitor: 'VARCHAR', name: 'VARCHAR', country: 'VARCHAR', age: 'INTEGER', plan: 'VARCHAR'")}
    AS users USING (visitor) WHERE age >= 30 AND plan <> 'free' GROUP BY country ORDER BY country`,
  sessions: () => `
    WITH gaps AS (SELECT visitor, time - lag(time) OVER (PARTITION BY visitor ORDER BY time) AS gap FROM ${clicks})
    SELECT sessions, count(*)
    FROM (SELECT 1 + count(*) FILTER (gap > 1800000) AS sessions FROM gaps GROUP BY visitor)
    GROUP BY 1 ORDER BY 1`,
  partitions: () => 'SELECT range % 1000, sum(range) FROM range(100000) GROUP BY 1 ORDER BY 1',
};

const query = queries[question];
if (!query) throw new Error(`There is no query for ${question}.`);
const database = await DuckDBInstance.create(':memory:', {
  threads: String(threads),
  temp_directory: scratch,
  autoinstall_known_extensions: 'false',
});
const connection = await database.connect();
for (const text of [query()].flat()) {
  const result = await connection.runAndReadAll(text);
  if (result.statementType !== StatementType.COPY) printRows(result.getRows());
}
