import fc from 'fast-check';
import { type WebRequest, webLogParser } from 'kindling-rdd/logs';
import { describe, expect, it } from 'vitest';
import { lineParser } from '../../../../engine/addons/logs/web/parser.js';

const parse = webLogParser();
const TIME = '[10/Oct/2000:13:55:36 -0700]';
const REST = `${TIME} "GET /a HTTP/1.1" 200 5`;
const HEAD = `192.0.2.1 - - ${TIME}`;
const CHROME = 'Mozilla/5.0 Chrome/1';

type Case = [line: string, expected: Partial<WebRequest>];

describe('the start of a common log line', () => {
  it.each<Case>([
    ['192.0.2.1:51234 - -', { client: '192.0.2.1', host: undefined }],
    ['Gate.Example.NET - -', { client: 'gate.example.net' }],
    ['[2001:DB8:0:0::01]:443 - -', { client: '2001:db8::1' }],
    ['2001:db8::1:51234 - -', { client: '2001:db8::1' }],
    ['::ffff:192.0.2.1 - -', { client: '192.0.2.1' }],
    ['fe80::1%eth0 - -', { client: 'fe80::1' }],
    ['unix: - -', { client: 'unix' }],
    ['- - -', { client: undefined }],
    ['192.0.2.1', { client: '192.0.2.1' }],
    ['192.0.2.1 ident ann', { client: '192.0.2.1', user: 'ann' }],
    ['192.0.2.1 - Ann Lee', { client: '192.0.2.1', user: 'Ann Lee' }],
    ['192.0.2.1 - ""', { client: '192.0.2.1', user: undefined }],
    ['192.0.2.1\t-\t-', { client: '192.0.2.1' }],
    ['192.0.2.1, 10.0.0.1, 10.0.0.2 - -', { client: '192.0.2.1', host: undefined }],
    ['192.0.2.1 example.com -', { client: '192.0.2.1', host: 'example.com' }],
    ['192.0.2.1 example.com - -', { client: '192.0.2.1', host: 'example.com' }],
    ['example.com 192.0.2.1 -', { client: '192.0.2.1', host: 'example.com' }],
    ['example.com:80 gate.example.net - -', { client: 'gate.example.net', host: 'example.com' }],
    ['localhost:80 192.0.2.1 ident -', { client: '192.0.2.1' }],
    ['10.0.0.1:80 192.0.2.1 - -', { client: '192.0.2.1' }],
    ['example.com - - -', { client: undefined, host: 'example.com' }],
    ['Oct 10 13:55:36 web nginx[12]: 192.0.2.1 - -', { client: '192.0.2.1', host: undefined }],
    ['web-1  | 192.0.2.1 - -', { client: '192.0.2.1' }],
    ['2000-10-10T20:55:36.123Z stdout F 192.0.2.1 - -', { client: '192.0.2.1', host: undefined }],
    ['logs/access.log.1:2001:db8::1 - -', { client: '2001:db8::1' }],
    ['access.log:192.0.2.1 - -', { client: '192.0.2.1' }],
  ])('may be %s', (start, expected) => {
    expect(parse(`${start} ${REST}`)).toMatchObject({ ...expected, path: '/a' });
  });

  it('gives an IPv6 client the spelling that URLs give it', () => {
    fc.assert(
      fc.property(fc.ipV6(), (address) => {
        fc.pre(!address.includes('.'));
        expect(`[${parse(`${address} - - ${REST}`)?.client}]`).toBe(new URL(`http://[${address}]`).hostname);
      }),
    );
  });
});

describe('the rest of a common log line', () => {
  it.each<Case>([
    ['"GET / HTTP/1.1" 304 -', { bytes: 0, referrer: undefined, userAgent: undefined }],
    ['"GET / HTTP/1.1" 200', { status: 200, bytes: undefined }],
    ['"-" 408 0 "-" "-"', { status: 408, method: undefined, path: undefined, userAgent: undefined }],
    ['"" 400 0', { status: 400, path: undefined }],
    [String.raw`"\x16\x03\x01 \xFC" 400 157`, { status: 400, path: undefined }],
    ['"GET /" 200 1', { method: 'GET', path: '/', protocol: undefined }],
    ['"GET /a b?c d HTTP/1.1" 200 1', { path: '/a b', query: 'c d' }],
    ['"GET /a"b HTTP/1.1" 200 1', { path: '/a"b' }],
    ['"GET http://Example.com:8080?x HTTP/1.1" 200 1', { host: 'example.com', path: '/', query: 'x' }],
    ['404 "GET /b HTTP/1.1" 612 "-" "A/1"', { path: '/b', status: 404, bytes: 612, userAgent: 'A/1' }],
    ['GET /b HTTP/1.1 "404" 612 "-" "A/1"', { path: '/b', status: 404, bytes: 612, userAgent: 'A/1' }],
    ['"GET / HTTP/1.1" 000 0', { status: undefined }],
    ['"GET / HTTP/1.1" "200" "12"', { status: 200, bytes: 12 }],
    ['"example.com" "GET /b HTTP/1.1" 200 1', { path: '/b' }],
    [`"GET / HTTP/1.1" 200 1 0.02 "-" "${CHROME}"`, { bytes: 1, userAgent: CHROME }],
    [`"GET / HTTP/1.1" 200 1 "${CHROME}"`, { referrer: undefined, userAgent: CHROME }],
    [
      `"GET / HTTP/1.1" 200 1 "10.0.0.1" "http://a.example/" "${CHROME}"`,
      { referrer: 'http://a.example/', userAgent: CHROME },
    ],
    [
      '"GET / HTTP/1.1" 200 1 "http://a.example/" "curl/8" "10.0.0.1"',
      { referrer: 'http://a.example/', userAgent: 'curl/8' },
    ],
    ['"GET / HTTP/1.1" 200 1 "-" "Mozilla/5.0 (compatible; Googleb', { userAgent: 'Mozilla/5.0 (compatible; Googleb' }],
  ])('may be %s', (rest, expected) => {
    expect(parse(`${HEAD} ${rest}`)).toMatchObject(expected);
  });
});

