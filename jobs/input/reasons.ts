const LONGEST_EXCERPT = 40;

function excerpt(text: string): string {
  return text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}...` : text;
}

export function wrongFieldCount(expected: string, found: number): string {
  return `expected ${expected} separated by tabs or spaces, found ${found}`;
}

export function badField(name: string, field: string, expected: string): string {
  if (field === '') return `${name} is empty`;
  if (field.includes('\ufffd')) return `${name} is not UTF-8 text; save the file as UTF-8`;
  if (field.includes('"')) return `${name} ${excerpt(field)} holds quotes, which are not read`;
  return `${name} '${excerpt(field)}' is not ${expected}`;
}

export const badName = (name: string, field: string): string => badField(name, field, 'a name');

export const badNumber = (name: string, field: string): string => badField(name, field, 'a number within ±2^53');

export const badWholeNumber = (name: string, field: string): string =>
  badField(name, field, 'a whole number from 0 to 2^53 - 1');

export function wrongEncoding(line: string): string | undefined {
  return line.includes('\0')
    ? 'the line holds NUL bytes, so the file is UTF-16 or binary; save it as UTF-8 text'
    : undefined;
}

/** A cause in how the file was saved, which explains more than the complaint about one field that follows from it. */
export function underlyingCause(line: string): string | undefined {
  if (line.includes('\0')) return wrongEncoding(line);
  if (!line.includes('\t') && /[,;|]/.test(line)) {
    return `fields must be separated by tabs or spaces, not commas, semicolons or bars: '${excerpt(line)}'`;
  }
  return undefined;
}
