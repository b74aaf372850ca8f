// Answers a question in SQL, through DuckDB's Node binding. Columns are declared, so no time goes to sniffing them.
import { DuckDBInstance } from '@duckdb/node-api';
import { printRows, type Question, readOrder } from '../protocol.js';

const { question, inputs, output, scratch, threads } = readOrder();

const quote = (text: string): string => `'${text.replaceAll("'", "''")}'`;

function table(path: string, columns: string): string {
  const separator = path.endsWith('.csv') ? ',' : '\t';
  return `read_csv(${quote(path)}, delim = '${separator}', header = false, auto_detect = false, columns = {${columns}})`;
}

const traffic = table(inputs[0], "time: 'BIGINT', device: 'VARCHAR', up: 'BIGINT', down: 'BIGINT'");
const visits = table(
  inputs[0],
  "ip: 'VARCHAR', province: 'VARCHAR', day: 'VARCHAR', time: 'BIGINT', visitor: 'VARCHAR', site: 'VARCHAR', act: 'VARCHAR'",
);

const requests = table(
  inputs[0],
  "video: 'VARCHAR', ip: 'VARCHAR', hit: 'VARCHAR', wait: 'BIGINT', time: 'BIGINT', method: 'VARCHAR', host: 'VARCHAR', status: 'BIGINT', bytes: 'BIGINT'",
);

const queries: Partial<Record<Question, () => string>> = {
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
    SELECT name, array_to_string(max(score, 3), ',') FROM ${table(inputs[0], "name: 'VARCHAR', score: 'BIGINT'")}
    GROUP BY name ORDER BY name`,
  'word-count': () => `
    SELECT word, count(*) FROM (SELECT unnest(string_split(line, ' ')) AS word FROM ${table(inputs[0], "line: 'VARCHAR'")})
    GROUP BY word ORDER BY 2 DESC, 1 LIMIT 10`,
  sort: () => `COPY (FROM ${traffic} ORDER BY time) TO ${quote(output)} (FORMAT csv, DELIMITER '\t', HEADER false)`,
  join: () => `
    SELECT region, sum(up + down) FROM ${traffic}
    JOIN ${table(inputs[1], "device: 'VARCHAR', region: 'VARCHAR'")} AS devices USING (device)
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
};

const query = queries[question];
if (!query) throw new Error(`There is no query for ${question}.`);
const database = await DuckDBInstance.create(':memory:', {
  threads: String(threads),
  temp_directory: scratch,
  autoinstall_known_extensions: 'false',
});
const connection = await database.connect();
const result = await connection.runAndReadAll(query());
if (question !== 'sort') printRows(result.getRows());
