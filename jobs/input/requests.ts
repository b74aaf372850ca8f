// A CDN log is CSV without a header: _c0 is the video, _c1 the IP, _c4 the time in Unix seconds and _c8 the bytes.
import type { Parser } from './input.js';

/** The end of the year 9999. */
const LAST_SECOND = 253_402_300_799;
const FIELD = /,(?:"((?:[^"\\]|\\.)*)"|([^,]*))/g;
const QUARTER_HOUR = 900;

/** Declared, so that a short first line does not decide how many columns there are. */
export const REQUEST_SCHEMA = Array.from({ length: 9 }, (_, i) => `_c${i} string`).join(', ');
export const REQUEST_COLUMNS = ['_c0', '_c1', 'try_cast(_c4 as bigint)', 'try_cast(_c8 as bigint)'];

/** Never null, so that its negation finds all the other lines. */
export const IS_REQUEST = `coalesce(_c0 is not null and _c1 is not null and _c4 between 0 and ${LAST_SECOND} and _c8 >= 0, false)`;

const isUpTo = (text: string, most: number): boolean => /^\s*\+?\d+\s*$/.test(text) && Number(text) <= most;

/** Says why a line fails IS_REQUEST. */
export const parseRequest: Parser<true> = (line, skip) => {
  const fields = Array.from(`,${line}`.matchAll(FIELD), ([, quoted, plain]) => quoted ?? plain);
  const [video, ip, , , time, , , , bytes] = fields;
  if (fields.length < 9) return skip(line, `expected 9 fields separated by commas, found ${fields.length}`);
  if (!video || !ip) return skip(line, `the ${video ? 'IP' : 'video'} is empty`);
  if (!isUpTo(time, LAST_SECOND)) return skip(line, `time '${time.slice(0, 40)}' is not in Unix seconds`);
  return isUpTo(bytes, 2 ** 63) || skip(line, `bytes '${bytes.slice(0, 40)}' is not a whole number of at least 0`);
};

/** Intl takes microseconds for each time, so it is asked once for a quarter of an hour, of which offsets are multiples. */
export function hourIn(timeZone: string): (seconds: number) => number {
  const clock = new Intl.DateTimeFormat('en-GB', { hour: 'numeric', hourCycle: 'h23', timeZone });
  const hours = new Map<number, number>();
  return (seconds) => {
    const quarter = Math.floor(seconds / QUARTER_HOUR);
    if (!hours.has(quarter)) hours.set(quarter, Number(clock.format(quarter * QUARTER_HOUR * 1000)));
    return hours.get(quarter) as number;
  };
}
