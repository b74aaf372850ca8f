// Arbitrary requests, and a model of how each server writes one.
import fc from 'fast-check';
import type { WebRequest } from 'kindling-rdd/logs';

export type Complete = { [Key in keyof WebRequest]: NonNullable<WebRequest[Key]> };

const textOf = (characters: string) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 12 });
const inUrl = textOf('az09/._-%=&;:[]"\\é日');

export const requests: fc.Arbitrary<Complete> = fc.record(
  {
    client: fc.oneof(fc.ipV4(), fc.domain(), fc.constantFrom('::1', '2001:db8::7', '2001:db8:1:2:3:4:5:6')),
    user: fc.constantFrom('ann', 'bob@example.com'),
    time: fc.integer({ min: 1e9, max: 2e9 }).map((seconds) => 1000 * seconds),
    utcOffset: fc.constantFrom(0, 60, -420, 345, -210, 840),
    host: fc.domain(),
    method: fc.constantFrom('GET', 'POST', 'M-SEARCH'),
    path: inUrl.map((text) => `/${text}`),
    query: inUrl.map((text) => `q=${text}`),
    protocol: fc.constantFrom('HTTP/1.0', 'HTTP/2.0'),
    status: fc.integer({ min: 100, max: 599 }),
    bytes: fc.maxSafeNat(),
    referrer: inUrl.map((text) => `https://example.org/${text}`),
    userAgent: textOf('az/ (;)[]"\\é日').map((text) => `Agent/1 ${text}.`),
  },
  { noNullPrototype: true },
);

const hex = (text: string): string => [...Buffer.from(text)].map((byte) => `\\x${byte.toString(16)}`).join('');
export const apacheEscaped = (text: string): string => text.replace(/["\\]/g, '\\$&').replace(/\P{ASCII}/gu, hex);
export const nginxEscaped = (text: string): string => text.replace(/["\\]|\P{ASCII}/gu, hex);

function offsetOf({ utcOffset }: Complete, between: string): string {
  const parts = [Math.floor(Math.abs(utcOffset) / 60), Math.abs(utcOffset) % 60];
  return (utcOffset < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(between);
}

const clockOf = ({ time, utcOffset }: Complete): Date => new Date(time + 60_000 * utcOffset);

export const isoTime = (request: Complete): string =>
  clockOf(request).toISOString().slice(0, 19) + offsetOf(request, ':');

export function ncsaTime(request: Complete): string {
  const [, day, month, year, clock] = clockOf(request).toUTCString().split(' ');
  return `${day}/${month}/${year}:${clock} ${offsetOf(request, '')}`;
}

export const uri = ({ path, query }: Complete): string => `${path}?${query}`;

export const requestLine = (request: Complete): string => `${request.method} ${uri(request)} ${request.protocol}`;

export function combined(r: Complete, escaped: (text: string) => string): string {
  const [request, referrer, agent] = [requestLine(r), r.referrer, r.userAgent].map(escaped);
  return `${r.client} - ${r.user} [${ncsaTime(r)}] "${request}" ${r.status} ${r.bytes || '-'} "${referrer}" "${agent}"`;
}

export function w3c(r: Complete, names: string[]): string {
  const [date, time] = new Date(r.time).toISOString().slice(0, 19).split('T');
  const values: Record<string, unknown> = {
    date,
    time,
    'c-ip': r.client,
    'cs-username': r.user,
    'cs-host': r.host,
    'cs-method': r.method,
    'cs-uri-stem': r.path,
    'cs-uri-query': r.query,
    'cs-version': r.protocol,
    'sc-status': r.status,
    'sc-bytes': r.bytes,
    'cs(Referer)': r.referrer,
    'cs(User-Agent)': r.userAgent.replaceAll(' ', '+'),
  };
  return names.map((name) => values[name] ?? '7').join(' ');
}

const W3C_NAMES =
  'date time s-ip c-ip cs-username cs-host cs-method cs-uri-stem cs-uri-query cs-version sc-status sc-bytes cs-bytes cs(Referer) cs(User-Agent)';

export const w3cOrders = fc.shuffledSubarray(W3C_NAMES.split(' '), { minLength: 15 });
