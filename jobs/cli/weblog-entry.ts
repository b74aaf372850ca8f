import { InvalidArgumentError, Option } from 'commander';
import type { weblog } from '../weblog.js';
import type { CatalogEntry } from './catalog.js';
import { timeZoneOption } from './time-zone.js';
import { UsageError } from './usage-error.js';

function addSites(text: string, sites: string[] = []): string[] {
  const added = text.split(',').map((site) => site.trim());
  if (added.every((site) => URL.canParse(site.includes('//') ? site : `http://${site}`))) return [...sites, ...added];
  throw new InvalidArgumentError('Give a domain, such as example.com.');
}

/** A format that cannot be used is a mistake of usage, but checking it needs the parser, which only this job loads. */
async function load(): Promise<typeof weblog> {
  const [job, { webLogParser }] = await Promise.all([import('../weblog.js'), import('kindling-rdd/logs')]);
  return (input, options) => {
    try {
      webLogParser(options.logFormat);
    } catch (error) {
      throw new UsageError((error as Error).message, { cause: error });
    }
    return job.weblog(input, options);
  };
}

export const weblogEntry: CatalogEntry = {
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
  load,
};
