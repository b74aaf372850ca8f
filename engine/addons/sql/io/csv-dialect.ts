// One line of CSV, as Spark cuts it. This runs in tasks too.
import { SqlError, unsupported } from '../errors.js';
import type { Options } from './options.js';

/** `quote` and `escape` are empty where there is none. */
export interface Dialect {
  separator: string;
  quote: string;
  escape: string;
}

export function dialectOf(options: Options): Dialect {
  const given = options.text('sep') ?? options.text('delimiter') ?? ',';
  const separator = given.replace(/\\([t\\])/g, (_, letter) => (letter === 't' ? '\t' : letter));
  if (!/^[^\r\n\0]+$/.test(separator))
    throw new SqlError('The option sep needs one or more characters, and no line break.');
  return { separator, quote: options.character('quote', '"'), escape: options.character('escape', '\\') };
}

/** Spark skips a line that has nothing but spaces and control characters. */
export const isBlank = (line: string): boolean => !/[!-\uffff]/.test(line);

/** Reads the field whose opening quote is at `start`, and gives it with the place where it ends. */
function quotedField(line: string, start: number, { separator, quote, escape: marker }: Dialect): [string, number] {
  const endsAt = (at: number): boolean => at >= line.length || line.startsWith(separator, at);
  if (start === line.length - 1) return [quote, line.length];
  let value = '';
  for (let at = start + 1; at < line.length; at++) {
    // Adding one character at a time would take many times the memory of a long field.
    const from = at;
    while (at < line.length - 1 && line[at] !== quote && line[at] !== marker) at++;
    value += line.slice(from, at);
    const [character, next] = [line[at], line[at + 1]];
    if (character === marker && (next === quote || next === marker)) {
      value += next;
      at++;
    } else if (character !== quote) value += character === marker && next === undefined ? '' : character;
    else {
      let last = at;
      while (line[last + 1] === quote) last++;
      let after = last + 1;
      while (!endsAt(after) && line[after] <= ' ') after++;
      if (endsAt(after)) return [value + line.slice(at, last), after];
      if (line[last + 1] === marker)
        throw unsupported(`A stray quote before ${marker} in CSV`, 'Set the option escape or quote.');
      // A quote that neither is escaped nor ends the field: it all stays as it is, up to the next separator.
      const found = line.indexOf(separator, after);
      const end = found < 0 ? line.length : found;
      return [quote + value + line.slice(at, end), end];
    }
  }
  return [value, line.length];
}

/** An empty field is null. */
export function splitLine(line: string, dialect: Dialect): (string | null)[] {
  const { separator, quote } = dialect;
  const fields: (string | null)[] = [];
  for (let at = 0; at <= line.length; at += separator.length) {
    if (line[at] === quote) {
      const [value, end] = quotedField(line, at, dialect);
      fields.push(value || null);
      at = end;
    } else {
      const found = line.indexOf(separator, at);
      const end = found < 0 ? line.length : found;
      fields.push(line.slice(at, end) || null);
      at = end;
    }
  }
  return fields;
}
