import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { type SparkContext, TaskContext } from '../../../../engine/index.js';
import { context, rejection, scratch, watch } from '../../../fixtures/contexts.js';
import { everyKind } from '../../../fixtures/values.js';
import { clusterContext } from './context.js';

const sc = clusterContext();
const small = clusterContext({ 'spark.sql.files.maxPartitionBytes': 100 });
const local = context('inline', { 'spark.default.parallelism': 2 });

const AWKWARD = [
  'a\tb',
  '\x01x\x01',
  '\\N',
  '',
  '\x02ff',
  'a\x02',
  'nul\0',
  '日本語 😀',
  ' padded ',
  '\\',
  '"\'',
  '\u2028',
];

function saved(files: Record<string, string | Uint8Array>): string {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

const partsIn = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.startsWith('part-'))
    .sort();

test('any text survives reading, a shuffle, a cache and writing', async () => {
  const filler = 'an ordinary line of text\n'.repeat(20);
  const lines = sc.textFile(saved({ 'a.log': `${filler}${AWKWARD.join('\n')}\n` }), { encoding: 'utf-8' });
  const out = join(scratch(), 'out');
  await lines
    .zipWithIndex()
    .map(([line, i]) => [i, line] as const)
    .sortByKey()
    .values()
    .cache()
    .saveAsTextFile(out);
  expect(
    partsIn(out)
      .map((name) => readFileSync(join(out, name), 'utf8'))
      .join(''),
  ).toBe(`${filler}${AWKWARD.join('\n')}\n`);
});

test('files in every form and with any name are read as they are locally, in the same partitions', async () => {
  const text = '第一行 北京 上海 访问 日志\r\n第二行 广东 深圳 用户 网站\r\nlast';
  const folder = saved({
    'a [1], {x} 100%.log': 'one\rtwo\r\rthree',
    'b 日志.log': iconv.encode(text, 'gb18030'),
    'c.log': iconv.encode(text, 'utf-16le', { addBOM: true }),
    'd.log': iconv.encode(`${text}\n`, 'utf-16be'),
    'e.log.gz': Buffer.concat([gzipSync('first\n'), gzipSync(text)]),
    'f.log': gzipSync('gzip under another name\n'),
    'g.log': iconv.encode('café au lait, crème brûlée\nà bientôt\n', 'windows-1252'),
    'h.log': Buffer.concat([Buffer.from('日本語のログ 日本語のログ\nstray '), Buffer.from([0xff]), Buffer.from('\n')]),
    _SUCCESS: 'hidden',
  });
  const read = (on: SparkContext) => on.textFile(folder, 1).glom().collect();
  expect(await read(sc)).toEqual(await read(local));
  expect(await sc.textFile(join(folder, 'a [1], {x} 100%.log')).collect()).toEqual(['one', 'two', '', 'three']);
  expect(await sc.wholeTextFiles(`${folder}/[b-e]*`).collect()).toEqual(
    await local.wholeTextFiles(`${folder}/[b-e]*`).collect(),
  );
});

test('each line of a file of many blocks is read once and in order, also where a block has no line', async () => {
  const lines = [...Array.from({ length: 20 }, (_, i) => `line ${i}`), 'x'.repeat(250), 'end'];
  const rdd = small.textFile(saved({ 'a.log': lines.join('\n') }));
  const parts = await rdd.mapPartitionsWithIndex((index, part) => [[index, [...part]] as const]).collect();
  expect(parts.map(([index]) => index)).toEqual([0, 1, 2, 3, 4]);
  expect(parts.flatMap(([, part]) => part)).toEqual(lines);
  expect(await rdd.coalesce(2).collect()).toEqual(lines);
  expect(await rdd.take(2)).toEqual(lines.slice(0, 2));
});

