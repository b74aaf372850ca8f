import { type Column, column } from 'kindling-rdd/logs';
import type { Fields } from './input.js';
import { IP_NAMES } from './names.js';

/** What visits are counted by, and the key of its column. */
export const DIMENSIONS = { site: 'site', day: 'date', province: 'province' } as const;

export type Dimension = keyof typeof DIMENSIONS;

const PROVINCE = { names: ['region', 'state', '省份', '省', '地区'] };
const DATE = { names: ['day', '日期'] };
const SITE = { names: ['website', 'domain', 'host', 'url', '网站', '网址'] };

const ip = column.custom('an IP address', (text) => (/^[.:\da-fA-F]+$/.test(text) ? text : undefined), {
  names: IP_NAMES,
});
const hostName = column.custom('a host name', (text) => (text.includes('.') ? text : undefined), SITE);

/** Besides the IP and the site, only the column that is counted by is read, and so has to be right. */
export function visitsBy(by: Dimension): Fields<Record<string, Column<string>>> {
  const start = {
    ip,
    province: by === 'province' ? column.text(PROVINCE) : column.ignored(PROVINCE),
    date: by === 'day' ? column.date(DATE) : column.ignored(DATE),
    time: column.ignored({ names: ['timestamp'] }),
    user: column.ignored({ names: ['user id', 'uid'] }),
  };
  return {
    columns: { ...start, site: column.text(SITE), action: column.ignored() },
    // A visit counts without its action. Then only a host name in the site's place shows that nothing has shifted.
    alternatives: [{ ...start, site: hostName }],
  };
}
