// NCSA's common log format, and the combined one, which adds the last two fields:
//   client ident user [time] "request" status bytes "referrer" "user agent"
import { isIp } from './addresses.js';
import { closingQuote, unescaped, wordEnd, wordStart } from './quoting.js';
import { type Fields, type Outcome, requestOf } from './request.js';

/** Syslog, Docker and a chain of proxies all put words before the client. No line has more than this. */
const MOST_LEADING_WORDS = 32;
/** How far among extra quoted fields the request and the user agent are looked for. */
const MOST_QUOTED = 4;
const STATUS = /^\d{3}$/;
const DATE_START = /^\[(?:\d\d?[-/ ]\w+[-/ ]|\d{4}[-/]|\w{3}, )/;

/** Undefined if the line is not in this format at all. */
export function parseNcsa(line: string): Outcome | undefined {
  const open = timeStart(line);
  if (open <= 0) return undefined;
  const close = line.indexOf(']', open);
  if (close < 0) return 'the line is cut off within its time';
  const fields: Fields = {
    client: undefined,
    user: undefined,
    host: undefined,
    time: line.slice(open + 1, close),
    request: undefined,
    status: undefined,
    bytes: undefined,
    referrer: undefined,
    userAgent: undefined,
  };
  if (!takeClient(withoutFileName(line.slice(0, open)), fields)) return undefined;
  const end = takeExchange(line, close, fields);
  if (end < 0) return 'no quoted request and status follow the time; the line is cut off, or needs a log format';
  takeHeaders(line, end, fields);
  return requestOf(fields);
}

/** An IPv6 client and syslog's process number are in brackets too. */
function timeStart(line: string): number {
  let at = line.indexOf('[');
  while (at >= 0 && !DATE_START.test(line.slice(at, at + 14))) at = line.indexOf('[', at + 1);
  return at;
}

/** `grep` of several files starts each line with `access.log:`, which differs from a host in that no port follows. */
function withoutFileName(head: string): string {
  const colon = head.indexOf(':');
  if (colon < 0) return head;
  const [name, rest] = [head.slice(0, colon), head.slice(colon + 1, wordEnd(head, 0))];
  const isFile = (name.includes('.') || name.includes('log')) && (rest.includes('.') || rest.includes(':'));
  return isFile ? head.slice(colon + 1) : head;
}

/** Reads `[host] client ident user`, where the client may be a list and the user's name may hold spaces. */
function takeClient(head: string, fields: Fields): boolean {
  const first = head.indexOf(' ');
  if (first > 0 && head.length === first + 5 && head.endsWith(' - - ')) {
    fields.client = head.slice(0, first);
    return true;
  }
  const words: string[] = [];
  for (let at = wordStart(head, 0); at < head.length; at = wordStart(head, at)) {
    const start = at;
    at = wordEnd(head, at);
    if (words.push(head.slice(start, at)) > MOST_LEADING_WORDS) return false;
  }
  // An ident is next to always `-`, which is what shows where the client stands.
  const dash = words.indexOf('-', 1);
  const lacksClient = words.length === 4 && words[1] === '-' && words[2] === '-' && words[3] === '-';
  const ident = Math.max(1, dash < 0 || lacksClient ? words.length - 2 : Math.min(dash, words.length - 2));
  let client = ident - 1;
  while (client > 0 && words[client - 1].endsWith(',')) client--;
  const address = isIp(words[client]?.split(',', 1)[0] ?? '') ? client : words.slice(0, -1).findIndex(isIp);
  fields.client = words[address < 0 ? client : address];
  fields.user = words.length > 2 ? unescaped(words.slice(ident + 1).join(' ')).replace('""', '') : undefined;
  // lighttpd writes the virtual host in the ident's place.
  fields.host = words.slice(0, ident + 1).findLast((word) => word !== fields.client && isHost(word));
  return fields.client !== undefined;
}

function isHost(word: string): boolean {
  return word.includes('.') && !word.endsWith(',') && !isIp(word);
}

/** Reads `"request" status bytes`, and gives where they end, or -1. */
function takeExchange(line: string, from: number, fields: Fields): number {
  for (let tries = 0, at = from; tries < MOST_QUOTED; tries++) {
    const open = line.indexOf('"', at + 1);
    const close = open < 0 ? -1 : closingQuote(line, open + 1);
    if (close < 0) break;
    const quoted = line.slice(open + 1, close);
    const before = open > at + 2 ? line.slice(at + 1, open).trim() : '';
    // Older nginx configurations have `status "request"`, or `request "status"`.
    if (before !== '' && (isStatus(before) || isStatus(quoted))) {
      [fields.status, fields.request] = isStatus(before) ? [before, unescaped(quoted)] : [quoted, unescaped(before)];
      return takeWord(line, close + 1, fields, 'bytes');
    }
    const end = takeWord(line, close + 1, fields, 'status');
    const status = fields.status as string;
    // A bare word of three characters is meant as a status, and gets the error for a bad one.
    if (isStatus(status) || (line[end - 1] !== '"' && (status.length === 3 || status === '-' || status === '0'))) {
      fields.request = unescaped(quoted);
      return takeWord(line, end, fields, 'bytes');
    }
    at = close;
  }
  return -1;
}

function isStatus(word: string): boolean {
  return word.length === 3 && STATUS.test(word);
}

/** Reads the next word, without any quotes around it, and gives where it ends. */
function takeWord(line: string, from: number, fields: Fields, field: 'status' | 'bytes'): number {
  const start = wordStart(line, from);
  const end = wordEnd(line, start);
  const quotes = end - start > 1 && line[start] === '"' && line[end - 1] === '"' ? 1 : 0;
  fields[field] = line.slice(start + quotes, end - quotes);
  return end;
}

/** The referrer and the user agent are the next two quoted fields, unless a browser's name shows that they come later. */
function takeHeaders(line: string, from: number, fields: Fields): void {
  let previous: string | undefined;
  for (let count = 0, at = from; count < MOST_QUOTED; count++) {
    const open = line.indexOf('"', at);
    if (open < 0) return;
    const close = closingQuote(line, open + 1);
    const text = unescaped(line.slice(open + 1, close < 0 ? undefined : close));
    const isBrowser = text.startsWith('Mozilla/');
    if (isBrowser || count === 1) {
      fields.referrer = previous;
      fields.userAgent = text;
    } else if (count === 0 && close >= 0) {
      // The start of a user agent still names a browser, but the start of a referrer may name another domain.
      fields.referrer = text;
    }
    if (close < 0 || (isBrowser && count > 0)) return;
    previous = text;
    at = close + 1;
  }
}