test('a line in a later block has its true number, in an error and in a position', async () => {
  const folder = saved({
    'a.log': Array.from({ length: 30 }, (_, i) => `line ${i + 1}${['\n', '\r\n', '\r'][i % 3]}`).join(''),
  });
  const lines = small.textFile(folder);
  const error = await rejection(
    lines.foreach((line) => {
      if (line === 'line 26') throw new Error('no good');
    }),
  );
  expect(error.message).toContain(`on ${folder}/a.log:26: line 26`);
  const [position] = await lines
    .flatMap((line) => (line === 'line 29' ? [TaskContext.get()?.inputPosition()] : []))
    .collect();
  expect(position?.lineNumber()).toBe(29);
});

test('steps on text are specialised on the executors', async () => {
  const compiling = clusterContext({ 'kindling.compile.minSize': 0 });
  const summaries: string[] = [];
  compiling.addListener((event) => {
    if (event.type === 'taskEnd') summaries.push(...event.specialisations.map(({ code }) => code ?? ''));
  });
  const totals = compiling
    .textFile(saved({ 'a.log': 'a\t1\nb\t2\n'.repeat(5000) }))
    .mapToPair((line) => {
      const [key, count] = line.split('\t');
      return [key, Number(count)];
    })
    .reduceByKey((a, b) => a + b);
  expect(await totals.collectAsMap()).toEqual(
    new Map([
      ['a', 5000],
      ['b', 10_000],
    ]),
  );
  expect(summaries.filter((code) => code !== '').length).toBeGreaterThanOrEqual(2);
});

test('part files keep their numbers, and what a cluster saves opens locally and the other way round', async () => {
  const [text, objects, localObjects] = ['text', 'objects', 'local'].map((name) => join(scratch(), name));
  await sc.range(0, 5, 1, 5).saveAsTextFile(text, 'gzip');
  expect(partsIn(text).map((name) => `${name.slice(0, 10)} ${gunzipSync(readFileSync(join(text, name)))}`)).toEqual(
    [0, 1, 2, 3, 4].map((n) => `part-0000${n} ${n}\n`),
  );
  const records = [new Date(0), 1n, new Uint8Array([0, 255, 10, 13]), 'x'.repeat(1_500_000), ...AWKWARD];
  await sc.parallelize(records, 2).saveAsObjectFile(objects);
  await local.parallelize(records, 2).saveAsObjectFile(localObjects);
  expect(await local.objectFile(objects).collect()).toEqual(records);
  expect(await sc.objectFile(localObjects).collect()).toEqual(records);
});

test('values of every kind cross a shuffle', async () => {
  const values = everyKind();
  const pairs = sc.parallelizePairs(
    values.map((value, i) => [i, value] as const),
    2,
  );
  expect(await pairs.partitionBy(1).values().collect()).toEqual(await local.parallelize(values).collect());
});

test('a save that fails leaves nothing, and an existing path is refused before any task runs', async () => {
  const out = join(scratch(), 'out');
  const failing = sc.range(0, 2).map((n) => (n === 1 ? JSON.parse('{') : n));
  await expect(failing.saveAsTextFile(out)).rejects.toThrow(/JSON/);
  mkdirSync(out);
  const { result, tasks } = await watch(sc, () => rejection(sc.range(0, 2).saveAsTextFile(out)));
  expect([result.message, tasks]).toEqual([expect.stringContaining('already exists'), 0]);
});

test('input that cannot be read gets an error that names it', async () => {
  const folder = saved({
    'cut.gz': gzipSync('line\n'.repeat(1000)).subarray(0, 30),
    'a.bin': new Uint8Array(4000).map((_, i) => i % 7),
  });
  await expect(sc.textFile(`${folder}/none.log`).count()).rejects.toThrow(
    /does not exist on the cluster: .*none\.log$/,
  );
  await expect(sc.textFile(`${folder}/cut.gz`).count()).rejects.toThrow(/cut\.gz as gzip/);
  await expect(sc.textFile(`${folder}/a.bin`).count()).rejects.toThrow(/a\.bin.*binary/);
  await expect(sc.textFile('-').count()).rejects.toThrow(/cannot read standard input/);
});
