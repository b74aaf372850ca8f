// The patterns of Java's DateTimeFormatter, as Spark allows them.

import { bound, quote, type Sql, when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import { checkPatternLength } from '../limits.js';
import { microsOf, numberOr, offsetSeconds, withGroups } from '../translate/from-string.js';
import { concatenated } from '../translate/to-string.js';
import type { Zone } from '../translate/zone.js';

type Piece = { text: string } | { letters: string };

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const STRFTIME: Record<string, string> = {
  yy: '%y',
  yyyy: '%Y',
  M: '%-m',
  MM: '%m',
  MMM: '%b',
  MMMM: '%B',
  d: '%-d',
  dd: '%d',
  D: '%-j',
  DDD: '%j',
  E: '%a',
  EE: '%a',
  EEE: '%a',
  EEEE: '%A',
  H: '%-H',
  HH: '%H',
  h: '%-I',
  hh: '%I',
  m: '%-M',
  mm: '%M',
  s: '%-S',
  ss: '%S',
  a: '%p',
};

function piecesOf(pattern: string): Piece[] {
  checkPatternLength('A date pattern', pattern, 1000);
  return [...pattern.matchAll(/'((?:[^']|'')*)'|([a-zA-Z])\2*|./gs)].map(([match, inQuotes, letter]) => {
    if (match === "'") throw new SqlError(`The date pattern ${pattern} has a quote that is not closed.`);
    if (inQuotes !== undefined) return { text: inQuotes === '' ? "'" : inQuotes.replaceAll("''", "'") };
    return letter || '[]{}#'.includes(match) ? { letters: match } : { text: match };
  });
}

const refused = (letters: string, pattern: string) => unsupported(`${letters} in the date pattern ${pattern}`);
const isOffset = (letters: string): boolean => /^(?:Z{1,3}|X{1,3}|x{1,3})$/.test(letters);

function offsetText(seconds: string, letters: string): string {
  const hours = `${when(`${seconds} < 0`, "'-'", "'+'")} || printf('%02d', abs(${seconds}) // 3600)`;
  const minutes = `printf('${/XXX|xxx/.test(letters) ? ':' : ''}%02d', abs(${seconds}) // 60 % 60)`;
  const text = `${hours} || ${/^[Xx]$/.test(letters) ? when(`${seconds} % 3600 = 0`, "''", minutes) : minutes}`;
  return letters[0] === 'X' ? when(`${seconds} = 0`, "'Z'", text) : text;
}

export const formatted = (instant: Sql, pattern: string, zone: Zone): string =>
  bound(zone.toLocal(instant), (local) => formattedLocal(instant, local, pattern, zone));

function formattedLocal(instant: Sql, local: string, pattern: string, zone: Zone): string {
  const parts: string[] = [];
  let format = '';
  const flush = () => {
    // Java puts a sign before a year of five digits, which is what milliseconds taken for seconds come to.
    const signed = format.replace(/%./g, (code) => (code === '%Y' ? '+%Y' : code));
    const [usual, distant] = [format, signed].map((text) => `strftime(${local}, ${quote(text)})`);
    if (format) parts.push(signed === format ? usual : when(`${local} >= DATE '10000-01-01'`, distant, usual));
  };
  for (const piece of piecesOf(pattern)) {
    if ('text' in piece || Object.hasOwn(STRFTIME, piece.letters)) {
      format += 'text' in piece ? piece.text.replaceAll('%', '%%') : STRFTIME[piece.letters];
      continue;
    }
    const { letters } = piece;
    flush();
    format = '';
    if (letters === 'Q' || letters === 'y')
      parts.push(`CAST(${letters === 'Q' ? 'quarter' : 'year'}(${local}) AS VARCHAR)`);
    else if (/^S{1,9}$/.test(letters)) parts.push(`rpad(strftime(${local}, '%f'), ${letters.length}, '0')`);
    else if (isOffset(letters)) parts.push(bound(zone.offsetAt(instant), (seconds) => offsetText(seconds, letters)));
    else throw refused(letters, pattern);
  }
  flush();
  return parts.length > 0 ? concatenated(parts) : when(`${instant} IS NOT NULL`, "''");
}

