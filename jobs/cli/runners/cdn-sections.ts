import { bytesFigure } from '../output/figures.js';
import type { Figure, Section } from '../output/result.js';

interface Findings {
  distinctIps: number;
  ips: [ip: string, requests: number][];
  videos: [video: string, ips: number][];
  hours: [hour: number, bytes: number][];
  overall: { requests: number; videos: number } | undefined;
}

export function requestSections({ distinctIps, ips, videos, hours, overall }: Findings, timeZone: string): Section[] {
  const bytesIn = new Map(hours);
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
          hours.reduce((sum, [, bytes]) => sum + bytes, 0),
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
      rows: videos,
      whole: distinctIps,
    },
    {
      kind: 'ranking',
      title: 'Busiest IPs',
      columns: [
        { label: 'IP', unit: 'text' },
        { label: 'Requests', unit: 'count', charted: true },
      ],
      rows: ips,
      whole: overall?.requests,
    },
  ];
}
