import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { render } from '../../../jobs/cli/output/formats.js';
import { exact, rounded, share } from '../../../jobs/cli/output/report/numbers.js';
import { withoutFolders } from '../../../jobs/cli/output/report/paths.js';
import { scaleOf } from '../../../jobs/cli/output/report/scale.js';
import { renderReport } from '../../../jobs/cli/output/report.js';
import type { Cell } from '../../../jobs/cli/output/result.js';
import { folder, kindling, saved } from '../harness.js';
import { AWKWARD, hostileTexts, KINDS, longSections, RUN, resultWith, section } from './report-cases.js';

describe('a report', () => {
  /** A page with one text in every place where text can go. */
  function pageWith(text: string): string {
    const tables = KINDS.map((kind) => {
      const { columns, ...rest } = section(kind, [[text, 1, 2]]);
      return { ...rest, title: text, note: text, columns: columns.map((column) => ({ ...column, label: text })) };
    });
    const figures = [{ label: text, value: 1, unit: 'count' as const, note: text }];
    const skipped = { count: 1, first: [{ file: text, line: 1, reason: text }] };
    const run = { ...RUN, query: text, inputs: [text], options: [text], notes: [text], skipped };
    return renderReport({ ...resultWith({ kind: 'figures', figures }, ...tables), title: text }, run);
  }
  const skeletonOf = (page: string) => page.replaceAll('<wbr>', '').match(/<\/?[!\w]+|["']/g);

  it.each(hostileTexts('http://127.0.0.1'))('has the same tags and quotes with the text %s as with a word', (text) => {
    expect(skeletonOf(pageWith(text))).toEqual(skeletonOf(pageWith('word')));
  });

  it('shows control characters as escapes', () => {
    const page = pageWith('a\u202e\0\x1b\ud800b');
    expect(page).toContain('<bdi>a\\u202e\\u0000\\u001b\\ud800b</bdi>');
    expect(page.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/u);
  });

  it.each(Object.entries(AWKWARD))('has only real numbers and sizes in the case "%s"', (_, sections) => {
    const page = renderReport(resultWith(...sections), RUN);
    expect(page).not.toMatch(/NaN|undefined|Infinity|(width|height)="-/);
  });

  it('says what it cuts from 100,000 rows, and keeps the end of a series', () => {
    const [ranking, series, shares, table] = longSections().map((each) => renderReport(resultWith(each), RUN));
    for (const page of [ranking, shares, table]) expect(page).toContain('Only the first 1,000 of 100,000 rows');
    expect(series).toContain('Only the last 1,000 of 100,000 rows');
    expect(series).toContain('row 99999');
    expect(shares).toContain('5,000,050,000 in all');
    expect(table).toContain('one row in every 50');
    for (const page of [ranking, series, shares, table]) expect(page.length).toBeLessThan(1_000_000);
  });

  it('names inputs without their folders, except to tell two apart', () => {
    const inputs = [
      '/home/me/a/x.log',
      '/home/me/b/x.log',
      'file:///srv/y%20z.log',
      '/var/log/*/*.gz',
      '/home/me/old/',
      '-',
    ];
    const skipped = { count: 1, first: [{ file: '/home/me/old/1.log', line: 3, reason: 'no' }] };
    const notes = ['/home/me/old/2.log and /var/log/web/3.gz: dates are read as day/month'];
    expect(withoutFolders({ ...RUN, inputs, skipped, notes })).toMatchObject({
      inputs: ['a/x.log', 'b/x.log', 'y z.log', '*/*.gz', 'old', 'standard input'],
      skipped: { first: [{ file: '1.log' }] },
      notes: ['2.log and web/3.gz: dates are read as day/month'],
    });
  });

  it('is written by the command, with the skipped lines and no folder', async () => {
    const path = join(folder, 'report.html');
    const { status, stdout } = await kindling('top-n', saved('a 1\nb 2\nc x\nd 4\n'), '--top', '2', '--report', path);
    const page = readFileSync(path, 'utf8');
    expect([status, stdout]).toEqual([0, 'a : 1\nb : 2\nd : 4\n']);
    expect(page).toMatch(/1 line could not be read.*--top 2.*\.log<\/bdi>:3/s);
    expect(page.replaceAll('<wbr>', '')).not.toContain(folder);
  });
});

describe('numbers in a report', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

  it('are exact in tables', () => {
    fc.assert(fc.property(finite, (value) => Number(exact(value, 'number').replaceAll(',', '')) === value));
  });

  it('are rounded for reading, but never to nothing or to everything', () => {
    const sizes = [0, 1023, 1024, 2_747_282_740].map((bytes) => rounded(bytes, 'bytes'));
    expect(sizes).toEqual(['0 B', '1,023 B', '1 KiB', '2.56 GiB']);
    expect([1234.567, -0.001234].map((value) => rounded(value, 'number'))).toEqual(['1,234.57', '-0.00123']);
    expect([0, 1, 99_999, 100_000].map((part) => share(part, 100_000))).toEqual(['0.0%', '<0.1%', '>99.9%', '100.0%']);
  });

  it('lie on an axis that has zero and a few distinct ticks', () => {
    const values = fc.oneof(fc.array(finite), fc.array(fc.maxSafeInteger()), fc.array(fc.nat(12)));
    const property = fc.property(values, fc.constantFrom('number', 'bytes'), fc.boolean(), (all, unit, tight) => {
      const amounts = unit === 'bytes' ? all.filter(Number.isSafeInteger) : all;
      const { at, ticks } = scaleOf(amounts, unit, { tight });
      const labels = ticks.map(({ label }) => label).filter(Boolean);
      expect(amounts.filter((amount) => !(at(amount) >= 0 && at(amount) <= 1))).toEqual([]);
      expect(labels).toContain('0');
      expect(labels).toEqual([...new Set(labels)].slice(0, 8));
    });
    fc.assert(property, { numRuns: 300 });
  });

  it('have ticks that are round in their unit, and whole for counts', () => {
    const labelsOf = (...args: Parameters<typeof scaleOf>) => scaleOf(...args).ticks.map(({ label }) => label);
    expect(labelsOf([265 * 2 ** 20], 'bytes')).toEqual(['0', '100 MiB', '200 MiB', '300 MiB']);
    expect(labelsOf([2], 'count')).toEqual(['0', '1', '2']);
    expect(labelsOf([-0.15, 0.3], 'number')).toEqual(['-0.2', '-0.1', '0', '0.1', '0.2', '0.3']);
  });
});

describe('CSV', () => {
  const csvOf = (cell: Cell, toFile = false) =>
    [...render({ ...resultWith(), columns: ['name'], rows: [[cell]] }, 'csv', { toFile })].join('');

  it.each([
    ['@SUM(A1)', "'@SUM(A1)"],
    ['-2+3', "'-2+3"],
    ['＝1+1', "'＝1+1"],
    [' \u200b=1+1', "' \u200b=1+1"],
    ['\t=1+1', "'\\u0009=1+1"],
    ['a\r=1+1', 'a\\u000d=1+1'],
    ['a;=1+1;"+2', `"a;'=1+1;'""+2"`],
    ['a",=1+1', '"a"",=1+1"'],
    ['-12.50', '"-12.50"'],
  ])('writes %j so that no cell is a formula', (cell, written) => {
    expect(csvOf(cell)).toBe(`name\n${written}\n`);
  });

  it('has a byte-order mark only in a file with text beyond ASCII', () => {
    expect([csvOf('北京', true), csvOf('北京'), csvOf('Bern', true)]).toEqual([
      '\ufeffname\n北京\n',
      'name\n北京\n',
      'name\nBern\n',
    ]);
  });
});
