// Turns Apache's LogFormat and nginx's log_format into one list of steps, which pattern.ts follows along a line.
import { KindlingError } from 'kindling-rdd';
import type { Fields } from './request.js';

/** A time that strftime wrote is read in these parts. */
export type TimePart = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'fraction' | 'zone';

export interface Variable {
  /** As the format spells it. */
  name: string;
  /** Undefined for what is only stepped over. */
  field?: keyof Fields | TimePart;
  /** Of two variables for one field, the lower rank is read. */
  rank: number;
  /** How many spaces the value itself holds. */
  spaces?: number;
  /** For digits that need nothing after them to end them. */
  width?: number;
}

export type Segment = string | Variable;

/** The variables for each field, the most telling first. A header is named as nginx does it. */
const VARIABLES: Record<keyof Fields, string> = {
  client:
    '%a %h $remote_addr $realip_remote_addr $proxy_protocol_addr $http_x_real_ip $http_cf_connecting_ip $http_true_client_ip $http_x_forwarded_for $proxy_add_x_forwarded_for',
  user: '%u $remote_user',
  time: '$time_local $time_iso8601 $msec',
  host: '$host $http_host %V %v $server_name',
  request: '%r $request',
  method: '%m $request_method',
  target: '$request_uri %U $uri $document_uri',
  query: '%q $args $query_string',
  protocol: '%H $server_protocol',
  status: '%>s %s $status',
  bytes: '%b %B $body_bytes_sent %O $bytes_sent',
  referrer: '$http_referer $http_referrer',
  userAgent: '$http_user_agent',
};
const SPACES: Record<string, number> = { $time_local: 1, '%r': 2, $request: 2 };

const TIME_PARTS: Record<string, [TimePart | undefined, number?]> = {
  Y: ['year', 4],
  y: ['year', 2],
  m: ['month', 2],
  b: ['month', 3],
  h: ['month', 3],
  B: ['month'],
  d: ['day', 2],
  e: ['day', 2],
  H: ['hour', 2],
  M: ['minute', 2],
  S: ['second', 2],
  z: ['zone', 5],
  Z: ['zone'],
  a: [undefined],
  A: [undefined],
};
const SHORTHANDS: Record<string, string> = { F: '%Y-%m-%d', T: '%H:%M:%S', D: '%m/%d/%y' };

const TOKEN = /\$\{(\w+)\}|\$(\w+)|%([<>]?)!?[\d,]*(?:\{([^}]*)\})?([<>]?)(\^t[io]|[a-zA-Z%])|\\["\\t]|./gs;
const APACHE_LINE = /^(?:LogFormat|CustomLog\s+\S+)\s+"(.*)"(?:\s+[^"]+)?$/is;
const NGINX_LINE = /^log_format\s+\S+\s+(?:escape=\w+\s+)?(.*?);?$/s;
const NGINX_STRING = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|(\S+)/gs;

/** Literal text and variables, in the order of the line. No two texts follow each other. */
export function segmentsOf(format: string): Segment[] {
  const segments: Segment[] = [];
  for (const segment of [...formatIn(format.trim()).matchAll(TOKEN)].flatMap(meaningOf)) {
    const last = segments.at(-1);
    if (typeof segment === 'string' && typeof last === 'string') segments[segments.length - 1] = last + segment;
    else segments.push(segment);
  }
  return segments;
}

/** Takes the format out of a whole directive, as it is copied from a server's configuration. */
function formatIn(text: string): string {
  const strings = NGINX_LINE.exec(text)?.[1];
  if (strings === undefined) return APACHE_LINE.exec(text)?.[1] ?? text;
  return [...strings.matchAll(NGINX_STRING)].map(([, single, double, word]) => single ?? double ?? word).join('');
}

function meaningOf([token, braced, bare, before, argument, after, letter]: RegExpExecArray): Segment[] {
  if (braced ?? bare) return [variable(`$${(braced ?? bare).toLowerCase()}`)];
  if (letter === undefined) return [token === '\\t' ? '\t' : token.slice(token.length - 1)];
  if (letter === '%') return ['%'];
  if (letter === 't') return argument ? timeSegments(argument.replace(/^(begin|end):?/, '')) : timeSegments('');
  if (letter === 'i') return [variable(`$http_${argument?.toLowerCase().replaceAll('-', '_')}`, token)];
  return [variable(letter === 's' && (before || after) === '>' ? '%>s' : `%${letter}`, token)];
}

function variable(known: string, name = known): Variable {
  for (const [field, names] of Object.entries(VARIABLES)) {
    const rank = names.split(' ').indexOf(known);
    if (rank >= 0) return { name, field: field as keyof Fields, rank, spaces: SPACES[known] };
  }
  return { name, rank: 0 };
}

function timeSegments(format: string): Segment[] {
  if (format === '') return ['[', variable('$time_local', '%t'), ']'];
  const name = `%{${format}}t`;
  if (/^[mu]?sec$/.test(format)) return [variable('$msec', name)];
  if (/^[mu]sec_frac$/.test(format)) return [{ name, field: 'fraction', rank: 0, width: format[0] === 'm' ? 3 : 6 }];
  const spelled = format.replace(/%([FTD])/g, (_, letter) => SHORTHANDS[letter]);
  return [...spelled.matchAll(/%(.)|./gs)].map(([text, letter]): Segment => {
    if (letter === undefined || letter === '%') return text[0];
    if (letter === 's') return variable('$msec', name);
    if (!Object.hasOwn(TIME_PARTS, letter)) {
      throw new KindlingError(
        `The log format's ${name} holds %${letter}, which is not read. Times need %H, %M and %S.`,
      );
    }
    const [field, width] = TIME_PARTS[letter];
    return { name, field, rank: 0, width };
  });
}
