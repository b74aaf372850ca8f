import fc from 'fast-check';
import { type WebRequest, webLogParser } from 'kindling-rdd/logs';
import { describe, expect, it } from 'vitest';
import {
  apacheEscaped,
  type Complete,
  combined,
  isoTime,
  ncsaTime,
  nginxEscaped,
  requestLine,
  requests,
  uri,
  w3c,
  w3cOrders,
} from './requests.js';

interface Format {
  logFormat?: string;
  write(request: Complete): string;
  /** What the format does not keep. */
  loses?: Partial<WebRequest>;
}

const inJson = (text: string): string => JSON.stringify(text).slice(1, -1);

const nginxJson = (r: Complete, escaped: (text: string) => string): string =>
  `{"time_iso8601":"${isoTime(r)}","remote_addr":"${r.client}","remote_user":"${r.user}","host":"${r.host}",` +
  `"request":"${escaped(requestLine(r))}","status":"${r.status}","bytes_sent":"1","body_bytes_sent":"${r.bytes}",` +
  `"http_referer":"${escaped(r.referrer)}","http_user_agent":"${escaped(r.userAgent)}","http_x_forwarded_for":"10.9.9.9"}`;

const formats: Record<string, Format> = {
  "Apache's combined": { write: (r) => combined(r, apacheEscaped), loses: { host: undefined } },
  "nginx's combined, with more fields": {
    write: (r) => `${combined(r, nginxEscaped)} "10.9.9.9" rt=0.003`,
    loses: { host: undefined },
  },
  'combined after a virtual host': { write: (r) => `${r.host}:443 ${combined(r, apacheEscaped)}` },
  "Docker's JSON around combined": {
    write: (r) =>
      JSON.stringify({ log: `${combined(r, nginxEscaped)}\n`, stream: 'stdout', time: '2001-01-01T00:00:00Z' }),
    loses: { host: undefined },
  },
  "nginx's JSON with escape=json": { write: (r) => nginxJson(r, inJson) },
  "nginx's JSON without it": { write: (r) => nginxJson(r, nginxEscaped) },
  Caddy: {
    write: (r) =>
      JSON.stringify({
        ts: r.time / 1000,
        logger: 'http.log.access',
        request: {
          ...{
            remote_ip: '10.9.9.9',
            client_ip: r.client,
            proto: r.protocol,
            method: r.method,
            host: r.host,
            uri: uri(r),
          },
          headers: { 'User-Agent': [r.userAgent], Referer: [r.referrer] },
        },
        ...{ bytes_read: 5, user_id: r.user, size: r.bytes, status: r.status, resp_headers: { Date: ['x'] } },
      }),
    loses: { utcOffset: 0 },
  },
  Traefik: {
    write: (r) =>
      JSON.stringify({
        ...{ ClientHost: r.client, ClientUsername: r.user, DownstreamContentSize: r.bytes, DownstreamStatus: r.status },
        ...{ OriginStatus: 0, RequestHost: r.host, RequestMethod: r.method, RequestPath: uri(r) },
        ...{ RequestProtocol: r.protocol, StartLocal: isoTime(r), time: '2001-01-01T00:00:00Z' },
        ...{ request_Referer: r.referrer, 'request_User-Agent': r.userAgent },
      }),
  },
  'ECS, nested and dotted': {
    write: (r) =>
      JSON.stringify({
        '@timestamp': isoTime(r),
        agent: { name: 'filebeat' },
        host: { name: 'web-1' },
        source: { ip: r.client },
        'user.name': r.user,
        url: { domain: r.host, path: r.path, query: r.query },
        http: {
          request: { method: r.method, referrer: r.referrer },
          response: { status_code: r.status, 'body.bytes': r.bytes },
        },
        user_agent: { original: r.userAgent },
      }),
    loses: { protocol: undefined },
  },
  'a LogFormat directive': {
    logFormat: String.raw`LogFormat "%v:%p %h %l %u %t \"%r\" %>s %O \"%{Referer}i\" \"%{User-Agent}i\"" vhost`,
    write: (r) => `${r.host}:443 ${combined(r, apacheEscaped)}`,
  },
  'an Apache format with strftime and tabs': {
    logFormat: String.raw`%{%F %T}t.%{msec_frac}t%{%z}t\t%a\t%u\t%V\t%m\t%U%q\t%H\t%s\t%>s\t%B\t%{referer}i\t%{user-agent}i`,
    write: (r) =>
      [`${isoTime(r).slice(0, 19).replace('T', ' ')}.000${ncsaTime(r).slice(-5)}`, r.client, r.user, r.host, r.method]
        .concat(uri(r), r.protocol, '302', `${r.status}`, `${r.bytes}`, r.referrer, r.userAgent)
        .map(apacheEscaped)
        .join('\t'),
  },
  'a log_format directive': {
    logFormat: `log_format main '$time_local $status $upstream_addr $http_x_forwarded_for $remote_user '
      '$request_method $scheme://\${host}$request_uri $server_protocol $body_bytes_sent "$http_user_agent" $http_referer';`,
    write: (r) =>
      `${ncsaTime(r)} ${r.status} 10.0.0.1:80, 10.0.0.2:80 : 10.0.0.3:80 ${r.client}, 10.9.9.9 ${r.user} ${r.method} ` +
      `https://${r.host}${nginxEscaped(uri(r))} ${r.protocol} ${r.bytes} "${nginxEscaped(r.userAgent)}" ${nginxEscaped(r.referrer)}`,
  },
  'an nginx format that writes JSON with keys of its own': {
    logFormat: '{"t":$msec,"c":"$remote_addr","r":"$request","s":$status,"b":$bytes_sent,"a":"$http_user_agent"}',
    write: (r) =>
      `{"t":${r.time / 1000}.000,"c":"${r.client}","r":"${inJson(requestLine(r))}","s":${r.status},"b":${r.bytes},"a":"${inJson(r.userAgent)}"}`,
    loses: { utcOffset: 0, user: undefined, host: undefined, referrer: undefined },
  },
};

describe('a request is read as it was written', () => {
  it.each(Object.entries(formats))('in %s', (_, { logFormat, write, loses }) => {
    const parse = webLogParser(logFormat);
    fc.assert(
      fc.property(requests, (request) => {
        expect(parse(write(request))).toEqual({ ...request, ...loses });
      }),
      { numRuns: 40 },
    );
  });

  it('in W3C, with the fields in any order', () => {
    fc.assert(
      fc.property(requests, w3cOrders, (request, names) => {
        expect(webLogParser(`#Fields: ${names.join(' ')}`)(w3c(request, names))).toEqual({ ...request, utcOffset: 0 });
      }),
      { numRuns: 40 },
    );
  });
});

it('reads no wrong client, time, path, status or referrer from a combined line that is cut off anywhere', () => {
  const format = '%h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-Agent}i"';
  fc.assert(
    fc.property(requests, fc.constantFrom(webLogParser(), webLogParser(format)), (request, parse) => {
      const line = combined(request, apacheEscaped);
      const { client, time, path, status, referrer } = request;
      const read = Array.from(line, (_, end) => parse(line.slice(0, end))).filter((cut) => cut !== undefined);
      expect(read.length).toBeGreaterThan(referrer.length);
      const seen = read.map((cut) => [cut.client, cut.time, cut.path, cut.status, cut.referrer ?? referrer].join());
      expect(new Set(seen)).toEqual(new Set([[client, time, path, status, referrer].join()]));
    }),
    { numRuns: 20 },
  );
});
