import { indexOfUnescaped, unescaped } from './quoting.js';
import { type Fields, type Outcome, requestOf } from './request.js';

/**
 * The keys that servers and log shippers give each field, the most telling first. A dot stands for nesting or for
 * itself. Case, `_` and `-` do not matter.
 */
const KEYS: Record<keyof Fields, string> = {
  client: `client_ip request.client_ip client.ip remote_addr remote_ip request.remote_ip request.remote_addr ClientHost
    ClientAddr source.ip source.address client.address httpRequest.remoteIp req.remoteAddress remote_address c-ip
    client_address remote_host downstream_remote_address ip_address ip client remote http_x_forwarded_for x_forwarded_for`,
  user: 'remote_user ClientUsername user.name username user_id user',
  time: `time_iso8601 time_local StartLocal StartUTC EdgeStartTimestamp start_time @timestamp timestamp datetime time ts
    msec date`,
  host: `http_host request.host RequestHost ClientRequestHost url.domain vhost virtual_host req.headers.host authority
    server_name host`,
  request: 'request request_line',
  method:
    'request_method request.method http.request.method httpRequest.requestMethod ClientRequestMethod req.method http_method method verb',
  target: `request_uri request.uri url.original RequestPath ClientRequestURI httpRequest.requestUrl request.url
    request.path req.url request_url url.full url.path uri url path`,
  query: 'query_string url.query args query',
  protocol: 'server_protocol request.proto RequestProtocol ClientRequestProtocol httpRequest.protocol protocol proto',
  status: `DownstreamStatus http.response.status_code EdgeResponseStatus httpRequest.status res.statusCode response.status
    status_code response_status response_code http_status status response code`,
  bytes: `body_bytes_sent DownstreamContentSize http.response.body.bytes http.response.body.size http.response.bytes
    EdgeResponseBytes httpRequest.responseSize bytes_sent response_size response_bytes response.size bytes_out bytes size`,
  referrer: `http_referer http_referrer request.headers.Referer request_Referer http.request.referrer ClientRequestReferer
    httpRequest.referer req.headers.referer referer referrer`,
  userAgent: `http_user_agent request.headers.User-Agent request_User-Agent user_agent.original ClientRequestUserAgent
    httpRequest.userAgent req.headers.user-agent user_agent ua agent`,
};

/** Parsing takes many times the memory of the line for what is only brackets. */
const DEEPEST = 1000;
const LONGEST_KEY = 48;
const IGNORED_IN_KEY = /[_-]/g;
const plainKey = (key: string): string => key.toLowerCase().replace(IGNORED_IN_KEY, '');

const MEANINGS = new Map(
  Object.entries(KEYS).flatMap(([field, keys]) =>
    keys.split(/\s+/).map((key, rank) => [plainKey(key), { field: field as keyof Fields, rank }] as const),
  ),
);
/** The objects that are worth looking into: `http`, `http.response`, `http.response.body` and so on. */
const PARENTS = new Set(
  [...MEANINGS.keys()].flatMap((key) => [...key.matchAll(/\./g)].map(({ index }) => key.slice(0, index))),
);

type JsonObject = Record<string, unknown>;
type Ranks = Partial<Record<keyof Fields, number>>;

/** Reads a line that starts with `{`. Docker and log shippers wrap whole lines, which are left to `parseWrapped`. */
export function parseJson(line: string, parseWrapped: (line: string) => Outcome | undefined): Outcome {
  if (isTooDeep(line)) return `the JSON is nested more than ${DEEPEST} levels deep, which is the limit`;
  const object = objectIn(line.endsWith(',') ? line.slice(0, -1) : line);
  if (!object) return 'the line is not valid JSON; it may be cut off';
  // Caddy repeats a request that failed in its error log, in the same shape.
  if (typeof object.logger === 'string' && object.logger.startsWith('http.log.error'))
    return "the line belongs to Caddy's error log";
  const fields: Fields = {};
  collect(object, '', fields, {});
  const lack = lackOf(fields);
  if (lack === undefined) return requestOf(withDate(fields, object.date));
  const wrapped = object.log ?? object.message;
  return (typeof wrapped === 'string' && parseWrapped(wrapped.trim())) || `the JSON object has no key for ${lack}`;
}

function isTooDeep(line: string): boolean {
  // A shorter line cannot close so many, which spares the usual ones this pass.
  if (line.length <= 2 * DEEPEST) return false;
  for (let at = 0, depth = 0; at < line.length; at++) {
    const character = line[at];
    if (character === '"') at = indexOfUnescaped(line, '"', at + 1);
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > DEEPEST) return true;
    if (at < 0) break;
  }
  return false;
}

function objectIn(text: string): JsonObject | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return text.includes('\\x') ? withNginxEscapes(text) : undefined;
  }
}

/** Without `escape=json`, nginx writes `\x22` in JSON too. Its only backslashes are then those of such escapes. */
function withNginxEscapes(text: string): JsonObject | undefined {
  try {
    return JSON.parse(text.replaceAll('\\x', '\\\\x'), (_, value) =>
      typeof value === 'string' ? unescaped(value) : value,
    );
  } catch {
    return undefined;
  }
}

function collect(object: JsonObject, parent: string, fields: Fields, ranks: Ranks): void {
  for (const key in object) {
    if (key.length > LONGEST_KEY) continue;
    const path = parent + plainKey(key);
    const entry = object[key];
    // Caddy gives each header as a list.
    const value = Array.isArray(entry) ? entry[0] : entry;
    if (typeof value === 'object' && value !== null && PARENTS.has(path)) {
      collect(value as JsonObject, `${path}.`, fields, ranks);
    }
    const meaning = MEANINGS.get(path);
    if (!meaning || (typeof value !== 'string' && typeof value !== 'number' && value !== null)) continue;
    const text = String(value ?? '');
    // A key that is empty counts only until another has something to say.
    const rank = text === '' || text === '-' ? MEANINGS.size : meaning.rank;
    if (rank >= (ranks[meaning.field] ?? Number.POSITIVE_INFINITY)) continue;
    ranks[meaning.field] = rank;
    fields[meaning.field] = text;
  }
}

/** A server's other messages may share the log. */
function lackOf({ time, client, request, target, status }: Fields): string | undefined {
  if (request === undefined && target === undefined) return 'the request, such as request or uri';
  if (time === undefined) return 'the time, such as time or timestamp';
  return (client ?? status) === undefined ? 'the client or the status, such as remote_addr or status' : undefined;
}

function withDate(fields: Fields, date: unknown): Fields {
  const isClockAlone = fields.time?.[2] === ':' && typeof date === 'string';
  return isClockAlone ? { ...fields, time: `${date} ${fields.time}` } : fields;
}
