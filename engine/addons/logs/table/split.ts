import { Problem } from './problem.js';

const UNCLOSED = 'a quote is not closed: the line is cut off, or a field has a line break';
const UNOPENED = 'a quote is closed but not opened: a field may have a line break';

/** Each field takes far more memory than its separator. A spreadsheet has at most 16,384. */
const MOST_FIELDS = 100_000;

const NAMES = new Map([
  ['\t', 'tabs'],
  [';', 'semicolons'],
  ['|', 'bars'],
  [',', 'commas'],
  [' ', 'tabs or spaces'],
]);

/** Those that are looked for. The earlier one is, the less likely it is to be in a line for another reason. */
export const SEPARATORS = [...NAMES.keys()];

export const separatorName = (separator: string): string => NAMES.get(separator) ?? `'${separator}'`;

export function hasOddQuotes(text: string): boolean {
  let isOdd = false;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) isOdd = !isOdd;
  return isOdd;
}

export const endsInQuotes = (fields: string[] | Problem): boolean =>
  fields instanceof Problem && fields.why === UNCLOSED;

/** One pass from left to right. Inside quotes, `escaping` takes the meaning from a quote that follows it. */
function splitQuoted(line: string, separator: string, escaping: string): string[] | Problem {
  const fields: string[] = [];
  const isPadding = (character: string): boolean => character === ' ' || (character === '\t' && separator !== '\t');
  for (let at = 0; at <= line.length && fields.length <= MOST_FIELDS; at += separator.length) {
    while (isPadding(line.charAt(at))) at++;
    // Spreadsheets are given ="007" to keep the zeros.
    if (line.startsWith('="', at)) at++;
    let field = '';
    if (line.charAt(at) === '"') {
      const start = ++at;
      for (; ; at++) {
        if (at >= line.length) return new Problem(UNCLOSED);
        const next = line.charAt(at + 1);
        if (line.charAt(at) === escaping && (next === '"' || next === escaping)) at++;
        else if (line.charAt(at) === '"') break;
      }
      field = line.slice(start, at);
      field = escaping === '"' ? field.replaceAll('""', '"') : field.replace(/\\(["\\])/g, '$1');
      at++;
      while (separator !== ' ' && isPadding(line.charAt(at))) at++;
      if (at < line.length && !line.startsWith(separator, at))
        return new Problem('a field goes on after its closing quote');
    } else {
      const end = line.indexOf(separator, at);
      field = line.slice(at, end < 0 ? line.length : end);
      at += field.length;
      if (field.trim().endsWith('"') && hasOddQuotes(field)) return new Problem(UNOPENED);
    }
    fields.push(field.trim());
  }
  return fields;
}

function splitAt(line: string, separator: string): string[] | Problem {
  if (!line.includes('"'))
    return line.split(separator === ' ' ? / +/ : separator, MOST_FIELDS + 1).map((field) => field.trim());
  // Spreadsheets double a quote inside quotes, and Spark puts a backslash before it.
  const fields = splitQuoted(line, separator, '"');
  if (!(fields instanceof Problem) || !line.includes('\\"')) return fields;
  const escaped = splitQuoted(line, separator, '\\');
  return escaped instanceof Problem ? fields : escaped;
}

/** The fields of a line, without padding and quotes. A space stands for any run of them, or for tabs if there are any. */
export function splitFields(line: string, separator: string): string[] | Problem {
  const fields = splitAtAny(line, separator);
  const isTooWide = !(fields instanceof Problem) && fields.length > MOST_FIELDS;
  return isTooWide ? new Problem(`the line has more than ${MOST_FIELDS} fields, which is the limit`) : fields;
}

function splitAtAny(line: string, separator: string): string[] | Problem {
  if (separator !== ' ') return splitAt(line, separator);
  if (line.includes('\t')) return splitAt(line, '\t');
  const fields = splitAt(line.trim(), ' ');
  const isMixed = !line.includes('"') && !(fields instanceof Problem) && fields.some((field) => /[,;|]$/.test(field));
  return isMixed ? new Problem('expected fields separated by spaces, found commas, semicolons or bars') : fields;
}
