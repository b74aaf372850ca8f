// Each job's sample, saved again as people and spreadsheets do.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { kindling, resultOf, saved } from '../harness.js';

type Rows = string[][];

interface Sample {
  job: string[];
  file: string;
  header: string[];
  /** The places of the figures that the job reads, and of its time or date. */
  amounts: number[];
  time?: [place: number, toMillis: (field: string) => number];
}

const SAMPLES: Sample[] = [
  {
    job: ['traffic'],
    file: 'app-traffic.log',
    header: ['Time', 'Device ID', 'Up (bytes)', 'Down (bytes)'],
    amounts: [2, 3],
    time: [0, Number],
  },
  {
    job: ['phone-traffic'],
    file: 'phone-traffic.log',
    header: ['时间', '手机号', '上行流量', '下行流量'],
    amounts: [1, 2, 3],
    time: [0, Number],
  },
  {
    job: ['pv-uv', '--by', 'day'],
    file: 'site-visits.log',
    header: ['ip', 'province', 'date', 'time', 'user', 'site', 'action'],
    amounts: [3],
    time: [2, Date.parse],
  },
  { job: ['secondary-sort'], file: 'second-sort.txt', header: ['first', 'second'], amounts: [0, 1] },
  { job: ['top-n'], file: 'scores.txt', header: ['CLASS', 'SCORE'], amounts: [1] },
  {
    job: ['cdn'],
    file: 'cdn.csv',
    header: ['url', 'client_ip', 'hit', 'ms', 'timestamp', 'method', 'host', 'status', 'size'],
    amounts: [8],
    time: [4, (seconds) => 1000 * Number(seconds)],
  },
];

const text = (rows: Rows, separator = '\t'): string => rows.map((row) => `${row.join(separator)}\n`).join('');
const changed = (rows: Rows, places: number[], change: (field: string) => string): Rows =>
  rows.map((row) => row.map((field, place) => (places.includes(place) ? change(field) : field)));
const grouped = (mark: string) => (digits: string) => digits.replace(/\B(?=(\d{3})+$)/g, mark);
const quoted = (rows: Rows): Rows => rows.map((row) => row.map((field) => `"${field}"`));

function formsOf(rows: Rows, { header, amounts, time }: Sample): Record<string, string | Buffer> {
  const [before, after] = [rows.slice(0, 5), rows.slice(5)];
  const empty = header.map(() => '');
  const total = header.map((_, place) => (place === 0 ? 'Total' : amounts.includes(place) ? '123456' : ''));
  const spelled = (spell: (iso: string, millis: number) => string): Rows =>
    time ? changed(rows, [time[0]], (field) => spell(new Date(time[1](field)).toISOString(), time[1](field))) : rows;
  const twelveHours = (iso: string): string => {
    const hour = Number(iso.slice(11, 13));
    return `${iso.slice(0, 10).replaceAll('-', '/')} ${hour % 12 || 12}${iso.slice(13, 23)} ${hour < 12 ? 'AM' : 'PM'}`;
  };
  return {
    'a title and a header, twice': text([['Daily report'], [], header, ...before, ['Daily report'], header, ...after]),
    'columns in reverse, and one more': text(
      [header, ...rows].map((row, i) => [i ? 'n' : 'remark', ...row].reverse()),
      ',',
    ),
    'comments, blank rows and a total': text(
      [['# Exported today'], ...before, empty, ['// more'], [], ...after, total],
      ',',
    ),
    'quotes and thousands commas': text(quoted(changed(rows, amounts, grouped(','))), ', '),
    "Excel's sep=, thousands points and decimal commas": `sep=;\r\n${text(
      changed(rows, amounts.slice(-1), (n) => `${grouped('.')(n)},00`),
      ';',
    )}`,
    'bars, padding and a rule': text(
      [header, header.map(() => '---'), ...rows].map((row) => ['', ...row, '']),
      ' | ',
    ),
    'aligned with spaces': text(
      rows.map((row) => row.map((field) => field.padStart(12))),
      ' ',
    ),
    'UTF-16 and a trailing separator': Buffer.from(
      `\ufeff${text(
        rows.map((row) => [...row, '']),
        ',',
      )}`,
      'utf16le',
    ),
    ...(time && {
      'ISO times with an offset': text(
        spelled((_, millis) => new Date(millis + 288e5).toISOString().replace('Z', '+08:00')),
      ),
      'slashes and AM or PM': text(spelled(twelveHours), ';'),
      'month names between spaces': text(
        spelled((iso, millis) => `${new Date(millis).toUTCString().slice(5, 16)} ${iso.slice(11, 23)}`),
        ' ',
      ),
      'Unix seconds with a fraction': text(
        spelled((_, millis) => (millis / 1000).toFixed(3)),
        ',',
      ),
    }),
  };
}

