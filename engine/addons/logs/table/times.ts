import { isoDate, readDay } from './calendar.js';
import { type Decimal, decimalOf, LONGEST_VALUE, lostDigits, narrow, numberOf } from './numbers.js';
import { Problem } from './problem.js';
import type { Style, TimeUnit } from './style.js';

const DAY = 86_400_000;
/** The end of the year 9999. */
const LAST_TIME = 253_402_300_799_999;
/** What a spreadsheet calls 1 January 1970. */
const SERIAL_OF_1970 = 25_569;
/** The power of ten that turns a unit into milliseconds. */
const SHIFTS = { s: 3, ms: 0, us: -3, ns: -6 };

const COMPACT = /^((?:19|20)\d\d[01]\d[0-3]\d)[t _]?([0-2]\d)([0-5]\d)([0-5]\d)(?!\d)/;
const CLOCK = /[t:_ ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?(?: ?([ap])\.?m\b\.?)?/;
const OFFSET = /^ ?(?:(?:utc|gmt)? ?([-+])(\d\d?)(?::?([0-5]\d))?(?: [a-z]{3,5})?|z|utc|gmt)(?= |$)/;

/** What a clock showed, as if it were in UTC, and how far ahead of UTC it was, if the text says. */
interface Moment {
  shown: number;
  offset?: number;
}

function sinceMidnight([, hours, minutes, seconds = '0', fraction = '', half]: string[]): number | undefined {
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3));
}

function offsetOf([, sign, hours = '0', minutes = '0']: string[]): number {
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

function spelledOut(text: string, style: Style): Moment | Problem | undefined {
  const clock = CLOCK.exec(text);
  const after = clock ? text.slice(clock.index + clock[0].length) : '';
  const zone = OFFSET.exec(after);
  if (!zone && /^ ?[a-z]{2,5}(?: \d{4})?$/.test(after)) {
    return new Problem('has a zone abbreviation, which several zones may share. Write an offset, such as +08:00');
  }
  // The year may follow the clock: Mon Feb 1 12:00:00 UTC 2016.
  const date = clock ? text.slice(0, clock.index) + after.slice(zone?.[0].length ?? 0) : text;
  const day = readDay(date, style.dateOrder);
  const time = clock ? sinceMidnight(clock) : 0;
  if (day === undefined || time === undefined || Number(zone?.[2]) > 18) return undefined;
  return day instanceof Problem ? day : { shown: day + time, offset: zone ? offsetOf(zone) : undefined };
}

/** Since 2001 a Unix time has had 10 digits in seconds, 13 in milliseconds, and so on. */
function unitBySize(value: number, small: TimeUnit): TimeUnit {
  if (value < 1e9) return small;
  return value < 1e10 ? 's' : value < 1e14 ? 'ms' : value < 1e17 ? 'us' : 'ns';
}

function counted(decimal: Decimal, style: Style, small: TimeUnit): Moment | Problem | undefined {
  const value = numberOf(decimal);
  const unit = style.timeUnit ?? unitBySize(value, small);
  const mayBeSerial = value >= SERIAL_OF_1970 && value < 100_000;
  if (unit === 'days') {
    return mayBeSerial || style.timeUnit ? { shown: Math.round((value - SERIAL_OF_1970) * DAY) } : undefined;
  }
  if (!style.timeUnit && mayBeSerial && !Number.isInteger(value)) {
    return new Problem(`may be a spreadsheet's date. Set timeUnit (--time-unit) to days or ${unit}`, true);
  }
  const time = Math.floor(numberOf(decimal, SHIFTS[unit]));
  if (decimal.sign === '-' || time > LAST_TIME) return undefined;
  const offset = style.offsetAt(time);
  return lostDigits(decimal) ?? { shown: time + offset, offset };
}

function readMoment(field: string, style: Style, small: TimeUnit): Moment | Problem | undefined {
  if (field.length > LONGEST_VALUE) return undefined;
  const text = narrow(field)
    .toLowerCase()
    .replace(/^\[|\]$| \([a-z ]+\)$/g, '')
    .replace(/ +/g, ' ');
  const isCompact = COMPACT.test(text) || (small === 'days' && /^\d{8}$/.test(text));
  const decimal = isCompact && !style.timeUnit ? undefined : decimalOf(text, style.decimalMark);
  const moment = decimal ? counted(decimal, style, small) : spelledOut(text.replace(COMPACT, '$1 $2:$3:$4'), style);
  return moment instanceof Problem || (moment && moment.shown <= LAST_TIME) ? moment : undefined;
}

/** As in Spark, a time that the clock showed twice is the earlier, and one that it skipped is moved forward. */
function instantOf(shown: number, { offsetAt }: Style): number {
  const [before, after] = [offsetAt(shown - DAY), offsetAt(shown + DAY)];
  return shown - (offsetAt(shown - before) !== before && offsetAt(shown - after) === after ? after : before);
}

function notA(what: string, { dateOrder }: Style): Problem {
  return new Problem(`is not a ${what}${dateOrder ? ` in the order ${dateOrder}` : ''}`);
}

/** Milliseconds since 1970. `small` is the unit of a number that is too small to show its own. */
export function readTime(text: string, style: Style, small: TimeUnit): number | Problem {
  const moment = readMoment(text, style, small) ?? notA('date and time', style);
  if (moment instanceof Problem) return moment;
  return moment.offset === undefined ? instantOf(moment.shown, style) : moment.shown - moment.offset;
}

/** The day that is written, as 2024-01-31. */
export function readDate(text: string, style: Style): string | Problem {
  const moment = readMoment(text, style, 'days') ?? notA('date', style);
  return moment instanceof Problem ? moment : isoDate(moment.shown);
}
