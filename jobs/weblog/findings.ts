import { KindlingError } from 'kindling-rdd';
import { dayName, dayOf, hourOfDay } from './clock.js';
import { NO_STATUS } from './counts.js';
import type { Kind } from './page-views.js';
import { ALL_DAYS, type Entry, type Summary } from './summary.js';

/** The job's result. */
export interface Findings {
  requests: number;
  pv: number;
  uv: number;
  pvpu: number;
  bytes: number;
  /** Requests that are no page views, by why. */
  excluded: { errors: number; assets: number; bots: number };
  /** What the log does not say: requests without a size, and page views without a client. */
  missing: { bytes: number; client: number };
  hourly: { hour: number; pv: number }[];
  daily: { day: string; requests: number; pv: number; uv: number }[];
  pages: { path: string; pv: number }[];
  statuses: { status: number | null; requests: number }[];
  referrals: { direct: number; internal: number; external: number };
  sources: { domain: string; pv: number }[];
  browsers: { name: string; pv: number }[];
  devices: { name: string; pv: number }[];
}

const sum = (entries: Entry[]): number => entries.reduce((total, [, amount]) => total + amount, 0);
const named = ([name, pv]: Entry) => ({ name: String(name), pv });

export function findingsOf(summary: Summary): Findings {
  const bytes = summary.amount('total', 'bytes');
  // No size is negative, so a total that is safe was exact at every step.
  if (!Number.isSafeInteger(bytes)) {
    throw new KindlingError(
      'The bytes add up to more than 2^53 - 1, which cannot be exact. Read fewer files at a time.',
    );
  }
  const hourly = Array.from({ length: 24 }, (_, hour) => ({ hour, pv: 0 }));
  const pvByDay = new Map<number, number>();
  for (const [hour, pv] of summary.entries('hour') as [number, number][]) {
    hourly[hourOfDay(hour)].pv += pv;
    pvByDay.set(dayOf(hour), (pvByDay.get(dayOf(hour)) ?? 0) + pv);
  }
  const pv = sum(summary.entries('hour'));
  const uv = summary.amount('visitor', ALL_DAYS);
  const excluded = (kind: Kind): number => summary.amount('kind', kind);
  const [direct, internal] = [summary.amount('referral', 'direct'), summary.amount('referral', 'internal')];
  return {
    requests: sum(summary.entries('kind')),
    pv,
    uv,
    pvpu: uv === 0 ? 0 : pv / uv,
    bytes,
    excluded: { errors: excluded('error'), assets: excluded('asset'), bots: excluded('bot') },
    missing: { bytes: summary.amount('total', 'withoutSize'), client: summary.amount('total', 'withoutClient') },
    hourly,
    daily: (summary.entries('day') as [number, number][])
      .sort(([a], [b]) => a - b)
      .map(([day, requests]) => ({
        day: dayName(day),
        requests,
        pv: pvByDay.get(day) ?? 0,
        uv: summary.amount('visitor', day),
      })),
    pages: summary.highest('page').map(([path, pv]) => ({ path: String(path), pv })),
    statuses: summary
      .entries('status')
      .map(([status, requests]) => ({ status: status === NO_STATUS ? null : Number(status), requests })),
    referrals: { direct, internal, external: pv - direct - internal },
    sources: summary.highest('source').map(([domain, pv]) => ({ domain: String(domain), pv })),
    browsers: summary.highest('browser').map(named),
    devices: summary.entries('device').map(named),
  };
}