describe('a time', () => {
  const timeOf = (time: unknown) => parse(JSON.stringify({ time, ip: '::1', uri: '/' }));
  const instant = Date.UTC(2024, 1, 29, 23, 5, 9);

  it.each<[unknown, number, number | undefined]>([
    ['01/Mar/2024:04:50:09 +0545', instant, 345],
    ['29/feb/2024:23:05:09.250 -0000', instant + 250, 0],
    ['2024-02-29T18:05:09.123456789-05:00', instant + 123, -300],
    ['2024-03-01 00:05:09 +0100 CET', instant, 60],
    ['2024/02/29 23:05:09', instant, undefined],
    ['Thu, 29 Feb 2024 23:05:09 GMT', instant, 0],
    [instant / 1000 + 0.5, instant + 500, 0],
    [instant + 7, instant + 7, 0],
    [`${instant}123456`, instant, 0],
  ])('may be %s', (text, time, utcOffset) => {
    expect(timeOf(text)).toMatchObject({ time, utcOffset });
  });

  it.each([
    '01/02/2024 10:00:00',
    '30/Feb/2024:00:00:00 +0000',
    '01/Foo/2024:00:00:00 +0000',
    '2024-01-01T24:00:00Z',
    12,
    '',
  ])('is not guessed from %j', (text) => {
    expect(timeOf(text)).toBeUndefined();
  });
});

describe('a line that holds no request gets a reason', () => {
  it.each([
    ['192.0.2.1 - - [10/Oct/2000:13', 'cut off within its time'],
    [`${HEAD} "GET /ind`, 'cut off'],
    [`${HEAD} "GET / HTTP/1.1" abc 1`, "status 'abc'"],
    [`${HEAD} "GET / HTTP/1.1" 200 1.5`, "size '1.5'"],
    [`${HEAD} "GET / HTTP/1.1" 200 9007199254740993`, '2^53'],
    [`<b> - - ${REST}`, "client '<b>'"],
    ['{"time":"2024-01-01T00:00:00Z","uri":"/', 'not valid JSON'],
    ['{"time":"2024-01-01T00:00:00Z","msg":"started"}', 'no key for the request'],
    ['{"logger":"http.log.error","ts":1700000000,"request":{"uri":"/"},"status":502}', "Caddy's error log"],
    ['[{"ts":1700000000,"ip":"::1","uri":"/"}]', 'one object on each line'],
    ['{', 'one object on each line'],
    ['2024-01-01 00:00:00 10.0.0.1 GET / - 80', 'no #Fields'],
    ['2024/01/01 00:00:00 [error] 7#7: *1 open() "/a" failed', 'other formats need a log format'],
  ])('%s', (line, reason) => {
    expect(lineParser(undefined)(line)).toContain(reason);
    expect(parse(line)).toBeUndefined();
  });

  it('that names where it left the format', () => {
    expect(lineParser('%h|%t|%r|%>s')(`192.0.2.1|${TIME}|GET /`)).toContain("no '|' follows %r");
  });
});

describe('a format', () => {
  it.each<[string, ...Case]>([
    ['combined', `${HEAD} "GET /a HTTP/1.1" 200 5`, { path: '/a' }],
    ['$remote_addr $msec $request $status', '::1 1700000000.5 - 400', { status: 400, path: undefined }],
    ['$remote_addr $msec $request $status', '::1 1700000000.5 GET /a HTTP/1.1 200 more', { status: 200, path: '/a' }],
    ['$msec $uri$is_args$args $status', '1700000000 /a?b 200', { path: '/a', query: 'b', client: undefined }],
    [
      '%{%b %e %Y %T}t %h %U',
      'Mar  4 2024 01:02:03 ::1 /a',
      { time: Date.UTC(2024, 2, 4, 1, 2, 3), utcOffset: undefined },
    ],
    ['%{%y%m%d%H%M%S}t %h %U', '240304010203 ::1 /a', { time: Date.UTC(2024, 2, 4, 1, 2, 3) }],
    [
      '%{end:msec}t %{c}a %!200,304{Referer}i %U 100%%',
      '1700000000123 ::1 - /a 100%',
      { time: 1700000000123, client: '::1' },
    ],
    [
      '#Fields: date time c-ip cs(Host) cs-uri-stem cs(User-Agent) x-host-header',
      '2024-03-04\t01:02:03\t::1\td1.cloudfront.example\t/a\tMozilla/5.0%20(X11;%20a+b)\texample.com',
      { host: 'example.com', userAgent: 'Mozilla/5.0 (X11; a+b)' },
    ],
    [
      '#Fields: date time cs(User-Agent) cs-uri',
      '2024-03-04 01:02:03 "A ""b"" c" /a?b',
      { userAgent: 'A "b" c', query: 'b' },
    ],
  ])('may be %s', (format, line, expected) => {
    expect(webLogParser(format)(line)).toMatchObject(expected);
  });

  it.each([
    ['%h "%r"', 'no date and time'],
    ['%h %t', 'no request or path'],
    ['%t "%r" %>s%b', 'nothing between %>s and %b'],
    ['%{%I:%M}t %r', 'holds %I'],
    ['#Fields: time cs-uri-stem', 'does not list date'],
  ])('is refused if it is %s', (format, message) => {
    expect(() => webLogParser(format)).toThrow(message);
  });
});
