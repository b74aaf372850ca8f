// Spark hands a URL to java.net.URI, which follows RFC 2396 and takes letters beyond ASCII too.
import { attempted, bound, fail, quote, type Sql, when } from '../duckdb/text.js';
import { unsupported } from '../errors.js';
import { matches } from '../translate/from-string.js';
import { constantOf, type Value } from '../translate/value.js';
import { STRING } from '../types/data-type.js';
import { type Family, scalar } from './definition.js';

const run = (extra: string): string => `(?:[\\w!~*'().$&+=;${extra}-]|%[\\da-fA-F]{2}|[^\\x00-\\x{9f}\\p{Z}])`;
const SCHEME = '[a-zA-Z][a-zA-Z\\d+.-]*';
const [ANY, PATH] = [run(',:@/?\\[\\]'), run(',:@/')];
const IPV6 = '\\[[\\da-fA-F:.]*:[\\da-fA-F:.]*\\]';
const AUTHORITY = `(?:${run(',:@')}+|(?:${run(',:')}*@)?${IPV6}(?::\\d*)?)`;
const ROOTED = `(?://${AUTHORITY}(?:/${PATH}*)?|///${PATH}*|/(?:${run(',:@')}${PATH}*)?)`;
const QUERY = `(?:\\?${ANY}*)?`;
const RELATIVE = `(?:${run(',@')}+(?:/${PATH}*)?)?`;
const OPAQUE = `${SCHEME}:${run(',:@?\\[\\]')}${ANY}*`;
const VALID = `(?:(?:${SCHEME}:)?(?:${ROOTED}${QUERY}|//\\?${ANY}*)|${OPAQUE}|${RELATIVE}${QUERY})(?:#${ANY}*)?`;

const LABEL = '[a-zA-Z\\d](?:[a-zA-Z\\d-]*[a-zA-Z\\d])?';
const BYTE = '0*(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)';
const HOST = `${IPV6}|(?:${BYTE}\\.){3}${BYTE}|(?:${LABEL}\\.)+[a-zA-Z](?:[a-zA-Z\\d-]*[a-zA-Z\\d])?\\.?|${LABEL}\\.?`;
const START = `^(?:${SCHEME}:)?`;
const PORT = '(?::\\d{0,9})?(?:[/?#]|$)';

/** The first group of each, where it matches. */
const PARTS: Record<string, string> = {
  PROTOCOL: `^(${SCHEME}):`,
  AUTHORITY: `${START}//([^/?#]+)`,
  HOST: `${START}//(?:[^/?#@]*@)?(${HOST})${PORT}`,
  USERINFO: `${START}//([^/?#@]*)@(?:${HOST})${PORT}`,
  PATH: `${START}(?://[^/?#]*)?([^?#]*)`,
  FILE: `${START}(?://[^/?#]*)?([^#]*)`,
  QUERY: '^[^?#]*\\?([^#]*)',
  REF: '#(.*)',
};

const found = (s: Sql, pattern: string): string =>
  when(`regexp_matches(${s}, ${quote(pattern)})`, `regexp_extract(${s}, ${quote(pattern)}, 1)`);

function partOf(url: Value, part: string | null, key: string | null | undefined): string {
  if (part === null || key === null || !Object.hasOwn(PARTS, part) || (key !== undefined && part !== 'QUERY'))
    return 'NULL';
  // What follows the scheme of mailto:a?b is one opaque string.
  const sql = when(
    `regexp_matches(${url}, '^${SCHEME}:[^/]') AND ${!['PROTOCOL', 'REF'].includes(part)}`,
    'NULL',
    found(url, PARTS[part]),
  );
  if (key === undefined) return sql;
  // Spark reads the key as a regular expression, in which a dot still matches itself.
  if (!/^[\w.%-]*$/.test(key)) throw unsupported(`The query key ${key}`, 'Use regexp_extract on the query.');
  return bound(sql, (query) => found(query, `(?:&|^)${key}=([^&]*)`));
}

export const urls: Family = {
  'parse_url try_parse_url': scalar('string string string?', STRING, ([url, part, key], { name }) => {
    const invalid =
      name === 'parse_url' ? fail('This is not a valid URL. To get NULL for it, use try_parse_url.', url) : 'NULL';
    const wanted = partOf(url, constantOf(part, 'A part of a URL'), key && constantOf(key, 'A query key'));
    return when(`NOT ${matches(url, VALID)}`, invalid, wanted);
  }),
  url_encode: scalar(
    'string',
    STRING,
    ([s]) => `replace(replace(replace(url_encode(${s}), '%20', '+'), '%2A', '*'), '~', '%7E')`,
  ),
  'url_decode try_url_decode': scalar('string', STRING, ([s], { name }) => {
    const invalid =
      name === 'url_decode' ? fail('This is not URL-encoded. To get NULL for it, use try_url_decode.', s) : 'NULL';
    const decoded = attempted(s, (text) => `url_decode(replace(${text}, '+', ' '))`);
    const refusal = when(`${s} IS NOT NULL`, fail(`${name} of bytes that are not UTF-8 is not supported.`, s));
    return when(`NOT ${matches(s, '(?:[^%]|%[\\da-fA-F]{2})*')}`, invalid, `coalesce(${decoded}, ${refusal})`);
  }),
};
