import { KindlingError } from 'kindling-rdd';
import { startsWithErrorValue } from '../error-values.js';
import { excerpt } from '../skipped-lines.js';
import { parseJson } from './json.js';
import { parseNcsa } from './ncsa.js';
import { parseByPattern, patternOf } from './pattern.js';
import type { Outcome, WebRequest } from './request.js';
import { directive, lackOf, layoutOf, parseW3c } from './w3c.js';

/** Formats that servers know by name, and that need no format string here. */
const NICKNAMES = ['common', 'combined', 'vhost_combined'];
/** Many times the longest in use. Reading a format takes time that grows with the square of its length. */
const LONGEST_FORMAT = 10_000;
const DIRECTIVE = /^#[a-z-]+ ?:/i;
const CLOCK = /\s\d\d:\d\d:\d\d\s.*\//;
const W3C_START = /^\d{4}-\d\d-\d\d[ \t]\d\d:\d\d:\d\d[ \t]/;

/** Undefined for a blank line or a comment. */
export type LineParser = (line: string) => Outcome | undefined;

/**
 * Makes a function that reads one line of an access log, and gives undefined if it holds no request. The function
 * never throws, and may be used in any task.
 *
 * Without a format it reads NCSA common and combined lines, and JSON. A format is Apache's `LogFormat`, nginx's
 * `log_format`, or the `#Fields:` line of an IIS log.
 *
 * @example
 * const parse = webLogParser();
 * const errors = await lines.filter((line) => parse(line)?.status === 500).count();
 */
export function webLogParser(logFormat?: string): (line: string) => WebRequest | undefined {
  const parse = lineParser(logFormat);
  return (line) => {
    const outcome = parse(line);
    return typeof outcome === 'string' ? undefined : outcome;
  };
}

export function isDetected(logFormat: string | undefined): logFormat is undefined {
  return logFormat === undefined || NICKNAMES.includes(logFormat);
}

export function lineParser(logFormat: string | undefined): LineParser {
  if (logFormat !== undefined && typeof logFormat !== 'string') {
    throw new KindlingError(`A log format must be a string, such as '%h %l %u %t "%r" %>s %b'.`);
  }
  if (logFormat !== undefined && logFormat.length > LONGEST_FORMAT) {
    throw new KindlingError(`The log format has more than ${LONGEST_FORMAT} characters, which is the limit.`);
  }
  if (isDetected(logFormat)) return skippingComments(parseDetected);
  const fieldNames = directive('fields', logFormat);
  if (fieldNames === undefined) {
    const pattern = patternOf(logFormat);
    return skippingComments((line) => parseByPattern(line, pattern), pattern.start.startsWith('#'));
  }
  const layout = layoutOf(fieldNames);
  if (lackOf(layout)) throw new KindlingError(`The log format does not list ${lackOf(layout)} among its #Fields.`);
  return skippingComments((line) => parseW3c(line, layout));
}

/** A line that starts with # is a comment, unless it may be a request that has lost its first field or was struck out. */
function afterHash(line: string, parse: LineParser): string | undefined {
  const start = line.slice(0, 200);
  if (startsWithErrorValue(line)) return `${excerpt(line)} starts with an error value of a spreadsheet`;
  if (!/^#\S/.test(start) || DIRECTIVE.test(start)) return undefined;
  const rest = line.slice(start.length - start.replace(/^#+/, '').length);
  const mayBeRequest =
    CLOCK.test(start) || start.includes(' HTTP/') || (rest[0] !== '#' && typeof parse(rest) === 'object');
  return mayBeRequest ? `${excerpt(line)} may be a request or a comment; a comment has a space after its #` : undefined;
}

/** `startsWithHash` is for a format whose own lines do. */
export function skippingComments(parse: LineParser, startsWithHash = false): LineParser {
  return (padded) => {
    // This also takes off the byte order mark that joining files leaves in the middle.
    const line = padded.trim();
    if (line === '') return undefined;
    return line[0] === '#' && !startsWithHash ? afterHash(line, parse) : parse(line);
  };
}

export function looksLikeW3c(line: string): boolean {
  return W3C_START.test(line.slice(0, 20));
}

/** These formats show in the line itself, so they may be mixed in any way. */
export function parseDetected(line: string): Outcome {
  if (line === '[' || line === '{' || line.startsWith('[{'))
    return 'JSON must have one object on each line, and no array';
  const outcome = line[0] === '{' ? parseJson(line, parseWrapped) : (parseNcsa(line) ?? parseAfterPrefix(line));
  if (outcome !== undefined) return outcome;
  if (looksLikeW3c(line)) return 'no #Fields line above says what the fields are; give that line as the log format';
  return `${excerpt(line)} is not a line of a common, combined, IIS or JSON log; other formats need a log format`;
}

function parseWrapped(line: string): Outcome | undefined {
  return line[0] === '{' ? parseJson(line, parseNcsa) : parseNcsa(line);
}

/** Syslog and `docker compose logs` put their own words before the server's JSON. */
function parseAfterPrefix(line: string): Outcome | undefined {
  const start = line.indexOf('{"');
  return start < 0 ? undefined : parseJson(line.slice(start), parseWrapped);
}
