// The parser of plain lines. It is put together from closures that capture only constants, so that the stage compiler
// sees through all of it: a list of columns would be read anew for each line.
import type { Slot } from './forms.js';
import type { Layout } from './layout.js';
import { mayBeNonRecord } from './non-records.js';
import { quickReader } from './quick-values.js';
import type { Style } from './style.js';
import { isFigure } from './values.js';

type Fields = Record<string, unknown>;

/** Adds to the record, or checks something. False if the line is not plain. */
type Step = (fields: string[], record: Fields) => boolean;

export type QuickParser = (line: string) => Fields | undefined;

function fill({ key, index, column }: Slot, style: Style): Step {
  const read = quickReader(column, style);
  return (fields, record) => {
    const value = read(fields[index]);
    record[key] = value;
    return value !== undefined;
  };
}

const isEmpty =
  (index: number): Step =>
  (fields) =>
    fields[index] === '';

const startsAsRecord: Step = (fields) => !mayBeNonRecord(fields[0]);

/** Halving keeps the calls shallow, however many columns there are. */
function all(steps: Step[]): Step {
  if (steps.length === 1) return steps[0];
  const half = steps.length >> 1;
  const [first, second] = [all(steps.slice(0, half)), all(steps.slice(half))];
  return (fields, record) => first(fields, record) && second(fields, record);
}

function splitAtSpaces(line: string): string[] {
  if (line.includes('\t')) return line.split('\t');
  return line.includes(',') || line.includes(';') || line.includes('|') ? [] : line.trim().split(/ +/);
}

/** Gives the record that the tolerant parser would, or undefined to leave the line to that. */
export function quickParser({ separator, forms, width: usualWidth, style }: Layout): QuickParser {
  const form = forms.find(({ names }) => names.length === usualWidth) ?? forms[0];
  // Lines may end in a separator.
  const width = usualWidth === form.names.length + 1 ? usualWidth : form.names.length;
  const startsWithFigure = form.slots.some(({ index, column }) => index === 0 && isFigure(column) && !column.optional);
  const read = all([
    ...(startsWithFigure ? [] : [startsAsRecord]),
    ...(width > form.names.length ? [isEmpty(width - 1)] : []),
    ...form.slots.map((slot) => fill(slot, style)),
  ]);
  // The reader of a column refuses quotes, but they could hide a separator in a field that nothing reads.
  const hasUnread = form.slots.length < form.names.length;
  return (line) => {
    if (hasUnread && line.includes('"')) return undefined;
    const fields = separator === ' ' ? splitAtSpaces(line) : line.split(separator);
    const record = {};
    return fields.length === width && read(fields, record) ? record : undefined;
  };
}
