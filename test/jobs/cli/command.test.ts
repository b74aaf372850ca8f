import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { catalog } from '../../../jobs/cli/catalog.js';
import { folder, kindling, resultOf, saved } from '../harness.js';

describe('inputs', () => {
  it.each(catalog)('default to a sample that $name reads whole, and it says so', async ({ name, sample }) => {
    const { status, stderr } = await kindling(name, '--strict');
    expect([status, stderr]).toEqual([0, `No input given, so reading the sample ${resolve('data/samples', sample)}\n`]);
  });

  it('may be files, a list, a directory, a glob, or a file with a comma in its name', async () => {
    const logs = join(folder, 'logs');
    const [one, two, withComma] = [join(logs, '1.log'), join(logs, '2.log'), join(folder, 'a,b.log')];
    mkdirSync(logs);
    writeFileSync(one, 'a 1');
    writeFileSync(two, 'a 2');
    writeFileSync(withComma, 'a 1\na 2');
    for (const inputs of [[one, two], [`${one},${two}`], [logs], [join(logs, '*.log')], [withComma]]) {
      expect(await resultOf('top-n', ...inputs)).toEqual([{ group: 'a', top: [2, 1] }]);
    }
  });

  it('are read in the encoding that is named', async () => {
    const file = saved(Buffer.from([0xc4, 0xe0, 0x20, 0x31]));
    expect(await resultOf('top-n', file, '--encoding', 'windows-1251')).toEqual([{ group: 'Да', top: [1] }]);
  });

  it('are relative to where the user typed npm run, and may be standard input', () => {
    const script = [
      '--prefix',
      process.cwd(),
      'run',
      '-s',
      'top-n',
      '--',
      basename(saved('a 1')),
      '-',
      '--master',
      'inline',
    ];
    expect(spawnSync('npm', script, { cwd: folder, encoding: 'utf8', input: 'score;group\n2;a\nbad' })).toMatchObject({
      status: 0,
      stdout: 'a : 2 1\n',
      stderr: expect.stringContaining('(standard input):3: '),
    });
  });
});

describe('a mistake', () => {
  const input = saved('a 1');
  const page = join(folder, 'a.html');
  writeFileSync(page, 'a 1');

  it.each<[string, string[], number, string]>([
    ['an unknown job', ['trafic'], 2, 'Did you mean traffic?'],
    ['an unknown flag', ['top-n', input, '--tpo', '3'], 2, '--tpo'],
    ["another job's flag", ['top-n', input, '--ascending'], 2, '--ascending'],
    ['a count of 0', ['top-n', input, '--top', '0'], 2, 'whole number above 0'],
    ['an unknown format', ['top-n', input, '--format', 'xml'], 2, 'text, json, csv'],
    ['an unknown master', ['top-n', input, '--master', 'yarn'], 2, 'yarn'],
    ['a budget that is no size', ['top-n', input, '--memory', 'lots'], 2, 'lots'],
    ['a setting with no value', ['top-n', input, '--conf', 'kindling.compile'], 2, 'key=value'],
    ['an output that is an input', ['top-n', folder, '--output', input], 2, 'is one of the inputs'],
    ['a report that is an input', ['top-n', page, '--report', page], 2, 'is one of the inputs'],
    [
      'a report that is the output',
      ['top-n', input, '--output', page, '--report', `${folder}/./a.html`],
      2,
      'also the --output',
    ],
    ['a report with no name', ['top-n', '--report', input], 2, 'ends in .html'],
    ['an unknown encoding', ['top-n', input, '--encoding', 'utf-9'], 2, 'utf-9'],
    ['a report in a missing directory', ['top-n', input, '--report', join(folder, 'no/a.html')], 1, 'Cannot write'],
    ['a missing file', ['top-n', join(folder, 'missing.log')], 1, 'missing.log'],
    ['a glob with no match', ['top-n', join(folder, '*.missing')], 1, '*.missing'],
    ['an empty file', ['top-n', saved('')], 1, 'The input is empty'],
    ['an output in a missing directory', ['top-n', input, '--output', join(folder, 'no/out')], 1, 'Cannot write'],
    ['an output that is a directory', ['top-n', input, '--output', folder], 1, 'it is a directory'],
  ])('such as %s gets one line', async (_, args, status, words) => {
    const run = await kindling(...args);
    expect(run).toEqual({ status, stdout: '', stderr: expect.stringMatching(/^error: .*\n$/) });
    expect(run.stderr).toContain(words);
  });
});

describe('output', () => {
  it('is CSV that a spreadsheet reads as the same names', async () => {
    const { stdout } = await kindling('top-n', saved('a,b\t-1.5\n=1+1\t2\n007\t3\n'), '--format', 'csv');
    expect(stdout).toBe('group,rank,score\n"007",1,3\n\'=1+1,1,2\n"a,b",1,-1.5\n');
  });

  it('escapes control characters, and JSON keeps its meaning', async () => {
    const file = saved('a\u001b[2J\u202eb\t1\n');
    expect((await kindling('top-n', file)).stdout).toBe('a\\u001b[2J\\u202eb : 1\n');
    expect(await resultOf('top-n', file)).toEqual([{ group: 'a\u001b[2J\u202eb', top: [1] }]);
  });

  it('is whole when it is longer than one write', async () => {
    const pairs = Array.from({ length: 10_000 }, (_, index) => [10_000 - index, index]);
    expect(await resultOf('secondary-sort', saved(pairs))).toEqual(pairs);
  });

  it.each([
    ['traffic', '1 a 5 6\n1 b 3 4\n1 c 2 0', /Devices<.*?>3<.*Sent<.*?>10\D/s],
    ['pv-uv', '::1 p d 1 2 a.com\n::1 p d 1 2 b.com\n::2 p d 1 2 b.com', /Page views<.*?>3<.*Visitors<.*?>2</s],
  ])('includes a report whose figures cover all of the input of %s', async (job, text, figures) => {
    const report = join(folder, `${job}.html`);
    expect((await kindling(job, saved(text), '--top', '1', '--report', report)).status).toBe(0);
    expect(readFileSync(report, 'utf8')).toMatch(figures);
  });

  it('replaces a file only when the job succeeds', async () => {
    const results = join(folder, 'results');
    const output = join(results, 'top.txt');
    mkdirSync(results);
    writeFileSync(output, 'earlier');
    expect((await kindling('top-n', saved('bad'), '--output', output)).status).toBe(1);
    expect(readFileSync(output, 'utf8')).toBe('earlier');
    expect(await kindling('top-n', saved('a 1'), '--output', output)).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(readFileSync(output, 'utf8')).toBe('a : 1\n');
    expect(readdirSync(results)).toEqual(['top.txt']);
  });
});

it('lists every job in its help', async () => {
  const { status, stdout } = await kindling('--help');
  expect(status).toBe(0);
  for (const { name } of catalog) expect(stdout).toContain(`  ${name} `);
});
