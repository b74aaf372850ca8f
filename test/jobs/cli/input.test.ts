import { describe, expect, it } from 'vitest';
import { kindling, resultOf, saved } from '../harness.js';

describe('a layout that is unambiguous', () => {
  it.each([
    ['CRLF', '1\tx\t2\t3\r\n4\tx\t5\t6\r\n'],
    ['a bare CR', '1\tx\t2\t3\r4\tx\t5\t6\r'],
    ['a byte-order mark', '\ufeff1\tx\t2\t3\n4\tx\t5\t6\n'],
    ['no final newline', '1\tx\t2\t3\n4\tx\t5\t6'],
    ['runs of spaces', '  1 x   2 3\n4  x 5 6  \n'],
    ['padded fields', '1 \t x\t 2 \t3\n4\tx \t5\t6 \n'],
    ['tabs that align', '1\t\tx\t2\t3\n4\tx\t\t\t5\t6\n'],
    ['blank lines', '\n1\tx\t2\t3\n \n\t\t\t\n4\tx\t5\t6\n\n'],
  ])('is read with %s', async (_, text) => {
    expect(await resultOf('traffic', saved(text))).toEqual([{ device: 'x', up: 7, down: 9, firstSeen: 1 }]);
  });
});

describe('a line that could be misread', () => {
  it.each<[job: string, line: string, reason: string]>([
    ['traffic', '1\tx\t2', 'expected 4 fields'],
    ['traffic', '1\tx\t\t3', 'up is empty'],
    ['traffic', '1\t\t2\t3', 'device is empty'],
    ['traffic', '1\tx\t0x10\t3', "up '0x10' is not a whole number"],
    ['traffic', '1\tx\t-2\t3', "up '-2' is not a whole number"],
    ['traffic', '1\tx\t9007199254740993\t3', 'is not a whole number'],
    ['traffic', '1.45E+12\tx\t2\t3', "time '1.45E+12' was rounded by a spreadsheet"],
    ['phone-traffic', '1\t1.30E+10\t2\t3', 'is not a phone number'],
    ['pv-uv', 'unknown\tp\t2019-11-20\t1\t2\ta.com\tView', 'is not an IP address'],
    ['pv-uv', '10.0.0.1 2019-11-20 1 2 a.com View', "site 'View' is not a host name"],
    ['pv-uv', '10.0.0.1\t2019-11-20\t1\t2\ta.com\tView', "site 'View' is not a host name"],
    ['secondary-sort', '1 Infinity', "'Infinity' is not a number"],
    ['secondary-sort', '1 2 3', 'expected 2 fields'],
  ])('is refused by %s, case %#', async (job, line, reason) => {
    const file = saved(line);
    const { status, stdout, stderr } = await kindling(job, file);
    const [first, last] = stderr.split('\n');
    expect(first).toContain(`${file}:1: `);
    expect(first).toContain(reason);
    expect([status, stdout, last]).toEqual([1, '', 'error: No line could be read: 1 malformed line.']);
  });
});

describe('malformed lines among good ones', () => {
  const everyThirdBad = (good: string): string =>
    saved(Array.from({ length: 30 }, (_, index) => [index % 3 === 2 ? 'bad' : good]));

  // A sort reads its input twice, and pv-uv runs two actions.
  it.each([
    ['traffic', '1 x 2 3', 'local[2]'],
    ['pv-uv', '::1 p 2019-11-20 1 2 a.com View', 'inline'],
    ['secondary-sort', '1 2', 'inline'],
    ['top-n', 'a 1', 'inline'],
  ])('are counted once by %s, and the first five shown', async (job, good, master) => {
    const file = everyThirdBad(good);
    const { status, stdout, stderr } = await kindling(job, file, '--partitions', '4', '--master', master);
    expect(stderr.split('\n').map((line) => line.split(': ')[0])).toEqual([
      ...[3, 6, 9, 12, 15].map((line) => `${file}:${line}`),
      'Skipped 10 malformed lines (the first 5 are shown).',
      '',
    ]);
    expect(status).toBe(0);
    expect(stdout).toBe((await kindling(job, saved(`${good}\n`.repeat(20)))).stdout);
  });

  it('fail the job under --strict, with no result', async () => {
    const stderr = expect.stringMatching(/Found 10 malformed lines.*--strict allows none/);
    expect(await kindling('top-n', everyThirdBad('a 1'), '--strict')).toEqual({ status: 1, stdout: '', stderr });
  });
});
it('a quoted cell that starts with # is data', async () => {
  const scores = saved('team,score\n"# of x",2\nred,3\n"#blue",4\n');
  expect((await resultOf('top-n', scores)).map(({ group }) => group)).toEqual(['# of x', '#blue', 'red']);
});
