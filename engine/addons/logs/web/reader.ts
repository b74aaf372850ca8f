import type { SparkContext, TextFileOptions } from 'kindling-rdd';
import { type Reading, SkippedLines } from '../skipped-lines.js';
import { collectLayouts, currentLayout, type Layouts } from './directives.js';
import { isDetected, type LineParser, lineParser, looksLikeW3c, parseDetected, skippingComments } from './parser.js';
import type { WebRequest } from './request.js';
import { directive, parseW3c } from './w3c.js';

export interface WebLogOptions extends TextFileOptions {
  /** Apache's `LogFormat`, nginx's `log_format` or a `#Fields:` line, for logs whose format is not detected. */
  logFormat?: string;
}

const MOST_TITLE_LINES = 5;
const LONGEST_TITLE = 300;
/** What shows that a line is a damaged request, or a request in another format, and no title. */
const LOG_TEXT = /HTTP\/|Mozilla\/|\b(?:GET|POST|HEAD)\b|^[{#]|"$|[\s|,;"]\/\w|\d{10}|(?:\d{1,3}\.){3}\d| \d{3} |\[\d/;

/**
 * Reads access logs as requests. Apache's and nginx's common and combined formats, IIS's W3C format and JSON lines are
 * detected, and may be mixed. Comments, blank lines and a title are passed over, and other lines are counted as skipped.
 *
 * @example
 * const { records, skipped } = await readWebLog(sc, 'logs/access.log*');
 * const notFound = await records.filter(({ status }) => status === 404).count();
 */
export async function readWebLog(
  sc: SparkContext,
  paths: string | readonly string[],
  { logFormat, ...options }: WebLogOptions = {},
): Promise<Reading<WebRequest>> {
  const parseAlone = lineParser(logFormat);
  const heads = await sc.textHeads(paths, options);
  const readsDirectives = isDetected(logFormat) || directive('fields', logFormat) !== undefined;
  const w3c = heads.filter(({ lines }) => readsDirectives && lines.some(showsW3c));
  const parse =
    w3c.length === 0
      ? parseAlone
      : withLayouts(await collectLayouts(sc.textAfterHeads(paths, w3c, options)), parseAlone);
  const titles = new Set(heads.flatMap(({ lines }) => titleOf(lines, parseAlone)));

  const skipped = sc.register(new SkippedLines());
  const records = sc
    .textAfterHeads(paths, heads, options)
    .map((line) => {
      const outcome = parse(line);
      if (typeof outcome !== 'string') return outcome;
      return titles.has(line) ? undefined : skipped.skip(outcome);
    })
    .filter((request): request is WebRequest => request !== undefined);
  return { records, skipped: () => skipped.report() };
}

function showsW3c(line: string): boolean {
  return directive('fields', line) !== undefined || looksLikeW3c(line);
}

function withLayouts(layouts: Layouts, parseAlone: LineParser): LineParser {
  return skippingComments((line) => {
    const layout = currentLayout(layouts);
    if (!layout) return parseAlone(line);
    const outcome = parseW3c(line, layout);
    if (typeof outcome !== 'string') return outcome;
    // Logs of several servers may have been joined into one file.
    const other = parseDetected(line);
    return typeof other === 'string' ? outcome : other;
  });
}

/** The few lines of prose above a file's first request or `#Fields`. */
function titleOf(head: string[], parse: LineParser): string[] {
  const first = head.findIndex((line) => typeof parse(line) === 'object' || directive('fields', line) !== undefined);
  const above = head.slice(0, Math.max(first, 0)).filter((line) => parse(line) !== undefined);
  if (above.length > MOST_TITLE_LINES) return [];
  return above.filter((line) => line.length <= LONGEST_TITLE && !LOG_TEXT.test(line.trim()) && !looksLikeW3c(line));
}
