import { readWebLog, webLogParser } from 'kindling-rdd/logs';
import type { Counting } from '../../weblog/counts.js';
import type { Findings } from '../../weblog/findings.js';
import { weblog } from '../../weblog.js';
import { exact, rounded, share } from '../output/report/numbers.js';
import type { Cell, Figure, TableSection } from '../output/result.js';
import type { Ranking, Runner } from '../runner.js';
import { UsageError } from '../usage-error.js';
import { sectionsOf } from './weblog-sections.js';

const LONGEST_BAR = 40;

export const runWeblog: Runner<Ranking & Counting & { logFormat?: string }> = async (input, options) => {
  const { logFormat } = options;
  checkFormat(logFormat);
  const findings = await weblog((await input.read(readWebLog, { logFormat })).records, options);
  const sections = () => sectionsOf(findings, options);
  return {
    title: 'Web traffic',
    columns: ['measure', 'name', 'value'],
    rows: findings.requests === 0 ? [] : rowsOf(findings),
    json: () => findings,
    text: () => sections().flatMap((part) => (part.kind === 'figures' ? figureLines(part.figures) : tableLines(part))),
    sections,
  };
};

/** A format that cannot be used is a mistake of usage, but checking it needs the parser, which only this job loads. */
function checkFormat(logFormat: string | undefined): void {
  try {
    webLogParser(logFormat);
  } catch (error) {
    throw new UsageError((error as Error).message, { cause: error });
  }
}

/** Every number of the JSON, one to a row. */
function rowsOf(findings: Findings): Cell[][] {
  const { requests, pv, uv, pvpu, bytes, excluded, missing, referrals } = findings;
  const members = (measure: string, amounts: Record<string, number>): Cell[][] =>
    Object.entries(amounts).map((member) => [measure, ...member]);
  return [
    ...Object.entries({ requests, pv, uv, pvpu, bytes }).map(([measure, value]) => [measure, null, value]),
    ...members('excluded', excluded),
    ...members('missing', missing),
    ...findings.hourly.map(({ hour, pv }) => ['hourly', hour, pv]),
    ...findings.daily.map(({ day, requests }) => ['dailyRequests', day, requests]),
    ...findings.daily.map(({ day, pv }) => ['dailyPv', day, pv]),
    ...findings.daily.map(({ day, uv }) => ['dailyUv', day, uv]),
    ...findings.pages.map(({ path, pv }) => ['pages', path, pv]),
    ...findings.statuses.map(({ status, requests }) => ['statuses', status, requests]),
    ...members('referrals', referrals),
    ...findings.sources.map(({ domain, pv }) => ['sources', domain, pv]),
    ...findings.browsers.map(({ name, pv }) => ['browsers', name, pv]),
    ...findings.devices.map(({ name, pv }) => ['devices', name, pv]),
  ];
}

function figureLines(figures: Figure[]): string[] {
  return figures.map(({ label, value, unit, note = '' }) => {
    const amount = unit === 'count' ? exact(value, unit) : rounded(value, unit);
    return `${label.padEnd(17)} ${amount.padStart(12)}  ${note}`.trimEnd();
  });
}

/** Names come last in a ranking, since they may be of any length and in any script. */
function tableLines({ kind, title, note, rows, whole = 0 }: TableSection): string[] {
  const amounts = (row: Cell[]): string =>
    row
      .slice(1)
      .map((cell) => exact(Number(cell), 'count').padStart(11))
      .join(' ');
  const most = rows.reduce((highest, row) => Math.max(highest, Number(row[1])), 1);
  const line = (row: Cell[]): string =>
    kind === 'series'
      ? `  ${row[0]} ${amounts(row)}  ${'#'.repeat(Math.ceil((LONGEST_BAR * Number(row[1])) / most))}`.trimEnd()
      : `${amounts(row)} ${share(Number(row[1]), whole).padStart(6)}  ${row[0]}`;
  return ['', note ? `${title} (${note[0].toLowerCase()}${note.slice(1)})` : title, ...rows.map(line)];
}
