// Reads lines by a format string. A value runs up to the text that follows it in the format, and nothing is tried
// twice, so the time is linear in the line.
import { KindlingError } from 'kindling-rdd';
import { excerpt } from '../skipped-lines.js';
import { type Segment, segmentsOf, type TimePart, type Variable } from './format-string.js';
import { indexOfUnescaped, unescaped, wordEnd } from './quoting.js';
import { type Fields, type Outcome, requestOf } from './request.js';

interface Step extends Variable {
  /** The text after the value. It is empty at the end, or before another variable. */
  until: string;
  isQuoted: boolean;
  isLast: boolean;
  /** A path follows with nothing between, as in `$host$request_uri`. */
  endsAtSlash: boolean;
}

export interface Pattern {
  start: string;
  steps: Step[];
  /** A line that is cut off still counts if it reaches this step. */
  enough: number;
}

type Values = Fields & Partial<Record<TimePart, string>>;

const DISPENSABLE: Variable['field'][] = [undefined, 'referrer', 'userAgent', 'user', 'host'];
const EXAMPLES = `'%h %l %u %t "%r" %>s %b' or '$remote_addr [$time_local] "$request" $status'`;

export function patternOf(format: string): Pattern {
  const segments = segmentsOf(format);
  const steps = segments.flatMap((segment, i) => (typeof segment === 'string' ? [] : [stepOf(segment, segments, i)]));
  for (const step of steps) {
    const best = Math.min(...steps.filter(({ field }) => field === step.field).map(({ rank }) => rank));
    if (step.rank > best) step.field = undefined;
  }
  const has = (field: Variable['field']): boolean => steps.some((step) => step.field === field);
  if (!has('time') && !(['year', 'month', 'day', 'hour', 'minute'] as const).every(has)) {
    throw new KindlingError(`The log format has no date and time. Write it as the server does, such as ${EXAMPLES}.`);
  }
  if (!has('request') && !has('target')) {
    throw new KindlingError(`The log format has no request or path. Write it as the server does, such as ${EXAMPLES}.`);
  }
  for (const [i, step] of steps.entries()) checkEnd(step, steps[i + 1]);
  const enough = steps.findLastIndex(({ field }) => !DISPENSABLE.includes(field)) + 1;
  return { start: typeof segments[0] === 'string' ? segments[0] : '', steps, enough };
}

function stepOf({ name, field, rank, spaces, width }: Variable, segments: Segment[], at: number): Step {
  const [before, next] = [segments[at - 1], segments[at + 1]];
  const until = typeof next === 'string' ? next : '';
  const isQuoted = typeof before === 'string' && before.endsWith('"') && until.startsWith('"');
  const endsAtSlash = typeof next === 'object' && next.field === 'target';
  return {
    name,
    field,
    rank,
    spaces,
    width,
    until,
    isQuoted,
    isLast: at + 2 >= segments.length && (until !== '' || !next),
    endsAtSlash,
  };
}

/** Of variables with nothing between them, the first gets all the text. That suits a path and its query. */
function checkEnd(step: Step, next: Step | undefined): void {
  if (!next || step.until !== '' || step.width || step.endsAtSlash) return;
  if (next.field === 'query' || next.name === '$is_args' || (!next.field && !step.field)) return;
  throw new KindlingError(
    `The log format has nothing between ${step.name} and ${next.name}, so they cannot be told apart.`,
  );
}

export function parseByPattern(line: string, { start, steps, enough }: Pattern): Outcome {
  if (!line.startsWith(start)) return `the line does not start with ${excerpt(start)}, as the log format does`;
  const values: Values = {};
  for (let i = 0, at = start.length; i < steps.length; i++) {
    const { field } = steps[i];
    while (joinsNext(steps[i])) i++;
    const step = steps[i];
    const end = endOf(line, at, step);
    if (end < 0 && i < enough)
      return `the line does not fit the log format: no ${excerpt(step.until)} follows ${step.name}`;
    // Of a line that is cut off, only the start of the user agent is of use.
    if (field && (end >= 0 || field === 'userAgent'))
      values[field] = unescaped(line.slice(at, end < 0 ? undefined : end));
    if (end < 0) break;
    at = end + step.until.length;
  }
  values.time ??= timeOf(values);
  return requestOf(values);
}

function joinsNext({ until, width, endsAtSlash, isLast }: Step): boolean {
  return until === '' && !width && !endsAtSlash && !isLast;
}

function endOf(line: string, from: number, step: Step): number {
  const { until, field } = step;
  if (step.isQuoted) return indexOfUnescaped(line, until, from);
  if (step.endsAtSlash) return line.indexOf('/', from);
  if (until === '' && step.width) return from + step.width;
  // More fields may follow those of the format.
  if (until === '') return field === 'userAgent' || step.spaces ? line.length : wordEnd(line, from);
  if (until[0] !== ' ') return line.indexOf(until, from);
  // %e pads a day with a space, and a request that is only `-` holds none.
  let at = field === 'day' ? from + 1 : from;
  const spaces = until === ' ' && !line.startsWith('- ', from) ? (step.spaces ?? 0) : 0;
  for (let passed = 0; passed < spaces && at >= from; passed++) at = line.indexOf(' ', at) + 1;
  let end = at < from ? -1 : line.indexOf(until, at);
  // nginx lists proxies and upstream servers as `a, b : c`.
  while (until === ' ' && end > from && (line[end - 1] === ',' || line.startsWith(' : ', end))) {
    end = line.indexOf(' ', line[end - 1] === ',' ? end + 1 : end + 3);
  }
  // A line that ends here has lost only what comes after the value.
  return end < 0 && field === 'bytes' && wordEnd(line, from) === line.length ? line.length : end;
}

function timeOf({
  year = '',
  month = '',
  day = '',
  hour,
  minute,
  second = '00',
  fraction = '0',
  zone = '',
}: Values): string {
  const date = `${year.length === 2 ? '20' : ''}${year}-${month.slice(0, 3)}-${day.trim()}`;
  // A zone's abbreviation, such as CST, can mean several offsets.
  const offset = zone[0] === '+' || zone[0] === '-' || zone === 'UTC' || zone === 'GMT' ? zone : '';
  return `${date}T${hour}:${minute}:${second}.${fraction}${offset}`;
}
