import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kindling, resultOf, saved } from './harness.js';

const RUNS = { numRuns: 12 };
const partitions = fc.integer({ min: 1, max: 7 }).map((n) => ['--partitions', String(n)]);
// Few names and small numbers, so that ties are common.
const name = fc.constantFrom('a', 'B', 'b', 'ab', '10', '9', '北京', '__proto__');
const small = fc.nat(3);
const number = fc.integer({ min: -6, max: 6 }).map((n) => n / 2);
const rowsOf = <T>(row: fc.Arbitrary<T>) => fc.array(row, { minLength: 1, maxLength: 40, size: 'max' });
const namesIn = (names: string[]): string[] => [...new Set(names)].sort();

describe('traffic', () => {
  it('ranks by up, down and earliest time, then by name, however the input is cut', async () => {
    const transfers = rowsOf(fc.tuple(small, name, small, small));
    const property = fc.asyncProperty(transfers, partitions, async (rows, flags) => {
      const totals = namesIn(rows.map((row) => row[1])).map((device) => {
        const own = rows.filter((row) => row[1] === device);
        const [up, down] = [2, 3].map((column) => own.reduce((sum, row) => sum + Number(row[column]), 0));
        return { device, up, down, firstSeen: Math.min(...own.map((row) => row[0])) };
      });
      totals.sort((a, b) => b.up - a.up || b.down - a.down || b.firstSeen - a.firstSeen);
      expect(await resultOf('traffic', saved(rows), '--top', '5', ...flags)).toEqual(totals.slice(0, 5));
    });
    await fc.assert(property, RUNS);
  });

  it('prints the same ten lines on threads as inline', async () => {
    const { stdout } = await kindling('traffic', '--master', 'local[2]', '--partitions', '3');
    expect(stdout).toMatch(/^([\da-f]{32} : \d+ : \d+\n){10}$/);
    expect(stdout).toBe((await kindling('traffic')).stdout);
  });

  it('refuses a sum that would be rounded', async () => {
    const row = [1, 'big', Number.MAX_SAFE_INTEGER, 0];
    const stderr = expect.stringContaining('device big passes 2^53');
    expect(await kindling('traffic', saved([row, row]))).toEqual({ status: 1, stdout: '', stderr });
  });
});

describe('phone-traffic', () => {
  it("gives the tutorial's top six", async () => {
    expect((await kindling('phone-traffic')).stdout.trimEnd().split('\n')).toEqual([
      '13026854539 : 176841 : 77485',
      '13776854556 : 146574 : 19248',
      '13232435435 : 99434 : 16073',
      '13226854545 : 98537 : 8529',
      '13368545391 : 96531 : 57707',
      '13826854534 : 96411 : 4914',
    ]);
  });

  it('adds raw lines, with their empty and padded fields, to short ones, and keeps leading zeros', async () => {
    const raw = ['7 ', '0123', 'mac', '10.0.0.1', '', '', 2, 3, 100, ' 200', 404];
    expect(await resultOf('phone-traffic', saved([raw, [9, '0123', 1, 2]]))).toEqual([
      { phone: '0123', up: 101, down: 202, firstSeen: 7 },
    ]);
  });
});

describe('pv-uv', () => {
  const visit = (ip: string, province: string, day: string, site: string) => [ip, province, day, 1, 2, site, 'View'];

  it.each([
    ['site', 5],
    ['day', 2],
    ['province', 1],
  ])('counts views and distinct addresses by %s', async (by, column) => {
    const visits = rowsOf(fc.tuple(small, name, small, name)).map((rows) =>
      rows.map(([host, province, day, site]) => visit(`10.0.0.${host}`, province, `2019-11-2${day}`, site)),
    );
    const property = fc.asyncProperty(visits, partitions, async (rows, flags) => {
      const ranking = (count: (ips: unknown[]) => number) =>
        namesIn(rows.map((row) => String(row[column])))
          .map((group) => ({ [by]: group, count: count(rows.filter((r) => r[column] === group).map((r) => r[0])) }))
          .sort((a, b) => b.count - a.count)
          .slice(0, 5);
      expect(await resultOf('pv-uv', saved(rows), '--by', by, ...flags)).toEqual({
        pv: ranking((ips) => ips.length),
        uv: ranking((ips) => new Set(ips).size),
      });
    });
    await fc.assert(property, { numRuns: 5 });
  });

  it('tells apart visitors whose address and site would join to the same text', async () => {
    const rows = [visit('1.1.1.1', 'p', '2019-11-20', '1.com'), visit('1.1.1.11', 'p', '2019-11-20', '.com')];
    expect((await kindling('pv-uv', saved(rows))).stdout).toBe('PV\n(.com,1)\n(1.com,1)\n\nUV\n(.com,1)\n(1.com,1)\n');
  });

  it('counts a visit that has no action', async () => {
    const counts = [{ site: 'a.com', count: 1 }];
    expect(await resultOf('pv-uv', saved('::1\tp\t2019-11-20\t1\t2\ta.com'))).toEqual({ pv: counts, uv: counts });
  });
});

describe('secondary-sort', () => {
  it("gives the tutorial's order", async () => {
    const { stdout } = await kindling('secondary-sort');
    expect(stdout).toBe('8 654\n8 123\n6 5\n5 432\n5 121\n5 2\n4 123\n3 98\n3 54\n3 1\n1 4\n');
  });

  it('sorts as numbers, either way, and keeps duplicates', async () => {
    const property = fc.asyncProperty(rowsOf(fc.tuple(number, number)), partitions, async (rows, flags) => {
      const ascending = rows.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
      const job = ['secondary-sort', saved(rows), ...flags];
      expect(await resultOf(...job, '--ascending')).toEqual(ascending);
      expect(await resultOf(...job, '--top', '4')).toEqual(ascending.toReversed().slice(0, 4));
    });
    await fc.assert(property, RUNS);
  });
});

describe('top-n', () => {
  it("gives the tutorial's scores", async () => {
    expect((await kindling('top-n')).stdout).toBe('class1 : 102 100 99\nclass2 : 88 85 85\nclass3 : 98 70 70\n');
  });

  it('keeps the highest scores of each group, duplicates too', async () => {
    const property = fc.asyncProperty(rowsOf(fc.tuple(name, number)), partitions, async (rows, flags) => {
      const groups = namesIn(rows.map(([group]) => group)).map((group) => {
        const scores = rows.filter((row) => row[0] === group).map((row) => row[1]);
        return { group, top: scores.sort((a, b) => b - a).slice(0, 2) };
      });
      expect(await resultOf('top-n', saved(rows), '--top', '2', ...flags)).toEqual(groups);
    });
    await fc.assert(property, RUNS);
  });
});