describe.each(SAMPLES)('the sample of $job.0', (sample) => {
  const lines = readFileSync(`data/samples/${sample.file}`, 'utf8').trimEnd().split('\n').slice(0, 15);
  const rows = lines.map((line) => line.split(/[\t ,]/));
  const forms = Object.values(formsOf(rows, sample));

  // One run reads all the forms, and lists everything: a line that is lost or misread in any of them shows.
  it('gives the same result in every form, also when the files of one run differ', async () => {
    const resultFor = (files: (string | Buffer)[]) => resultOf(...sample.job, ...files.map(saved), '--top', '1000');
    expect(await resultFor(forms)).toEqual(await resultFor(forms.map(() => lines.join('\n'))));
  });
});

describe('what could be read in two ways', () => {
  const visit = (date: string) => ['::1', 'p', date, 1, 2, 'a.com', 'View'];

  it('stops the job with the line, the value and the option, which settles it', async () => {
    const job = ['pv-uv', saved([visit('01/02/2024')]), '--by', 'day'];
    const stderr = `error: ${job[1]}:1: date '01/02/2024' may be 2024-02-01 or 2024-01-02. Set dateOrder (--date-order) to dmy or mdy.\n`;
    expect(await kindling(...job)).toEqual({ status: 1, stdout: '', stderr });
    expect((await kindling(...job, '--date-order', 'mdy')).stdout).toContain('(2024-01-02,1)');
  });

  it('is said on standard error where one way is taken', async () => {
    const file = saved('a 1.250\nTotal 2\n');
    const { stdout, stderr } = await kindling('top-n', file, '--strict');
    expect(stdout).toBe('a : 1.25\n');
    expect(stderr).toMatch(
      /:1: score '1.250' is read as 1.25, but may be 1250.*--decimal-mark.*\n.*:2: .* totals.*--every-row.*\n$/,
    );
    const settled = await kindling('top-n', file, '--decimal-mark', ',', '--every-row');
    expect(settled).toEqual({ status: 0, stdout: 'Total : 2\na : 1250\n', stderr: '' });
  });

  it('is settled by the flags for separators, fields and times', async () => {
    const flags = [
      '--sep',
      '::',
      '--fields',
      'device,-,time,down,up',
      '--time-unit',
      'days',
      '--time-zone',
      'Asia/Tokyo',
    ];
    expect(await resultOf('traffic', saved('x::?::45292.5::1::2'), ...flags)).toEqual([
      { device: 'x', up: 2, down: 1, firstSeen: Date.UTC(2024, 0, 1, 3) },
    ]);
  });
});

describe('cdn', () => {
  const good = '/a.mp4,1.1.1.1,HIT,0,3600,GET,h,200,5';

  // Spark's reader takes each of these for a request, though not for the right one.
  it.each([
    ['a space after a comma', '/a.mp4, 1.1.1.1,HIT,0,3600,GET,h,200,5', 10],
    ['milliseconds', '/a.mp4,1.1.1.1,HIT,0,172803600000,GET,h,200,5', 10],
    ['a comma in a name', '/a,b.mp4,1.1.1.1,HIT,7,3600,GET,h,200,5', 5],
    ['a comment', `#${good}`, 5],
  ])('does not leave %s to SQL', async (_, line, bytes) => {
    const { stdout } = await kindling('cdn', saved(`${good}\n${line}\n`), '--format', 'json');
    expect(JSON.parse(stdout)).toMatchObject({ distinctIps: 1, topVideos: [{ ips: 1 }], hourly: [{ hour: 1, bytes }] });
  });

  it('refuses a sum that would be rounded', async () => {
    const stderr = expect.stringContaining('hour 1 add up to more than 2^53');
    const large = `${good.slice(0, -1)}${2 ** 52}\n`;
    expect(await kindling('cdn', saved(large.repeat(3)))).toEqual({ status: 1, stdout: '', stderr });
  });
});
