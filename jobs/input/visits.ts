import { isName, splitFields } from './fields.js';
import type { Parser } from './input.js';
import { badField, badName, wrongFieldCount } from './reasons.js';

const COLUMNS = { province: 1, day: 2, site: 5 };
const LAYOUT = '7 fields (ip, province, date, time, user, site, action)';

/** What visits are counted by. */
export type Dimension = keyof typeof COLUMNS;

export interface Visit {
  /** The site, day or province. */
  group: string;
  ip: string;
}

export function visitParser(by: Dimension): Parser<Visit> {
  const column = COLUMNS[by];
  return (line, skip) => {
    const fields = splitFields(line);
    // A visit counts without its action, the last field.
    if (fields.length !== 7 && fields.length !== 6) return skip(line, wrongFieldCount(LAYOUT, fields.length));
    // Unless tabs mark all seven fields, only a host name in the site's place shows that nothing has shifted.
    if (!fields[5].includes('.') && (fields.length === 6 || !line.includes('\t'))) {
      return skip(line, badField('site', fields[5], 'a host name'));
    }

    const ip = fields[0].trim();
    const group = fields[column].trim();
    if (!/^[.:\da-fA-F]+$/.test(ip)) return skip(line, badField('ip', ip, 'an IP address'));
    if (!isName(group)) return skip(line, badName(by, group));
    if (by === 'day' && !/^[-\d]+$/.test(group)) return skip(line, badField('date', group, 'written like 2019-11-20'));
    return { group, ip };
  };
}
