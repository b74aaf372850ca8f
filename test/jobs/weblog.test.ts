import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { sectionsOf } from '../../jobs/cli/runners/weblog-sections.js';
import { agentOf, LONGEST_AGENT } from '../../jobs/weblog/agents.js';
import type { Findings } from '../../jobs/weblog/findings.js';
import { memoised } from '../../jobs/weblog/memo.js';
import { domainOf } from '../../jobs/weblog/referrers.js';
import { Summary } from '../../jobs/weblog/summary.js';
import { workOf } from '../addons/logs/web/steps.js';
import { kindling, resultOf, saved } from './harness.js';

const WINDOWS =
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36';
const IPHONE =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 17_1 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.1 Mobile/15E148 Safari/604.1';
const GOOGLEBOT = 'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)';

function line(client: number, time: string, path: string, status: number, referrer = '-', agent = WINDOWS): string {
  const [day, clock] = time.split(' ');
  return `192.0.2.${client} - - [${day}/Mar/2024:${clock}:00 -0500] "GET ${path} HTTP/1.1" ${status} 100 "${referrer}" "${agent}"\n`;
}

const LOG = saved(
  [
    line(1, '09 23:30', '/b?x=1', 200, 'https://www.google.co.uk/search?q=a'),
    line(1, '09 23:31', '/b', 304, 'https://blog.example.com/'),
    line(1, '10 03:00', '/c', 200, 'https://ann.github.io/'),
    `example.com:443 ${line(2, '12 03:10', '/a', 200, 'https://www.example.com/b', IPHONE)}`,
    line(2, '12 03:11', '/site.CSS?v=2', 200),
    line(3, '12 04:00', '/gone', 404),
    line(4, '12 05:00', '/b', 200, '-', GOOGLEBOT),
    line(5, '12 06:00', '/d', 301, '-', '-'),
  ].join(''),
);

const weblog = async (...args: string[]) => (await resultOf('weblog', ...args)) as Findings;
const busyHours = ({ hourly }: Findings) => hourly.filter(({ pv }) => pv > 0).map(({ hour, pv }) => [hour, pv]);

describe('weblog', () => {
  let findings: Findings;
  beforeAll(async () => {
    findings = await weblog(LOG, '--partitions', '3');
  });

  it('leaves assets, errors and bots out of the page views, and breaks ties by name', () => {
    expect({ ...findings, hourly: busyHours(findings) }).toEqual({
      ...{ requests: 8, pv: 5, uv: 3, pvpu: 5 / 3, bytes: 800 },
      excluded: { errors: 1, assets: 1, bots: 1 },
      missing: { bytes: 0, client: 0 },
      hourly: [
        [3, 2],
        [6, 1],
        [23, 2],
      ],
      daily: [
        { day: '2024-03-09', requests: 2, pv: 2, uv: 1 },
        { day: '2024-03-10', requests: 1, pv: 1, uv: 1 },
        { day: '2024-03-12', requests: 5, pv: 2, uv: 2 },
      ],
      pages: [{ path: '/b', pv: 2 }, ...['/a', '/c', '/d'].map((path) => ({ path, pv: 1 }))],
      statuses: [{ status: 200, requests: 5 }, ...[301, 304, 404].map((status) => ({ status, requests: 1 }))],
      referrals: { direct: 1, internal: 1, external: 3 },
      sources: ['ann.github.io', 'example.com', 'google.co.uk'].map((domain) => ({ domain, pv: 1 })),
      browsers: [{ name: 'Chrome', pv: 3 }, ...['Not given', 'Safari'].map((name) => ({ name, pv: 1 }))],
      devices: [{ name: 'desktop', pv: 3 }, ...['mobile', 'unknown'].map((name) => ({ name, pv: 1 }))],
    });
  });

  it('gives the same on threads, where the libraries arrive by reference', async () => {
    expect(await weblog(LOG, '--master', 'local[1]')).toEqual(findings);
  });

  it('obeys --all-requests, --site and --top', async () => {
    expect(await weblog(LOG, '--all-requests', '--site', 'www.example.com', '--top', '2')).toMatchObject({
      ...{ pv: 8, uv: 5, excluded: { errors: 0, assets: 0, bots: 0 } },
      referrals: { direct: 4, internal: 2, external: 2 },
      pages: [
        { path: '/b', pv: 3 },
        { path: '/a', pv: 1 },
      ],
      browsers: [
        { name: 'Chrome', pv: 5 },
        { name: 'Bots', pv: 1 },
      ],
    });
  });

  it('reads the clock of --time-zone, across a change to summer time, but leaves a time without a zone as it is', async () => {
    const unzoned = saved('{"time":"2024-03-12 12:00:00","ip":"::1","uri":"/"}\n');
    const { hourly, daily } = await weblog(LOG, unzoned, '--time-zone', 'America/Los_Angeles');
    expect(busyHours({ ...findings, hourly })).toEqual([
      [0, 1],
      [1, 1],
      [4, 1],
      [12, 1],
      [20, 2],
    ]);
    expect(daily.map(({ pv }) => pv)).toEqual([2, 1, 3]);
  });

  it('says what the log does not give, instead of showing a bare 0', async () => {
    const { stdout } = await kindling('weblog', saved('1700000000 /a\n'), '--log-format', '$msec $uri');
    expect(stdout).toMatch(/^Visitors +0 .*no client for any request$/m);
    expect(stdout).toMatch(/^Bytes sent +0 B .*no size for any request$/m);
  });

  it('fails rather than round a sum of bytes', async () => {
    const { status, stderr } = await kindling(
      'weblog',
      saved(
        line(1, '09 00:00', '/', 200)
          .replace(' 100 ', ` ${2 ** 52} `)
          .repeat(2),
      ),
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining('2^53')]);
  });

  it('names the cause when no line is a request, and takes a bad format for a mistake of usage', async () => {
    expect(await kindling('weblog', saved('a,b,c\n'))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/:1: .*need a log format/),
    });
    expect(await kindling('weblog', LOG, '--log-format', '%h %r')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no date and time'),
    });
  });

  it('prints every list as CSV, with log text as text', async () => {
    const { stdout } = await kindling('weblog', saved(line(1, '09 00:00', '=1+1,\\x1b', 200)), '--format', 'csv');
    expect(stdout.split('\n')).toEqual(
      expect.arrayContaining([
        'uv,,1',
        'hourly,0,1',
        'dailyUv,2024-03-09,1',
        `pages,"'=1+1,\\u001b",1`,
        'statuses,200,1',
      ]),
    );
  });

  it('charts a day without requests as 0', () => {
    const [, days] = sectionsOf(findings, {});
    expect(days).toMatchObject({
      rows: [
        ['2024-03-09', 2, 1],
        ['2024-03-10', 1, 1],
        ['2024-03-11', 0, 0],
        ['2024-03-12', 2, 2],
      ],
    });
  });
});

