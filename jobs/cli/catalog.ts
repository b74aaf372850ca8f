import { InvalidArgumentError, Option } from 'commander';
import type { Runner } from './runner.js';
import { tableOptions } from './table-options.js';
import { timeZoneOption } from './time-zone.js';

export interface CatalogEntry {
  name: string;
  summary: string;
  /** The file in data/samples/ that is read when no input is given. */
  sample: string;
  top: { counts: string; default?: number };
  options?: Option[];
  /** A runner is loaded only when its job is chosen. It may rely on the options that its entry declares. */
  load(): Promise<Runner<never>>;
}

function addSites(text: string, sites: string[] = []): string[] {
  const added = text.split(',').map((site) => site.trim());
  if (added.every((site) => URL.canParse(site.includes('//') ? site : `http://${site}`))) return [...sites, ...added];
  throw new InvalidArgumentError('Give a domain, such as example.com.');
}

export const catalog: CatalogEntry[] = [
  {
    name: 'traffic',
    summary: 'rank devices by bytes sent and received',
    sample: 'app-traffic.log',
    top: { counts: 'devices', default: 10 },
    options: tableOptions({ times: true }),
    load: async () => (await import('./runners/traffic.js')).runTraffic,
  },
  {
    name: 'phone-traffic',
    summary: 'rank phones by bytes sent and received',
    sample: 'phone-traffic.log',
    top: { counts: 'phones', default: 6 },
    options: tableOptions({ times: true }),
    load: async () => (await import('./runners/traffic.js')).runPhoneTraffic,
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
    load: async () => (await import('./runners/pv-uv.js')).runPvUv,
  },
  {
    name: 'secondary-sort',
    summary: 'sort number pairs by first, then second, descending',
    sample: 'second-sort.txt',
    top: { counts: 'pairs' },
    options: [new Option('--ascending', 'put the smallest first'), ...tableOptions()],
    load: async () => (await import('./runners/secondary-sort.js')).runSecondarySort,
  },
  {
    name: 'top-n',
    summary: 'list the highest scores of each group',
    sample: 'scores.txt',
    top: { counts: 'scores per group', default: 3 },
    options: tableOptions(),
    load: async () => (await import('./runners/top-n.js')).runTopN,
  },
  {
    name: 'cdn',
    summary: 'rank the IPs and videos of a CDN log, and chart its bytes by hour',
    sample: 'cdn.csv',
    top: { counts: 'IPs and videos', default: 10 },
    options: tableOptions({ times: true }),
    load: async () => (await import('./runners/cdn.js')).runCdn,
  },
  {
    name: 'weblog',
    summary: 'count the page views, visitors, referrers and browsers of Apache, nginx and IIS logs',
    sample: 'access.log',
    top: { counts: 'pages, domains and browsers', default: 10 },
    options: [
      new Option('--all-requests', 'count static assets, errors and bots as page views too'),
      new Option('--log-format <format>', "Apache's LogFormat or nginx's log_format (default: detected)"),
      new Option('--site <domain>', "the site's own domain, which is no referrer; may be repeated").argParser(addSites),
      new Option('--time-zone <zone>', "where the clock is read (default: the log's own offset)").argParser(
        timeZoneOption().parseArg as (name: string) => string,
      ),
    ],
    load: async () => (await import('./runners/weblog.js')).runWeblog,
  },
];
