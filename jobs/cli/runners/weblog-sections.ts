import { STATUS_CODES } from 'node:http';
import { dayName } from '../../weblog/clock.js';
import { type Counting, NONE } from '../../weblog/counts.js';
import type { Findings } from '../../weblog/findings.js';
import { counted } from '../output/report/text.js';
import type { Cell, Figure, Section, TableSection } from '../output/result.js';

const DAY = 86_400_000;
/** Beyond this, a few stray dates would make thousands of empty days. */
const LONGEST_FILLED_GAP = 62;

const VIEWS = { label: 'Page views', unit: 'count', charted: true } as const;
const VISITORS = { label: 'Visitors', unit: 'count', charted: true } as const;
const REQUESTS = { label: 'Requests', unit: 'count', charted: true } as const;
const names = (label: string) => ({ label, unit: 'text' }) as const;

/** The findings as a reader meets them, in the HTML report and as text. */
export function sectionsOf(findings: Findings, counting: Counting): Section[] {
  const tables = [...seriesOf(findings, counting), ...rankingsOf(findings), ...sharesOf(findings, counting)];
  return [{ kind: 'figures', figures: figuresOf(findings, counting) }, ...tables.filter(({ rows }) => rows.length > 0)];
}

function figuresOf({ requests, pv, uv, pvpu, bytes, missing, daily }: Findings, { allRequests }: Counting): Figure[] {
  const [first, last] = [daily[0], daily[daily.length - 1]].map(({ day }) => new Date(day));
  const period = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' }).formatRange(first, last);
  const views = allRequests ? 'every request' : 'without static assets, errors and bots';
  const clients = lack('client', missing.client, pv) ?? 'distinct client addresses';
  return [
    { label: 'Requests', value: requests, unit: 'count', note: period.replace(/\s/g, ' ') },
    { label: 'Page views', value: pv, unit: 'count', note: `PV: ${views}` },
    { label: 'Visitors', value: uv, unit: 'count', note: `UV: ${clients}` },
    { label: 'Views per visitor', value: pvpu, unit: 'number' },
    { label: 'Bytes sent', value: bytes, unit: 'bytes', note: lack('size', missing.bytes, requests) },
  ];
}

function lack(what: string, count: number, all: number): string | undefined {
  if (count === 0) return undefined;
  return `the log gives no ${what} for ${count === all ? 'any request' : counted(count, 'request')}`;
}

function seriesOf({ pv, daily, hourly }: Findings, { timeZone }: Counting): TableSection[] {
  const note = timeZone ? `In ${timeZone} time` : "By the log's own clock";
  const hours = pv === 0 ? [] : hourly.map(({ hour, pv }) => [`${String(hour).padStart(2, '0')}:00`, pv]);
  return [
    {
      kind: 'series',
      title: 'Page views and visitors by day',
      note,
      columns: [names('Day'), VIEWS, VISITORS],
      rows: everyDay(daily),
    },
    { kind: 'series', title: 'Page views by hour of day', note, columns: [names('Hour'), VIEWS], rows: hours },
  ];
}

function rankingsOf({ pv, pages, sources, referrals: { direct, internal } }: Findings): TableSection[] {
  const own =
    internal > 0 ? `${counted(internal, 'view')} came from the site itself` : "--site leaves out the site's own domain";
  const note = `${counted(direct, 'view')} had no referrer; ${own}`;
  const [pageRows, sourceRows] = [
    pages.map(({ path, pv }) => [path, pv]),
    sources.map(({ domain, pv }) => [domain, pv]),
  ];
  return [
    {
      kind: 'ranking',
      title: 'Top pages',
      note: 'Paths without their queries',
      columns: [names('Page'), VIEWS],
      rows: pageRows,
      whole: pv,
    },
    {
      kind: 'ranking',
      title: 'Referring domains',
      note,
      columns: [names('Domain'), VIEWS],
      rows: sourceRows,
      whole: pv,
    },
  ];
}

function sharesOf({ requests, pv, excluded, ...lists }: Findings, { allRequests }: Counting): TableSection[] {
  const browsers = lists.browsers.map(({ name, pv }) => [name, pv]);
  const statuses = lists.statuses.map(({ status, requests }) => [statusName(status), requests]);
  const devices = lists.devices.map(({ name, pv }) => [
    name === 'tv' ? 'TV' : name[0].toUpperCase() + name.slice(1),
    pv,
  ]);
  const kinds = Object.entries({
    'Page views': pv,
    'Static assets': excluded.assets,
    Bots: excluded.bots,
    Errors: excluded.errors,
  });
  return [
    { kind: 'shares', title: 'Browsers', columns: [names('Browser'), VIEWS], rows: browsers, whole: pv },
    { kind: 'shares', title: 'Status codes', columns: [names('Status'), REQUESTS], rows: statuses, whole: requests },
    { kind: 'shares', title: 'Devices', columns: [names('Device'), VIEWS], rows: devices, whole: pv },
    {
      kind: 'shares',
      title: 'Kinds of request',
      columns: [names('Kind'), REQUESTS],
      rows: allRequests ? [] : kinds,
      whole: requests,
    },
  ];
}

function statusName(status: number | null): string {
  return status === null ? NONE : `${status} ${STATUS_CODES[status] ?? ''}`.trimEnd();
}

/** A day without requests is a gap in the chart. */
function everyDay(daily: Findings['daily']): Cell[][] {
  return daily.flatMap(({ day, pv, uv }, i) => {
    const today = Date.parse(day) / DAY;
    const gap = Date.parse(daily[i + 1]?.day ?? day) / DAY - today - 1;
    const empty = Array.from({ length: gap > LONGEST_FILLED_GAP ? 0 : gap }, (_, n) => [dayName(today + n + 1), 0, 0]);
    return [[day, pv, uv], ...empty];
  });
}
