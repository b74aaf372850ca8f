import { describe, expect, it } from 'vitest';
import { kindling, resultOf } from '../../jobs/harness.js';
import { saved } from './session.js';

const request = (video: string, ip: string, time: unknown, bytes: unknown) =>
  `${video},${ip},HIT,0,${time},GET,h,200,${bytes}\n`;

describe('cdn', () => {
  const lines = [
    request('"/a,1"', 'y', 0, 2048),
    request('"/a,1"', 'x', 1800, 1024),
    request('/b', 'y', 3600, 100),
    request('/b', 'x', 90_000, 0),
  ];
  const log = saved('cdn.csv', lines.join(''));

  it('ranks with ties by name, and sums by the hour of a time zone', async () => {
    expect(await resultOf('cdn', log, '--top', '1', '--time-zone', 'Asia/Kolkata')).toEqual({
      distinctIps: 2,
      topIps: [{ ip: 'x', count: 2 }],
      topVideos: [{ video: '/a,1', ips: 2 }],
      hourly: [
        { hour: 5, bytes: 2048 },
        { hour: 6, bytes: 1124 },
      ],
    });
  });

  it('draws the hours as bars', async () => {
    expect((await kindling('cdn', log)).stdout).toContain(`00:00    3.0 KiB ${'#'.repeat(40)}\n01:00      100 B ##\n`);
  });

  it('skips and reports malformed lines', async () => {
    const path = saved(
      'bad.csv',
      ['short\n', ...lines, request('/c', '', 0, 1), request('/c', 'z', 'noon', 1), request('/c', 'z', 0, -1)].join(''),
    );
    const { stdout, stderr } = await kindling('cdn', path);
    expect(stdout).toBe((await kindling('cdn', log)).stdout);
    expect(stderr).toMatch(
      /:1: expected 9 fields.*\n.*:6: IP is empty\n.*:7: time 'noon'.*\n.*:8: bytes '-1'.*\nSkipped 4/,
    );
    expect((await kindling('cdn', path, '--strict')).status).toBe(1);
    expect((await kindling('cdn', saved('empty.csv', ''))).stderr).toContain('The input is empty');
    expect((await kindling('cdn', log, '--time-zone', 'Mars')).status).toBe(2);
  });
});

describe('sql', () => {
  const tables = [
    `hits=${saved('hits.tsv', 'ip\tn\na\t1\nb\t\n')}`,
    `hosts=${saved('hosts.jsonl', '{"ip":"a","tags":["x"]}\n')}`,
  ];
  const query =
    "select *, 9007199254740993 big, date '2024-01-02' day from hits left join hosts using (ip) order by ip";
  const run = async (format: string) =>
    (await kindling('sql', query, ...tables, '--header', '--infer-schema', '--format', format)).stdout;

  it('joins files by their extensions, and prints each format', async () => {
    expect(await run('text')).toContain('|b  |NULL|NULL|9007199254740993|2024-01-02|');
    expect(JSON.parse(await run('json'))[0]).toEqual({
      ip: 'a',
      n: 1,
      tags: ['x'],
      big: '9007199254740993',
      day: '2024-01-02',
    });
    expect((await run('csv')).split('\n')[2]).toBe('b,,,"9007199254740993",2024-01-02');
  });

  it.each([
    [['select nope from hits', tables[0]], 1, 'There is no column nope'],
    [['select 1', 'hits.csv'], 2, 'name=FILE'],
    [['select * from t', 't=missing.csv'], 1, 'does not exist'],
    [['select 1 a, 2 a', '--format', 'json'], 1, 'Two columns'],
  ])('explains %j in one line', async (args, status, message) => {
    expect(await kindling('sql', ...args)).toEqual({
      status,
      stdout: '',
      stderr: expect.stringMatching(`^error: .*${message}.*\n$`),
    });
  });
});
