import { Option } from 'commander';
import type { Job } from './job.js';
import { tableOptions } from './table-options.js';
import { weblogEntry } from './weblog-entry.js';

export interface CatalogEntry {
  name: string;
  summary: string;
  /** The file in data/samples/ that is read when no input is given. */
  sample: string;
  top: { counts: string; default?: number };
  options?: Option[];
  /** A job is loaded only when it is chosen. It may rely on the options that its entry declares. */
  load(): Promise<Job<never>>;
}

export const catalog: CatalogEntry[] = [
  {
    name: 'traffic',
    summary: 'rank devices by bytes sent and received',
    sample: 'app-traffic.log',
    top: { counts: 'devices', default: 10 },
    options: tableOptions({ times: true }),
    load: async () => (await import('../traffic.js')).traffic,
  },
  {
    name: 'phone-traffic',
    summary: 'rank phones by bytes sent and received',
    sample: 'phone-traffic.log',
    top: { counts: 'phones', default: 6 },
    options: tableOptions({ times: true }),
    load: async () => (await import('../phone-traffic.js')).phoneTraffic,
  },
  {
    name: 'pv-uv',
    summary: 'rank sites by page views and by distinct IPs',
    sample: 'site-visits.log',
    top: { counts: 'entries of each ranking', default: 5 },
    options: [
      new Option('--by <field>', 'what to count by').choices(['site', 'day', 'province']).default('site'),
      ...tableOptions({ times: true }),
    ],
    load: async () => (await import('../pv-uv.js')).pvUv,
  },
  {
    name: 'secondary-sort',
    summary: 'sort number pairs by first, then second, descending',
    sample: 'second-sort.txt',
    top: { counts: 'pairs' },
    options: [new Option('--ascending', 'put the smallest first'), ...tableOptions()],
    load: async () => (await import('../secondary-sort.js')).secondarySort,
  },
  {
    name: 'top-n',
    summary: 'list the highest scores of each group',
    sample: 'scores.txt',
    top: { counts: 'scores per group', default: 3 },
    options: tableOptions(),
    load: async () => (await import('../top-n.js')).topN,
  },
  {
    name: 'cdn',
    summary: 'rank the IPs and videos of a CDN log, and chart its bytes by hour',
    sample: 'cdn.csv',
    top: { counts: 'IPs and videos', default: 10 },
    options: tableOptions({ times: true }),
    load: async () => (await import('../cdn.js')).cdn,
  },
  weblogEntry,
];
