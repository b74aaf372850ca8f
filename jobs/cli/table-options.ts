import { InvalidArgumentError, Option } from 'commander';
import type { TableSettings } from 'kindling-rdd/logs';
import { timeZoneOption } from './time-zone.js';

export interface TableFlags extends Omit<TableSettings, 'separator'> {
  sep?: string;
}

const SEPARATOR_NAMES = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

function separator(text: string): string {
  if (/^(?: |[^"\r\n ][^"\r\n]*)$/.test(text)) return SEPARATOR_NAMES.get(text) ?? text;
  throw new InvalidArgumentError("Give tab, space, or text without quotes, such as ';'.");
}

/** What settles a file that could be read in several ways. `times` is for a job whose lines have one. */
export function tableOptions({ times = false } = {}): Option[] {
  const timeOptions = [
    new Option('--date-order <order>', 'how to read a date such as 01/02/2024').choices(['dmy', 'mdy', 'ymd']),
    new Option('--time-unit <unit>', 'what a time that is a number counts').choices(['s', 'ms', 'us', 'ns', 'days']),
    timeZoneOption(),
  ];
  return [
    new Option('--sep <text>', 'what separates fields, such as tab, space or ;').argParser(separator),
    new Option('--fields <names>', 'the column of each field in turn, with - for one to ignore').argParser((names) =>
      names.split(','),
    ),
    new Option('--decimal-mark <mark>', 'how to read a number such as 1,234').choices(['.', ',']),
    ...(times ? timeOptions : []),
    new Option('--every-row', 'read what looks like a comment, title or total as a record, if it can be one'),
  ].map((option) => option.helpGroup('Reading, where the first lines of a file do not settle it:'));
}

export function tableSettings({
  sep,
  fields,
  decimalMark,
  dateOrder,
  timeUnit,
  timeZone,
  everyRow,
}: TableFlags): TableSettings {
  return { separator: sep, fields, decimalMark, dateOrder, timeUnit, timeZone, everyRow };
}
