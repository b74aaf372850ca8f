// W3C's extended log format, which IIS and CloudFront write. A line `#Fields: date time c-ip ...` names the fields of
// the lines below it.
import { wordEnd, wordStart } from './quoting.js';
import { type Fields, type Outcome, requestOf } from './request.js';

/** The names of each field, the most telling first. */
const NAMES = {
  client: ['c-ip', 'c-dns', 'cs(x-forwarded-for)', 'x-forwarded-for'],
  user: ['cs-username'],
  date: ['date'],
  time: ['time'],
  host: ['x-host-header', 'cs-host', 'cs(host)'],
  method: ['cs-method'],
  target: ['cs-uri-stem', 'cs-uri-path', 'cs-uri'],
  query: ['cs-uri-query'],
  protocol: ['cs-version', 'cs-protocol-version'],
  status: ['sc-status'],
  bytes: ['sc-bytes', 'bytes'],
  referrer: ['cs(referer)', 'cs(referrer)', 'cs-referer'],
  userAgent: ['cs(user-agent)', 'cs-user-agent'],
} satisfies Record<Exclude<keyof Fields, 'request'> | 'date', string[]>;

/** What the directives above a line say about it. */
export interface W3cLayout {
  count: number;
  /** The place of each field, or -1. */
  places: Record<keyof typeof NAMES, number>;
  /** From `#Date`, for lines that give only the time of day. */
  date?: string;
}

/** What follows `#Fields:` or `#Date:`, if the line is that directive. */
export function directive(name: 'fields' | 'date', line: string): string | undefined {
  const colon = line.indexOf(':');
  const isIt = colon >= 0 && colon < 16 && line.slice(0, colon).trim().toLowerCase().replace(' ', '') === `#${name}`;
  return isIt ? line.slice(colon + 1).trim() : undefined;
}

export function layoutOf(fieldNames: string): W3cLayout {
  const names = valuesIn(fieldNames.toLowerCase().replaceAll('\t', ' '));
  const placeOf = (known: string[]): number => known.map((name) => names.indexOf(name)).find((at) => at >= 0) ?? -1;
  const places = Object.fromEntries(Object.entries(NAMES).map(([field, known]) => [field, placeOf(known)]));
  return { count: names.length, places: places as W3cLayout['places'] };
}

export const dated = (layout: W3cLayout, date: string | undefined): W3cLayout =>
  layout.places.date < 0 ? { ...layout, date } : layout;

/** What no request can be read without. */
export function lackOf({ places, date }: W3cLayout): string | undefined {
  if (places.time < 0) return 'time';
  if (places.date < 0 && date === undefined) return 'date';
  return places.target < 0 ? 'cs-uri-stem' : undefined;
}

export function parseW3c(line: string, layout: W3cLayout): Outcome {
  const { count, places } = layout;
  const lack = lackOf(layout);
  if (lack) return `#Fields does not list ${lack}`;
  const hasTabs = line.includes('\t');
  const values = hasTabs ? line.split('\t').map((value) => value.trim()) : valuesIn(line);
  if (values.length !== count) return `expected the ${count} fields that #Fields lists, found ${values.length}`;
  const at = (place: number): string | undefined => (place < 0 ? undefined : values[place]);
  const agent = at(places.userAgent);
  return requestOf({
    client: at(places.client),
    user: at(places.user),
    // The format's times are always in UTC.
    time: `${at(places.date) ?? layout.date} ${at(places.time)} UTC`,
    host: at(places.host),
    method: at(places.method),
    target: at(places.target),
    query: at(places.query),
    protocol: at(places.protocol),
    status: at(places.status),
    bytes: at(places.bytes),
    referrer: at(places.referrer),
    userAgent: agent && withSpaces(agent),
  });
}

/** The words of a line. One in quotes may hold spaces, and doubles its own quotes. */
function valuesIn(line: string): string[] {
  const values: string[] = [];
  // Once a search for a closing quote has failed, every later one would fail too.
  let mayBeQuoted = true;
  for (let at = wordStart(line, 0); at < line.length; at = wordStart(line, at)) {
    const start = at;
    const close: number | undefined = mayBeQuoted && line[at] === '"' ? quoteEnd(line, at + 1) : undefined;
    mayBeQuoted &&= close !== -1;
    const isQuoted = close !== undefined && close >= 0;
    at = isQuoted ? close + 1 : wordEnd(line, at);
    values.push(isQuoted ? line.slice(start + 1, close).replaceAll('""', '"') : line.slice(start, at));
  }
  return values;
}

function quoteEnd(line: string, from: number): number {
  let at = line.indexOf('"', from);
  while (at >= 0 && line[at + 1] === '"') at = line.indexOf('"', at + 2);
  return at;
}

/** IIS writes a space as `+`, and CloudFront as `%20` or `%2520`. */
function withSpaces(agent: string): string {
  if (agent.includes(' ')) return agent;
  const decoded = agent.replaceAll('%2520', ' ').replaceAll('%20', ' ');
  return decoded === agent ? agent.replaceAll('+', ' ') : decoded;
}
