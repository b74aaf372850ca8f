import { Problem } from './problem.js';
import { DATE_ORDERS, type DateOrder } from './style.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;

export const isoDate = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** Midnight in UTC, if there is such a day. Two digits are a year from 1969 to 2068, as in POSIX. */
function midnight(year: string, month: string, day: string): number | undefined {
  if (!/^(\d\d|[1-9]\d{3}) \d\d? \d\d?$/.test(`${year} ${month} ${day}`)) return undefined;
  const century = year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = new Date(Date.UTC(century + Number(year), Number(month) - 1, Number(day)));
  return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day) ? date.getTime() : undefined;
}

function inOrder(parts: string[], order: DateOrder): number | undefined {
  return midnight(parts[order.indexOf('y')], parts[order.indexOf('m')], parts[order.indexOf('d')]);
}

function withMonthName(parts: string[], name: string): number | undefined {
  const month = String(MONTHS.findIndex((full) => name.length >= 3 && full.startsWith(name)) + 1);
  const [first, second = ''] = parts.filter((part) => part !== name);
  return first?.length === 4 ? midnight(first, month, second) : midnight(second, month, first);
}

/** The midnight in UTC of a short date in lower case, or undefined if it is none. */
export function readDay(text: string, order: DateOrder | undefined): number | Problem | undefined {
  const parts = text
    .replace(WEEKDAY, '')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/(?<=\d)(?:st|nd|rd|th)\b| (?:of|at)\b/g, ' ')
    .split(/[-/., 年月日년월일]+/)
    .filter((part) => part !== '');
  if (parts.length !== 3) return undefined;
  const name = parts.find((part) => /\D/.test(part));
  if (name) return withMonthName(parts, name);
  if (parts[0].length === 4) return inOrder(parts, 'ymd');
  if (order) return inOrder(parts, order);
  // Wherever dates are written with points and the year last, the day is first.
  if (/^\d+\. ?\d+\. ?\d{4}/.test(text)) return inOrder(parts, 'dmy') ?? inOrder(parts, 'mdy');

  const orders = DATE_ORDERS.filter((candidate) => inOrder(parts, candidate) !== undefined);
  const days = [...new Set(orders.map((candidate) => inOrder(parts, candidate) as number))];
  if (days.length <= 1) return days[0];
  const settle = `Set dateOrder (--date-order) to ${orders.join(' or ')}`;
  return new Problem(`may be ${days.map(isoDate).join(' or ')}. ${settle}`, true);
}
