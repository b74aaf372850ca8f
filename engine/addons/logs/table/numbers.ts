import { Problem } from './problem.js';
import type { DecimalMark, Style } from './style.js';

/** No number or time is longer. It bounds the work of the patterns that read them. */
export const LONGEST_VALUE = 80;

/** Sign, whole part, fraction and exponent. Groups are of three digits or, as in India, of two before the last. */
const SPELLINGS = {
  '.': /^([-+]?)(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i,
  ',': /^([-+]?)(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?(?:e([-+]?\d{1,3}))?$/i,
};
const TWO_MEANINGS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const SETTLE = "Set decimalMark (--decimal-mark) to '.' or ','";

/** A number as it was written: `digits` times ten to the power of `exponent`. */
export interface Decimal {
  sign: string;
  digits: string;
  exponent: number;
}

/** Full-width forms, the typographic minus and every kind of space become those of ASCII. */
export function narrow(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text.replace(/[\uff01-\uff5e\u2212\s]/g, (wide) =>
    wide === '\u2212' ? '-' : wide.trim() === '' ? ' ' : wide.normalize('NFKC'),
  );
}

/** With no mark given, a text that has two meanings gets that of the decimal point. */
export function decimalOf(text: string, mark: DecimalMark | undefined): Decimal | undefined {
  if (text.length > LONGEST_VALUE) return undefined;
  const plain = narrow(text);
  const match = mark ? SPELLINGS[mark].exec(plain) : (SPELLINGS['.'].exec(plain) ?? SPELLINGS[','].exec(plain));
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = 0] = match;
  const digits = whole.replace(/\D/g, '') + fraction;
  return digits === '' ? undefined : { sign, digits, exponent: Number(exponent) - fraction.length };
}

export function numberOf({ sign, digits, exponent }: Decimal, shift = 0): number {
  return Number(`${sign}${digits}e${exponent + shift}`);
}

/** A spreadsheet shows a number of twelve digits or more as 1.45436E+12, and saves it so. */
export function lostDigits(decimal: Decimal): Problem | undefined {
  const rounded = decimal.exponent > 0 && decimal.digits.length <= 6 && numberOf(decimal) >= 1e11;
  return rounded ? new Problem('was rounded by a spreadsheet. Export the column with all its digits') : undefined;
}

function twoMeanings(text: string, guess?: number): Problem {
  const [fraction, thousands] = [narrow(text).replace(',', '.'), narrow(text).replace(/[.,]/, '')];
  const other = guess === Number(thousands) ? fraction : thousands;
  const meanings = guess === undefined ? `may be ${fraction} or` : `is read as ${guess}, but may be`;
  return new Problem(`${meanings} ${other}. ${SETTLE}`, true, guess);
}

const withMark = (mark: DecimalMark | undefined): string => (mark === ',' ? ' with a decimal comma' : '');

export function readNumber(text: string, { decimalMark: mark, suggestsComma }: Style): number | Problem {
  const decimal = decimalOf(text, mark);
  if (!decimal) return new Problem(`is not a number${withMark(mark)}`);
  const value = numberOf(decimal);
  if (Math.abs(value) >= 2 ** 53) return new Problem('is not a number within ±2^53');
  if (mark || !TWO_MEANINGS.test(narrow(text))) return value;
  // The decimal point is by far the more usual.
  return twoMeanings(text, suggestsComma && narrow(text).includes(',') ? undefined : value);
}

export function readWholeNumber(text: string, mark: DecimalMark | undefined): number | Problem {
  const decimal = decimalOf(text, mark);
  // As a fraction 1,234 could not be in this column. 1.234 could, if a program divided by a thousand.
  if (decimal && !mark && decimal.exponent < 0 && TWO_MEANINGS.test(narrow(text))) return twoMeanings(text);
  if (decimal && (decimal.exponent >= 0 || /^0*$/.test(decimal.digits.slice(decimal.exponent)))) {
    const value = numberOf(decimal);
    if (value >= 0 && Number.isSafeInteger(value)) return lostDigits(decimal) ?? Math.abs(value);
  }
  return new Problem(`is not a whole number from 0 to 2^53 - 1${withMark(mark)}`);
}
