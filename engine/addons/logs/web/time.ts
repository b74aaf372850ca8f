export interface Moment {
  /** Milliseconds since 1970. */
  time: number;
  /** Minutes east of UTC, if the text says. */
  utcOffset: number | undefined;
}

const LONGEST_TIME = 64;
const END_OF_9999 = Date.UTC(10_000, 0, 1) - 1;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const MONTH_NUMBERS = new Map(MONTHS.flatMap((name, i) => [name, name.toLowerCase()].map((key) => [key, i + 1])));

const NCSA = /^\d\d\/[A-Z][a-z][a-z]\/\d{4}:\d\d:\d\d:\d\d [+-]\d{4}$/;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?|[a-z]{3})[-/.](\d\d?)[T :_](.*)$/i;
const DAY_FIRST = /^(?:[a-z]{3}, )?(\d\d?)[-/ ]([a-z]{3})[a-z]*[-/ ](\d{4})[T :](.*)$/i;
const CLOCK = /^(\d\d?):(\d\d):(\d\d)(?:[.,](\d+))? ?(?:(Z|UTC|GMT)|([+-])(\d\d):?(\d\d)?(?: [A-Z]{3,4})?)?$/i;
/** Seconds, or thousandths, millionths or billionths of one. Their lengths tell them apart from 1973 to 2286. */
const UNIX = /^(\d{9,10})(?:\.(\d+)|(\d{3})(?:\d{3}){0,2}(?:\.\d+)?)?$/;

/** Reads `10/Oct/2000:13:55:36 -0700`, ISO 8601, an HTTP date or Unix time. A date such as 01/02/2024 is not guessed at. */
export function parseTime(text: string): Moment | undefined {
  if (text.length > LONGEST_TIME) return undefined;
  return NCSA.test(text) ? ncsaTime(text) : (writtenTime(text) ?? unixTime(text));
}

/** The usual spelling is read by position, which takes a quarter of the time that groups of a pattern take. */
function ncsaTime(text: string): Moment | undefined {
  const midnight = startOfDay(100 * twoDigits(text, 7) + twoDigits(text, 9), text.slice(3, 6), twoDigits(text, 0));
  const time = midnight + sinceMidnight(twoDigits(text, 12), twoDigits(text, 15), twoDigits(text, 18));
  return momentOf(time, offsetOf(text[21], twoDigits(text, 22), twoDigits(text, 24)));
}

function twoDigits(text: string, at: number): number {
  return 10 * (text.charCodeAt(at) - 0x30) + text.charCodeAt(at + 1) - 0x30;
}

function writtenTime(text: string): Moment | undefined {
  const yearFirst = YEAR_FIRST.exec(text);
  const date = yearFirst ?? DAY_FIRST.exec(text);
  const clock = date && CLOCK.exec(date[4]);
  if (!clock) return undefined;
  const [, hour, minute, second, fraction, utc, sign, offsetHours, offsetMinutes = '0'] = clock;
  const midnight = startOfDay(Number(date[yearFirst ? 1 : 3]), date[2].toLowerCase(), Number(date[yearFirst ? 3 : 1]));
  const time = midnight + sinceMidnight(Number(hour), Number(minute), Number(second)) + millisOf(fraction);
  if (sign) return momentOf(time, offsetOf(sign, Number(offsetHours), Number(offsetMinutes)));
  return momentOf(time, utc ? 0 : undefined);
}

function unixTime(text: string): Moment | undefined {
  const match = UNIX.exec(text);
  return match ? momentOf(1000 * Number(match[1]) + millisOf(match[2] ?? match[3]), 0) : undefined;
}

// These three give NaN for what no calendar or clock shows, and momentOf refuses that.

function startOfDay(year: number, monthText: string, day: number): number {
  const month = MONTH_NUMBERS.get(monthText) ?? Number(monthText);
  const start = Date.UTC(year, month - 1, day);
  const exists = year >= 1970 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || start < Date.UTC(year, month));
  return exists ? start : Number.NaN;
}

function sinceMidnight(hour: number, minute: number, second: number): number {
  // A leap second stays in its own hour and day.
  return hour < 24 && minute < 60 && second <= 60
    ? 1000 * (3600 * hour + 60 * minute + Math.min(second, 59))
    : Number.NaN;
}

function offsetOf(sign: string, hours: number, minutes: number): number {
  if (hours > 18 || minutes > 59) return Number.NaN;
  return sign === '-' ? 0 - 60 * hours - minutes : 60 * hours + minutes;
}

function millisOf(fraction = ''): number {
  return Number(fraction.slice(0, 3).padEnd(3, '0'));
}

function momentOf(clock: number, utcOffset: number | undefined): Moment | undefined {
  const time = clock - 60_000 * (utcOffset ?? 0);
  return time <= END_OF_9999 ? { time, utcOffset } : undefined;
}