describe("weblog's sample", () => {
  const text = readFileSync('data/samples/access.log', 'utf8').split('\n').slice(0, 100).join('\n');
  const eachLine = (change: (line: string) => string): string => text.split('\n').map(change).join('\n');
  let expected: Findings;
  beforeAll(async () => {
    expected = await weblog(saved(text));
  });

  it('has the clients and bytes that a plain split finds', async () => {
    const rows = readFileSync('data/samples/access.log', 'utf8')
      .trim()
      .split('\n')
      .map((row) => row.split(' '));
    expect(await weblog('--all-requests')).toMatchObject({
      requests: 1000,
      uv: new Set(rows.map(([client]) => client)).size,
      bytes: rows.reduce((sum, row) => sum + (Number(row[9]) || 0), 0),
    });
  });

  it.each<[string, string | Buffer]>([
    ['as gzip of two members', Buffer.concat([gzipSync(text.slice(0, 999)), gzipSync(text.slice(999))])],
    ['as UTF-16 with CR', Buffer.from(text.replaceAll('\n', '\r'), 'utf16le')],
    [
      'with a BOM, a title, a header, comments and blank lines',
      `\ufeffWeb log\nclient ident user time request\n${eachLine((row) => `${row}\r\n\n# note`)}`,
    ],
    [
      'with padded fields and tabs',
      eachLine((row) => `  ${row.replace(' - - ', '\t-\t-\t').replace('] ', ']  ').replaceAll('" ', '"\t')} `),
    ],
    ['with ISO times', text.replace(/(\d\d)\/Mar\/2024:(\S+) \+0100/g, '2024-03-$1T$2+01:00')],
  ])('gives the same result %s', async (_, content) => {
    expect(await weblog(saved(content))).toEqual(expected);
  });
});

it.each([
  ['HTTPS://user@WWW.Example.CO.UK:8443/a//b', 'example.co.uk'],
  ['www.example.org/a', 'example.org'],
  ['http://192.0.2.7:8080/', '192.0.2.7'],
  ['http://localhost/', 'localhost'],
  ['http://www.xn--bcher-kva.example/', 'bücher.example'],
  ['android-app://com.google.android.gm/', 'com.google.android.gm'],
  ['<script>alert(1)</script>', '(unknown)'],
])('the referring domain of %s is %s', (referrer, domain) => {
  expect(domainOf(referrer)).toBe(domain);
});

it("never lets the libraries' patterns see a long text, nor a user agent choose a browser's name", () => {
  const starts = fc.constantFrom('', 'http://', 'Mozilla/5.0 (', WINDOWS);
  fc.assert(
    fc.property(starts, fc.string({ unit: 'binary', minLength: 1, maxLength: 4 }), (start, piece) => {
      const text = start + piece.repeat(2000);
      expect(workOf(() => [agentOf(text), domainOf(text)]).longestMatched).toBeLessThanOrEqual(LONGEST_AGENT);
    }),
    { numRuns: 30 },
  );
  expect(agentOf('Mozilla/5.0 (X11; Linux x86_64) Mine/1.0 (x)')).toEqual({
    browser: 'Unrecognised',
    device: 'desktop',
  });
});

it('remembers an answer, but not without end', () => {
  let calls = 0;
  const remembered = memoised('test', (text) => `${text} ${++calls}`);
  expect([remembered('a'), remembered('a')]).toEqual(['a 1', 'a 1']);
  for (let other = 0; other < 20_000; other++) remembered(String(other));
  expect(remembered('a')).toBe('a 20002');
});

it('keeps the highest pages in bounded space, however they are split and ordered', () => {
  const pages = fc.uniqueArray(fc.tuple(fc.string({ maxLength: 2 }), fc.integer({ min: 1, max: 4 })), {
    selector: ([name]) => name,
    size: 'medium',
  });
  fc.assert(
    fc.property(pages, fc.integer({ min: 1, max: 5 }), (all, top) => {
      const parts = [new Summary(top), new Summary(top), new Summary(top)];
      for (const [i, [name, pv]] of all.entries()) parts[i % 3].add([['page', name], pv]);
      const summary = parts.reduce((a, b) => a.merge(b));
      expect(summary.highest('page')).toEqual(
        all.toSorted(([a, x], [b, y]) => y - x || (a < b ? -1 : 1)).slice(0, top),
      );
      expect(summary.entries('page').length).toBeLessThanOrEqual(2 * top);
    }),
    { numRuns: 30 },
  );
});
