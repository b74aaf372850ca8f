// The lines of a table that are not records.

import { startsWithErrorValue } from '../error-values.js';

export const KEEP = 'Set everyRow (--every-row) if it is a record';

const TOTAL = /^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|合计|总计|小计|合計|總計|합계|итого) ?[:：]?$/i;

/** Nothing but separators and empty quotes, or a rule such as `---+---`. */
export function isBlank(line: string): boolean {
  return /^[\s,;|"]*$/.test(line) || (/^[-=+|:\s]*$/.test(line) && /---|===/.test(line));
}

export const isComment = (line: string): boolean => /^\s*(?:"?#|\/\/\s)/.test(line) && !startsWithErrorValue(line);

export const isDirective = (comment: string): boolean => /^#[a-z-]+: /i.test(comment.slice(0, 40));

/** Without a space after it, # may as well start a name, such as a hashtag. */
export const mayBeName = (comment: string): boolean => /^\s*"?#\S/.test(comment);

/**
 * For a comment that is no record: whether it has cells all the same, as a damaged row would. `fits` says that they are
 * as many as a record's. Between spaces any sentence has cells.
 */
export function hasCells(fields: string[], fits: boolean, betweenSpaces: boolean): boolean {
  const [first = ''] = fields;
  if (fields.length < 2) return false;
  if (betweenSpaces) return fits && mayBeName(first) && fields.some(hasDigit);
  const isOneWord = mayBeName(first) && !first.includes(' ');
  return isOneWord || (fits && fields.slice(1).some(hasDigit));
}

export const hasDigit = (text: string): boolean => /\d/.test(text);

/** A comment may be the header: `# time device up down`. */
export const uncommented = (line: string): string => line.replace(/^\s*(?:#|\/\/) *(?:fields: *)?/i, '');

/** The separator that a line such as `sep=;` gives Excel. */
export const declaredSeparator = (line: string): string | undefined => /^"?sep=([^"])"?[\s,;]*$/i.exec(line)?.[1];

const isTotalLabel = (text: string): boolean => text.length <= 16 && TOTAL.test(text);

export const isTotal = (fields: string[]): boolean => isTotalLabel(fields.find((field) => field !== '') ?? '');

/**
 * Whether a line that starts with this field needs a closer look. It runs for every line, and the stage compiler can do
 * all of it on bytes but TOTAL, so other tests come first.
 */
export function mayBeNonRecord(field: string): boolean {
  const text = field.trim();
  if (text === '' || text.startsWith('#') || text.startsWith('// ')) return true;
  if (!/^[GSTgst]/.test(text)) return /^[^ -~]/.test(text) && isTotalLabel(text);
  const lower = text.toLowerCase();
  return (lower.includes('total') || lower.startsWith('sum') || lower.startsWith('gesamt')) && isTotalLabel(text);
}
