// These run for every line. They keep to trim, Number, comparisons and anchored tests of one character
// class, which the stage compiler evaluates on the bytes of the line, and they capture only constants.
import type { Column } from './columns.js';
import type { Style } from './style.js';

function quickDigits(field: string): number | undefined {
  if (/^\d+$/.test(field)) return Number(field);
  const text = field.trim();
  return /^\d+$/.test(text) ? Number(text) : undefined;
}

function quickWholeNumber(field: string): number | undefined {
  const value = quickDigits(field);
  return value !== undefined && value < 2 ** 53 ? value : undefined;
}

function quickNumber(spelling: RegExp): (field: string) => number | undefined {
  return (field) => {
    const text = field.trim();
    return spelling.test(text) && Math.abs(Number(text)) < 2 ** 53 ? Number(text) : undefined;
  };
}

function quickTime(field: string): number | undefined {
  const value = quickDigits(field);
  if (value === undefined || value >= 1e13) return undefined;
  return value >= 1e10 ? value : value >= 1e9 ? value * 1000 : undefined;
}

/** Every day but 29 February. */
const ISO_DATE =
  /^[1-9]\d{3}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)$/;

function quickDate(field: string): string | undefined {
  const text = field.trim();
  return text.length === 10 && ISO_DATE.test(text) ? text : undefined;
}

function quickText(field: string): string | undefined {
  const text = field.trim();
  // biome-ignore lint/suspicious/noMisleadingCharacterClass: separate marks are what it looks for
  return /^[^\u0300-\u036f"\u1100-\u11ff\u3099-\u309a\ufffd]+$/.test(text) ? text : undefined;
}

/** Agrees with `readValue` on plain fields, and leaves the others undefined. */
type QuickReader = (field: string) => unknown;

function requiredReader({ kind, parse }: Column<unknown>, { decimalMark, timeUnit }: Style): QuickReader {
  if (kind === 'wholeNumber') return quickWholeNumber;
  if (kind === 'number') return quickNumber(decimalMark === '.' ? /^[-+.\deE]+$/ : /^[-+\d]+$/);
  if (kind === 'time') return timeUnit ? () => undefined : quickTime;
  if (kind === 'date') return quickDate;
  if (!parse) return quickText;
  return (field) => {
    const text = quickText(field);
    return text === undefined ? undefined : parse(text);
  };
}

export function quickReader(column: Column<unknown>, style: Style): QuickReader {
  const read = requiredReader(column, style);
  return column.optional ? (field) => (field === '' ? null : read(field)) : read;
}
