import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SparkSession } from 'kindling-rdd/sql';
import { expect, it } from 'vitest';
import { functions } from '../../../engine/addons/sql/functions/catalog.js';
import { generators } from '../../../engine/addons/sql/functions/generators.js';
import { folder, valuesOf } from './session.js';

const builder = () => SparkSession.builder().master('inline');

it('reuses the running session, with the SQL settings of the latest builder', async () => {
  const spark = builder().appName('one').getOrCreate();
  expect(builder().config('spark.sql.session.timeZone', 'Asia/Tokyo').getOrCreate()).toBe(spark);
  expect([spark.sparkContext.appName, await valuesOf(spark.sql('select from_unixtime(0)'))]).toEqual([
    'one',
    [['1970-01-01 09:00:00']],
  ]);
  await spark.stop();
  await expect(spark.sql('select 1').collect()).rejects.toThrow('has been stopped');
});

it('refuses a setting that would change results', () => {
  expect(() => builder().config('spark.sql.ansi.enabled', false).getOrCreate()).toThrow('spark.sql.ansi.enabled=false');
  expect(() => builder().config('spark.sql.session.timeZone', 'Mars').getOrCreate()).toThrow('not a time zone');
});

it('interrupts a running query when it stops, and leaves no file', async () => {
  const scratch = join(folder, 'scratch');
  mkdirSync(scratch);
  const spark = builder().config('spark.local.dir', scratch).getOrCreate();
  const endless = expect(spark.sql('select max(id) from range(9000000000000000)').collect()).rejects.toThrow('stopped');
  await spark.createDataFrame([1]).rdd.count();
  await spark.stop();
  await endless;
  expect(readdirSync(scratch)).toEqual([]);
});

it('cancels a query with its job group, and stays usable', async () => {
  const spark = builder().getOrCreate();
  spark.sparkContext.setJobGroup('slow');
  const cancelling = setInterval(() => spark.sparkContext.cancelJobGroup('slow'), 20);
  await expect(spark.sql('select max(id) from range(9000000000000000)').collect()).rejects.toThrow('cancelled');
  clearInterval(cancelling);
  expect(await spark.range(2).count()).toBe(2);
  await spark.stop();
});

it('refuses to collect more than the largest result, which can still be iterated', async () => {
  const spark = builder().config('spark.driver.maxResultSize', '1k').getOrCreate();
  await expect(spark.range(5000).collect()).rejects.toThrow('toLocalIterator');
  expect((await spark.range(5000).toLocalIterator().next()).value.get(0)).toBe(0);
  await spark.stop();
});

it('loads DuckDB only for a program that uses SQL', () => {
  const program = `
    const isLoaded = () => Object.keys(require.cache).some((file) => file.includes('duckdb'));
    import('./engine/index.ts').then(async ({ SparkContext }) => {
      const sc = new SparkContext({ master: 'inline' });
      await sc.range(0, 3).count();
      const before = isLoaded();
      await new (await import('./engine/sql.ts')).SparkSession(sc).range(1).count();
      console.log(before, isLoaded());
    });`;
  expect(execFileSync(process.execPath, ['--import', 'tsx', '-e', program], { encoding: 'utf8' })).toMatch(
    /false.*true/,
  );
});

it('documents exactly the functions that there are', () => {
  const section = readFileSync('docs/sql.md', 'utf8').split('\n## Functions\n')[1].split('\n#')[0];
  const listed = section
    .split('\n')
    .flatMap((line) => (line.startsWith('|') ? (line.match(/(?<=`)\w+(?=`)/g) ?? []) : []));
  expect(listed.sort()).toEqual(
    [...functions.keys(), ...generators.keys(), 'grouping', 'grouping_id', 'cast', 'try_cast'].sort(),
  );
});
