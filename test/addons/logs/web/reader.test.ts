import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { SparkContext } from 'kindling-rdd';
import { readWebLog, type WebLogOptions, webLogParser } from 'kindling-rdd/logs';
import { afterAll, expect, it } from 'vitest';
import { requests, w3c, w3cOrders } from './requests.js';

const sc = new SparkContext({ master: 'inline' });
const folder = mkdtempSync(join(tmpdir(), 'kindling-web-'));
afterAll(async () => {
  await sc.stop();
  rmSync(folder, { recursive: true });
});

function saved(name: string, lines: string[], encode = (text: string): Buffer => Buffer.from(text)): string {
  writeFileSync(join(folder, name), encode(lines.join('\r\n')));
  return join(folder, name);
}

async function read(paths: string | string[], options?: WebLogOptions) {
  const { records, skipped } = await readWebLog(sc, paths, options);
  const all = await records.collect();
  return {
    all,
    paths: all.map(({ path }) => path),
    skipped: skipped().first.map(({ line, reason }) => [line, reason]),
  };
}

const common = (path: string): string => `192.0.2.1 - - [10/Oct/2000:13:55:36 -0700] "GET ${path} HTTP/1.1" 200 5`;
const FIELDS = '#Fields: date time c-ip cs-uri-stem';
const iis = (path: string): string => `2024-03-04 01:02:03 ::1 ${path}`;

it('reads each IIS line by the #Fields above it, wherever the splits fall and however the file is saved', async () => {
  const blocks = fc.array(fc.tuple(w3cOrders, fc.array(requests, { maxLength: 3 })), { minLength: 2, maxLength: 4 });
  const forms = fc.constantFrom<[string, ((text: string) => Buffer)?]>(
    ['u_ex.log'],
    ['u_ex [1].log.gz', gzipSync],
    ['u_ex16.log', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  );
  await fc.assert(
    fc.asyncProperty(blocks, forms, fc.integer({ min: 1, max: 9 }), async (parts, [name, encode], minPartitions) => {
      const lines = parts.flatMap(([names, some]) => [
        '#Software: Microsoft Internet Information Services 10.0',
        `#Fields: ${names.join(' ')}`,
        ...some.map((request) => w3c(request, names)),
      ]);
      const { all, skipped } = await read(saved(name, lines, encode), { minPartitions });
      expect(skipped).toEqual([]);
      expect(all).toEqual(parts.flatMap(([, some]) => some.map((request) => ({ ...request, utcOffset: 0 }))));
    }),
    { numRuns: 8 },
  );
});

it('reads files of different formats together, and lends no file the #Fields of another', async () => {
  const { paths, skipped } = await read([
    saved('1.log', [FIELDS, iis('/iis'), common('/joined')]),
    saved('2.log', [iis('/headless'), FIELDS, iis('/later'), '2024-03-04 01:02']),
    saved('3.log', [common('/common'), '{"ts":1700000000,"ip":"::1","path":"/json"}']),
  ]);
  expect(paths).toEqual(['/iis', '/joined', '/later', '/common', '/json']);
  expect(skipped).toEqual([
    [1, expect.stringContaining('no #Fields line above')],
    [4, 'expected the 4 fields that #Fields lists, found 2'],
  ]);
});

it('takes #Fields as the format of lines that have none above them', async () => {
  const file = saved('tail.log', [iis('/a'), '#Fields: cs-uri-stem date time', '/b 2024-03-04 01:02:03']);
  expect(await read(file, { logFormat: FIELDS })).toMatchObject({ paths: ['/a', '/b'], skipped: [] });
});

it('takes the day from #Date where lines give only the time', async () => {
  const lines = [
    '#Date: 2002-05-01 23:00:00',
    '#Fields: time cs-uri-stem',
    '23:00:01 /a',
    '#Date: 2002-05-02 00:00:00',
    '00:00:02 /b',
  ];
  const { all } = await read(saved('ex.log', lines));
  expect(all.map(({ time }) => time)).toEqual([Date.UTC(2002, 4, 1, 23, 0, 1), Date.UTC(2002, 4, 2, 0, 0, 2)]);
});

it('passes over a title, comments and blank lines, but reports a first line that has lost its start', async () => {
  const lines = ['Access log, March 2024', '', common('/lost').slice(30), '# note', `  ${common('/a')} `, 'the end'];
  const { paths, skipped } = await read(saved('titled.log', lines));
  expect(paths).toEqual(['/a']);
  expect(skipped.map(([line]) => line)).toEqual([3, 6]);
});

it('reports a request behind a #, and passes over directives and prose', async () => {
  const lines = ['#N/A', '#Remark: GET /a HTTP/1.1', FIELDS, '#rotated at 10:00:00', iis('/a')];
  const rows = ['#REF! 01:02:03 ::1 /b', '#123 01:02:03 ::1 /c', `#${common('/d')}`];
  const { paths, skipped } = await read(saved('hashes.log', [...lines, ...rows]));
  expect(paths).toEqual(['/a']);
  expect(skipped.map(([line]) => line)).toEqual([1, 6, 7, 8]);
});

it('reads the lines of a format that starts with #', () => {
  expect(webLogParser('#%h %l %u %t "%r"')(`#${common('/a')}`)?.path).toBe('/a');
});

it('names its limits on JSON and on a format', async () => {
  const line = (depth: number) =>
    `{"ts":1700000000,"ip":"::1","path":"/a","x":${'['.repeat(depth)}${']'.repeat(depth)}}`;
  expect(await read(saved('deep.log', [line(999), line(1000)]))).toMatchObject({
    paths: ['/a'],
    skipped: [[2, expect.stringContaining('more than 1000 levels')]],
  });
  expect(() => webLogParser(`%t "%r"${' %h'.repeat(4000)}`)).toThrow('more than 10000 characters');
});

it("lets a parser be captured by the user's own functions", async () => {
  const [detect, byFormat] = [webLogParser(), webLogParser('%h %l %u %t "%r"')];
  const lines = sc.parallelize([common('/a'), 'nonsense'], 1);
  expect(await lines.map((line) => [detect(line)?.path, byFormat(line)?.path]).collect()).toEqual([
    ['/a', '/a'],
    [undefined, undefined],
  ]);
});