function shapeOf(letters: string): string | undefined {
  if (/^[MdHhms]$/.test(letters)) return '0*\\d\\d?';
  if (/^(?:yy|MM|dd|HH|hh|mm|ss|yyyy)$/.test(letters)) return `\\d{${letters.length}}`;
  if (/^S{1,9}$/.test(letters)) return `\\d{1,${letters.length}}`;
  if (/^M{3,4}$/.test(letters)) return MONTHS.map((name) => (letters === 'MMM' ? name.slice(0, 3) : name)).join('|');
  if (letters === 'a') return '[ap]m';
  if (!isOffset(letters)) return undefined;
  const minutes = /XXX|xxx/.test(letters) ? ':\\d\\d' : /^[Xx]$/.test(letters) ? '(?:\\d\\d)?' : '\\d\\d';
  return `${letters[0] === 'X' ? 'Z|' : ''}[+-]\\d\\d${minutes}`;
}

/** The instant that a string spells, or null. Fields that the pattern lacks are those of 1970-01-01 00:00:00. */
export function parsedWith(s: Sql, pattern: string, zone: Zone): string {
  const fields: string[] = [];
  const pieces = piecesOf(pattern);
  const digits = pieces.map((piece) =>
    'letters' in piece && /^(?:[ydHhmsS]+|MM?)$/.test(piece.letters) ? piece.letters : '',
  );
  // Java has rules of its own for where a number of no fixed width ends when it touches another.
  const loose = digits.find((letters, i) => /^(?:.|S+)$/.test(letters) && (digits[i - 1] || digits[i + 1]));
  if (loose) throw unsupported(`${loose} right beside another number in the date pattern ${pattern}`);
  const shapes = pieces.map((piece) => {
    if ('text' in piece) return piece.text.replace(/[^\w\s\u0080-\uffff]/g, '\\$&');
    const shape = shapeOf(piece.letters);
    if (!shape || fields.some((letters) => letters[0] === piece.letters[0])) throw refused(piece.letters, pattern);
    fields.push(piece.letters);
    return `(${shape})`;
  });
  const has = (letter: string) => fields.some((letters) => letters[0] === letter);
  if (fields.length === 0 || has('a') !== has('h') || (has('h') && has('H')))
    throw unsupported(`Parsing with the date pattern ${pattern}`);

  return withGroups(s, `(?i)${shapes.join('')}`, fields.length, (groups) => {
    const text = (letter: string) => groups[fields.findIndex((letters) => letters[0] === letter)];
    const number = (letter: string, fallback: number) => (has(letter) ? numberOr(text(letter), 0) : String(fallback));
    const year = `${number('y', 1970)}${fields.includes('yy') ? ' + 2000' : ''}`;
    const names = MONTHS.map((name) => `'${name.slice(0, 3)}'`);
    const month = fields.some((letters) => letters.startsWith('MMM'))
      ? `list_position([${names}], lower(left(${text('M')}, 3)))`
      : number('M', 1);
    const hour = has('h')
      ? when(
          `${number('h', 0)} BETWEEN 1 AND 12`,
          `${number('h', 0)} % 12 + ${when(`lower(${text('a')}) = 'pm'`, '12', '0')}`,
        )
      : number('H', 0);
    const [minute, second] = [number('m', 0), number('s', 0)];
    const seconds = when(
      `${hour} < 24 AND ${minute} < 60 AND ${second} < 60`,
      `${hour} * 3600 + ${minute} * 60 + ${second}`,
    );
    const fraction = has('S') ? ` + to_microseconds(${microsOf(text('S'))})` : '';
    const local = `(try(make_date(${year}, ${month}, ${number('d', 1)})) + to_seconds(${seconds})${fraction})`;
    const offset = groups[fields.findIndex(isOffset)];
    return offset ? `${local} - to_seconds(${offsetSeconds(`upper(${offset})`)})` : zone.toInstant(local);
  });
}
