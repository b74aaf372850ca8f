import fc from 'fast-check';
import { type Column, column } from 'kindling-rdd/logs';
import { describe, expect, it } from 'vitest';
import { Problem } from '../../../../engine/addons/logs/table/problem.js';
import { quickReader } from '../../../../engine/addons/logs/table/quick-values.js';
import { offsetsIn, type Style } from '../../../../engine/addons/logs/table/style.js';
import { readValue } from '../../../../engine/addons/logs/table/values.js';

const UTC: Style = { offsetAt: offsetsIn('UTC') };

/** The value, or why there is none. */
function read(kind: Column<unknown>, text: string, style: Partial<Style> = {}): unknown {
  const value = readValue(kind, text, { ...UTC, ...style });
  return value instanceof Problem ? value.why : value;
}

describe('a number', () => {
  it.each([
    ['1,234,567', 1234567],
    ['1.234.567,5', 1234567.5],
    ['1\u202f234,5', 1234.5],
    ["1'234.5", 1234.5],
    ['12,34,567', 1234567],
    ['0,125', 0.125],
    ['\u22121.5e2', -150],
    ['１２', 12],
  ])('is read from %s', (text, value) => expect(read(column.number(), text)).toBe(value));

  it.each(['1,23,4', '1.2.3', '12 34', '0x10', 'NaN', '-', '.', '1e999', '9007199254740992', '5%', '²'])(
    'is not made of %s',
    (text) => expect(read(column.number(), text)).toMatch(/^is not a number/),
  );

  it.each([
    ['1,234', 1234],
    ['12.0', 12],
    ['7.9155E+04', 79155],
    ['1.454360357989E+12', 1454360357989],
    ['79.155', "may be 79.155 or 79155. Set decimalMark (--decimal-mark) to '.' or ','"],
    ['1.45436E+12', 'was rounded by a spreadsheet. Export the column with all its digits'],
    ['9007199254740990.5', 'is not a whole number from 0 to 2^53 - 1'],
    ['', 'is empty'],
  ])('that must be whole: %s', (text, value) => expect(read(column.wholeNumber(), text)).toBe(value));

  it('goes by the decimal mark where it has two meanings', () => {
    const marks = [undefined, '.', ','] as const;
    const values = marks.map((decimalMark) => read(column.number(), '1,234', { decimalMark }));
    expect(values).toEqual([expect.stringContaining('is read as 1234, but may be 1.234'), 1234, 1.234]);
  });
});

describe('a time', () => {
  it.each([
    ...['1706706309', '1706706309000', '1706706309000000', '1706706309000000000', '1,706,706,309', '20240131130509'],
    ...['2024-01-31T13:05:09Z', '2024-01-31 13:05:09,000', '2024-01-31T18:35:09+05:30', '20240131T080509-05'],
    ...['[31/Jan/2024:06:05:09 -0700]', 'Wed, 31 Jan 2024 13:05:09 GMT', 'Wed Jan 31 13:05:09 UTC 2024'],
    ...['Wed Jan 31 2024 21:05:09 GMT+0800 (China Standard Time)', 'January 31st, 2024 at 1:05:09 p.m.'],
    ...[
      '1/31/24 1:05:09 PM',
      '31/01/2024 13:05:09',
      '31.01.2024, 13:05:09',
      '31-Jan-24 13:05:09',
      '2024年1月31日 13:05:09',
    ],
  ])('is read from %s', (text) => expect(read(column.time(), text)).toBe(Date.UTC(2024, 0, 31, 13, 5, 9)));

  it.each([
    ['2024-01-31 12:00 AM', Date.UTC(2024, 0, 31)],
    ['2024-02-30 10:00', 'is not a date and time'],
    ['2024-01-31 13:00 PM', 'is not a date and time'],
    ['2024-01-31 10:00:0', 'is not a date and time'],
    ['10:00:00', 'is not a date and time'],
    ['-5', 'is not a date and time'],
    ['2024-01-31 10:00 CST', expect.stringContaining('zone abbreviation')],
    ['45322.5', expect.stringContaining('--time-unit')],
    ['20/11/19', expect.stringContaining('may be 2019-11-20 or 2020-11-19')],
  ])('%s gives %s', (text, value) => expect(read(column.time(), text)).toEqual(value));

  it('without an offset is in the time zone, also where its clock is changed', () => {
    const times = ['2024-07-01 12:00', '2024-03-10 02:30', '2024-03-10 03:30', '2024-11-03 01:30', '2024-11-03 02:30'];
    const offsetAt = offsetsIn('America/New_York');
    const read1 = (text: string) =>
      new Date(read(column.time(), text, { offsetAt }) as number).toISOString().slice(11, 16);
    expect(times.map(read1)).toEqual(['16:00', '07:30', '07:30', '05:30', '07:30']);
  });

  it('that is a small number is in the unit of its column, and any is in the unit that is set', () => {
    expect([read(column.time(), '7'), read(column.time({ unit: 's' }), '7')]).toEqual([7, 7000]);
    expect(read(column.time(), '1706706309', { timeUnit: 'ms' })).toBe(1706706309);
  });
});

it.each(['2024-02-29', '20240229', '45351', '29 Feb 2024', '2/29/2024', '2024-02-29T23:30:00-08:00', '1709164800'])(
  'reads the day of %s',
  (text) => expect(read(column.date(), text)).toBe('2024-02-29'),
);

it('gives one name however its accents are stored, and refuses one that lost bytes', () => {
  expect(read(column.text(), 'e\u0301')).toBe('\u00e9');
  expect(read(column.text(), 'caf\ufffd')).toContain('--encoding');
});

it('reads quickly only what it would read the same with care', () => {
  const kinds = [column.text(), column.wholeNumber(), column.number(), column.time({ unit: 's' }), column.date()];
  const digits = fc.integer({ min: 1, max: 20 }).chain((n) => fc.stringMatching(new RegExp(`^\\d{${n}}$`)));
  const dates = fc.stringMatching(/^[012]0\d\d-[01]\d-[0-3]\d$/);
  const junk = fc.string({ unit: fc.constantFrom(...'0019.,-+eE "é\u0301'), maxLength: 7 });
  const decimalMark = fc.constantFrom(undefined, '.' as const, ',' as const);
  let compared = 0;
  const property = fc.property(fc.oneof(digits, dates, junk), decimalMark, (field, decimalMark) => {
    for (const kind of kinds) {
      const value = quickReader(kind, { ...UTC, decimalMark })(field);
      if (value === undefined) continue;
      compared++;
      expect(read(kind, field.trim(), { decimalMark })).toBe(value);
    }
  });
  fc.assert(property, { numRuns: 400 });
  expect(compared).toBeGreaterThan(400);
});
