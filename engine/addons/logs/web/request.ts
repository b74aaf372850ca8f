import { excerpt } from '../skipped-lines.js';
import { parseAddress } from './addresses.js';
import { parseTime } from './time.js';

/** One line of an access log. What the line lacks, or gives as `-`, is undefined. */
export interface WebRequest {
  /** An IP address or a host name, in lower case and without a port. */
  client: string | undefined;
  /** The name that the client signed in with. */
  user: string | undefined;
  /** Milliseconds since 1970. A time that names no zone is read as UTC. */
  time: number;
  /** How many minutes the log's clock is ahead of UTC, if it says. */
  utcOffset: number | undefined;
  /** The virtual host, in lower case and without a port. */
  host: string | undefined;
  method: string | undefined;
  /** Without the query, and with its percent signs as they were sent. */
  path: string | undefined;
  /** What follows the `?`. */
  query: string | undefined;
  protocol: string | undefined;
  status: number | undefined;
  /** The size of the response. Servers write 0 as `-`. */
  bytes: number | undefined;
  referrer: string | undefined;
  userAgent: string | undefined;
}

/** What a format finds in a line, free of its quotes and escapes. */
export interface Fields {
  client?: string;
  user?: string;
  time?: string;
  host?: string;
  /** Method, target and protocol in one. */
  request?: string;
  method?: string;
  /** A path, perhaps with a query, or a whole URL. */
  target?: string;
  query?: string;
  protocol?: string;
  status?: string;
  bytes?: string;
  referrer?: string;
  userAgent?: string;
}

/** A request, or why the line holds none. */
export type Outcome = WebRequest | string;

const LONGEST_WORD = 24;
const METHOD = /^[A-Za-z][\w-]*$/;
const DIGITS = /^\d+$/;
const ABSOLUTE = /^https?:\/\//i;

const present = (text: string | undefined): string | undefined => (text === '' || text === '-' ? undefined : text);

const isWord = (text: string, shape: RegExp): boolean => text.length <= LONGEST_WORD && shape.test(text);

/** Checks the fields and converts them. Every format ends here, so a request means the same in all of them. */
export function requestOf(fields: Fields): Outcome {
  const moment = parseTime(fields.time ?? '');
  if (!moment) {
    return `time ${excerpt(fields.time ?? '')} is not a time like 10/Oct/2000:13:55:36 -0700 or 2000-10-10T13:55:36Z`;
  }
  const clientText = present(fields.client);
  const client = clientText && parseAddress(firstOfList(clientText));
  if (clientText && !client) return `client ${excerpt(clientText)} is not an IP address or a host name`;
  const status = present(fields.status);
  if (status && !(isWord(status, DIGITS) && (status.length === 3 || status === '0'))) {
    return `status ${excerpt(status)} is not three digits`;
  }
  const size = present(fields.bytes);
  if (size && !(isWord(size, DIGITS) && Number.isSafeInteger(Number(size)))) {
    return `size ${excerpt(size)} is not a whole number from 0 to 2^53 - 1`;
  }

  const host = present(fields.host);
  const request: WebRequest = {
    client,
    user: present(fields.user),
    time: moment.time,
    utcOffset: moment.utcOffset,
    host: host && parseAddress(host),
    method: present(fields.method),
    path: undefined,
    query: present(fields.query?.startsWith('?') ? fields.query.slice(1) : fields.query),
    protocol: present(fields.protocol),
    // Servers write 000 when they sent no answer.
    status: status && Number(status) >= 100 ? Number(status) : undefined,
    bytes: size ? Number(size) : fields.bytes === '-' ? 0 : undefined,
    referrer: present(fields.referrer),
    userAgent: present(fields.userAgent),
  };
  const target = (fields.request && takeRequestLine(fields.request, request)) || present(fields.target);
  if (target) takeTarget(target, request);
  return request;
}

/** Each proxy adds an address to X-Forwarded-For, after the client's. */
function firstOfList(addresses: string): string {
  const comma = addresses.indexOf(',');
  return comma < 0 ? addresses : addresses.slice(0, comma).trim();
}

/** Gives the target. What is no request line, such as `-` or a TLS handshake sent to port 80, has none. */
function takeRequestLine(text: string, request: WebRequest): string | undefined {
  if (text.startsWith('/')) return text;
  const first = text.indexOf(' ');
  const method = text.slice(0, Math.max(first, 0));
  if (!isWord(method, METHOD)) return undefined;
  request.method = method;
  const last = text.lastIndexOf(' ');
  if (last === first || !text.startsWith('HTTP/', last + 1)) return text.slice(first + 1).trim();
  request.protocol = text.slice(last + 1);
  return text.slice(first + 1, last).trim();
}

function takeTarget(target: string, request: WebRequest): void {
  const mark = target.indexOf('?');
  if (mark >= 0) request.query = target.slice(mark + 1) || undefined;
  const path = mark < 0 ? target : target.slice(0, mark);
  request.path = path || undefined;
  if (path[0] === '/' || !ABSOLUTE.test(path.slice(0, 8))) return;
  const start = path.indexOf('//') + 2;
  const slash = path.indexOf('/', start);
  request.host ??= parseAddress(path.slice(start, slash < 0 ? undefined : slash));
  request.path = slash < 0 ? '/' : path.slice(slash);
}
