import { SparkContext } from 'kindling-rdd';
import { column, readTable } from 'kindling-rdd/logs';
import { afterAll, expect, it } from 'vitest';
import { saved } from '../../../jobs/harness.js';

const sc = new SparkContext({ master: 'inline', 'kindling.compile.minSize': 0 });
afterAll(() => sc.stop());

it.each(['\t', ',', ' '])('compiles plain lines split at %j, and makes no string of them', async (separator) => {
  const rows = Array.from({ length: 100 }, (_, i) => [`site${i % 2}`, 1454300000000 + i, '?', 1, 0.5]);
  const lines = [
    ['name', 'time', 'x', 'n', 'share'],
    ...rows,
    ['site0', 1454300000000, '?', '"1,000"', 0],
    ['Total', 1, 1, 1, 1],
  ];
  const columns = { name: column.text(), time: column.time(), n: column.wholeNumber(), share: column.number() };
  const { records } = await readTable(sc, saved(lines.map((row) => row.join(separator)).join('\n')), {
    columns,
    minPartitions: 1,
  });
  const reports = [];
  const stop = sc.addListener((event) => event.type === 'taskEnd' && reports.push(...event.specialisations));
  const sums = await records
    .mapToPair(({ name, n, share }) => [name, n + share])
    .reduceByKey((a, b) => a + b)
    .collectAsMap();
  stop();
  expect(Object.fromEntries(sums)).toEqual({ site0: 1075, site1: 75 });
  expect(reports[0].summary).toBe(
    'specialised map, filter, mapToPair, the shuffle write, its merge function (99 of 103 lines fitted)',
  );
});
