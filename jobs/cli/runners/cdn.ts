import { KindlingError } from 'kindling-rdd';
import { SparkSession } from 'kindling-rdd/sql';
import { cdn } from '../../cdn.js';
import { readRequests } from '../input/requests.js';
import { bytesFigure } from '../output/figures.js';
import type { Figure, Result, Section } from '../output/result.js';
import type { Ranking, Runner } from '../runner.js';

type Hour = [hour: number, bytes: number];
type Findings = Omit<Awaited<ReturnType<typeof cdn>>, 'hourly'> & { hourly: Hour[] };

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];
const LONGEST_BAR = 40;

export const runCdn: Runner<Ranking & { timeZone: string }> = async (input, { top, timeZone, report }) => {
  const spark = new SparkSession(input.sc);
  try {
    const log = await readRequests(spark, input);
    const findings = await cdn(spark, log, { top, timeZone, withOverall: report !== undefined });
    return present({ ...findings, hourly: findings.hourly.map(asNumbers) }, timeZone);
  } finally {
    await spark.stop();
  }
};

function asNumbers([hour, bytes]: [number, number | bigint]): Hour {
  if (typeof bytes === 'bigint') throw new KindlingError(`The bytes of hour ${hour} add up to more than 2^53.`);
  return [hour, bytes];
}

function present(findings: Findings, timeZone: string): Result {
  const { distinctIps, topIps, topVideos, hourly } = findings;
  const most = Math.max(1, ...hourly.map(([, bytes]) => bytes));
  const entry = ([name, count]: [string, number]) => `${String(count).padStart(10)}  ${name}`;
  const bar = ([hour, bytes]: Hour) =>
    `${String(hour).padStart(2, '0')}:00 ${readable(bytes).padStart(10)} ${'#'.repeat(Math.ceil((LONGEST_BAR * bytes) / most))}`.trimEnd();
  return {
    columns: ['measure', 'name', 'value'],
    rows: [
      ...(distinctIps > 0 ? [['distinctIps', null, distinctIps]] : []),
      ...topIps.map((pair) => ['topIps', ...pair]),
      ...topVideos.map((pair) => ['topVideos', ...pair]),
      ...hourly.map((pair) => ['hourly', ...pair]),
    ],
    json: () => ({
      distinctIps,
      topIps: topIps.map(([ip, count]) => ({ ip, count })),
      topVideos: topVideos.map(([video, count]) => ({ video, ips: count })),
      hourly: hourly.map(([hour, bytes]) => ({ hour, bytes })),
    }),
    text: () => [
      `Distinct IPs: ${distinctIps}`,
      ...['', 'Requests by IP', ...topIps.map(entry)],
      ...['', 'Distinct IPs by video', ...topVideos.map(entry)],
      ...['', 'Bytes by hour', ...hourly.map(bar)],
    ],
    title: 'CDN traffic',
    sections: () => sectionsOf(findings, timeZone),
  };
}

function readable(bytes: number): string {
  const power = Math.max(
    0,
    UNITS.findLastIndex((_, i) => bytes >= 1024 ** i),
  );
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${UNITS[power]}`;
}

function sectionsOf({ distinctIps, topIps, topVideos, hourly, overall }: Findings, timeZone: string): Section[] {
  const bytesIn = new Map(hourly);
  const count = (label: string, value?: number): Figure[] =>
    value === undefined ? [] : [{ label, value, unit: 'count' }];
  return [
    {
      kind: 'figures',
      figures: [
        ...count('Requests', overall?.requests),
        ...count('Distinct IPs', distinctIps),
        ...count('Videos', overall?.videos),
        bytesFigure(
          'Served',
          hourly.reduce((sum, [, bytes]) => sum + bytes, 0),
        ),
      ],
    },
    {
      kind: 'series',
      title: 'Bytes by hour of the day',
      note: `Hours are in ${timeZone}.`,
      columns: [
        { label: 'Hour', unit: 'text' },
        { label: 'Served', unit: 'bytes', charted: true },
      ],
      rows: Array.from({ length: 24 }, (_, hour) => [`${String(hour).padStart(2, '0')}:00`, bytesIn.get(hour) ?? 0]),
    },
    {
      kind: 'ranking',
      title: 'Videos with the largest audience',
      columns: [
        { label: 'Video', unit: 'text' },
        { label: 'Distinct IPs', unit: 'count', charted: true },
      ],
      rows: topVideos,
      whole: distinctIps,
    },
    {
      kind: 'ranking',
      title: 'Busiest IPs',
      columns: [
        { label: 'IP', unit: 'text' },
        { label: 'Requests', unit: 'count', charted: true },
      ],
      rows: topIps,
      whole: overall?.requests,
    },
  ];
}
