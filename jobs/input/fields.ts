// These run for every line. They keep to split, trim, includes, Number and anchored tests of one character class,
// which the engine's stage compiler evaluates on the bytes of the line.

/**
 * Splits at tabs, which can mark an empty field, or else at runs of spaces. A line with no tab that holds a comma or a
 * semicolon is left whole: those may be its real separators.
 */
export function splitFields(line: string): string[] {
  const fields = line.split('\t');
  if (fields.length > 1 || line.includes(',') || line.includes(';')) return fields;
  return line.trim().split(/ +/);
}

/** Digits only, and few enough to be exact. `Number` alone would also take '', '0x1f' and '1e3'. */
export function isWholeNumber(field: string): boolean {
  return /^\d+$/.test(field) && Number.isSafeInteger(Number(field));
}

/** A decimal number, with a sign, fraction or exponent if it likes, whose whole part is exact. */
export function isNumber(field: string): boolean {
  return /^[-+.\deE]+$/.test(field) && Math.abs(Number(field)) < 2 ** 53;
}

/** Quotes would make two names of one, and U+FFFD, which stands for any undecodable byte, one name of two. */
export function isName(field: string): boolean {
  return /^[^"\ufffd]+$/.test(field);
}
