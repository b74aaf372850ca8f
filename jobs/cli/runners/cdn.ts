import { KindlingError } from 'kindling-rdd';
import type { Row } from 'kindling-rdd/sql';
import type { Result } from '../output/result.js';
import { requestSections } from './cdn-sections.js';

const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];
const LONGEST_BAR = 40;

function readable(bytes: number): string {
  const power = Math.max(
    0,
    UNITS.findLastIndex((_, i) => bytes >= 1024 ** i),
  );
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${UNITS[power]}`;
}

function pairOf<Name>(row: Row): [Name, number] {
  const amount = row.getLong(1);
  if (typeof amount === 'bigint') throw new KindlingError(`The bytes of hour ${row.get(0)} add up to more than 2^53.`);
  return [row.getAs(0), amount];
}

/** The results of the job's queries. */
interface Answers {
  distinctIps: Row;
  topIps: Row[];
  topVideos: Row[];
  hourly: Row[];
  /** The numbers of requests and of videos. */
  overall: Row | undefined;
}

export function presentCdn(answers: Answers, timeZone: string): Result {
  const distinctIps = answers.distinctIps.getAs<number>(0);
  const ips = answers.topIps.map(pairOf<string>);
  const videos = answers.topVideos.map(pairOf<string>);
  const hours = answers.hourly.map(pairOf<number>);
  const overall = answers.overall && {
    requests: answers.overall.getAs<number>(0),
    videos: answers.overall.getAs<number>(1),
  };
  const most = Math.max(1, ...hours.map(([, bytes]) => bytes));
  const entry = ([name, count]: [string, number]) => `${String(count).padStart(10)}  ${name}`;
  const bar = ([hour, bytes]: [number, number]) =>
    `${String(hour).padStart(2, '0')}:00 ${readable(bytes).padStart(10)} ${'#'.repeat(Math.ceil((LONGEST_BAR * bytes) / most))}`.trimEnd();
  return {
    columns: ['measure', 'name', 'value'],
    rows: [
      ...(distinctIps > 0 ? [['distinctIps', null, distinctIps]] : []),
      ...ips.map((pair) => ['topIps', ...pair]),
      ...videos.map((pair) => ['topVideos', ...pair]),
      ...hours.map((pair) => ['hourly', ...pair]),
    ],
    json: () => ({
      distinctIps,
      topIps: ips.map(([ip, count]) => ({ ip, count })),
      topVideos: videos.map(([video, count]) => ({ video, ips: count })),
      hourly: hours.map(([hour, bytes]) => ({ hour, bytes })),
    }),
    text: () => [
      `Distinct IPs: ${distinctIps}`,
      ...['', 'Requests by IP', ...ips.map(entry)],
      ...['', 'Distinct IPs by video', ...videos.map(entry)],
      ...['', 'Bytes by hour', ...hours.map(bar)],
    ],
    title: 'CDN traffic',
    sections: () => requestSections({ distinctIps, ips, videos, hours, overall }, timeZone),
  };
}
