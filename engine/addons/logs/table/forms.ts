import { excerpt } from '../excerpt.js';
import type { Column, Columns } from './columns.js';
import { Problem } from './problem.js';
import { separatorName } from './split.js';
import type { Style } from './style.js';
import { isFigure, readValue } from './values.js';

/** A column that is read, and its place among the fields. */
export interface Slot {
  key: string;
  index: number;
  column: Column<unknown>;
}

/** One way in which the fields of a line are arranged. */
export interface Form {
  /** Of every field, read or not. */
  names: string[];
  slots: Slot[];
}

/** A line's fields, in the number that a form has. */
export interface Fit {
  form: Form;
  fields: string[];
}

export interface Parsed {
  record: Record<string, unknown>;
  /** About a value whose meaning was guessed. */
  doubt?: string;
}

export function formOf(columns: Columns): Form {
  const slots = Object.entries(columns).map(([key, column], index) => ({ key, index, column }));
  return { names: Object.keys(columns), slots: slots.filter(({ column }) => column.kind !== 'ignored') };
}

/** Text takes anything. With only one other column, a title such as `Scores 2024` has the shape of a record. */
export const isDistinctive = ({ slots }: Form): boolean =>
  slots.filter(({ column }) => column.kind !== 'text').length > 1;

export function samePlaces(a: Form, b: Form): boolean {
  return a.slots.every(({ key, index }) => b.slots.some((slot) => slot.key === key && slot.index === index));
}

/** Drops the empty fields that separators at the end, or else at the start, have added. */
function withoutMargins(fields: string[], width: number): string[] | undefined {
  let [start, end] = [0, fields.length];
  while (end > width && fields[end - 1] === '') end--;
  while (end - start > width && fields[start] === '') start++;
  return end - start === width ? fields.slice(start, end) : undefined;
}

/** Between spaces, a date or a time such as `31 Jan 2024 10:00` falls apart. */
function rejoined(fields: string[], form: Form): Fit[] {
  const extra = fields.length - form.names.length;
  if (extra <= 0 || !fields.some((field) => /^[a-z]{3}|:/i.test(field))) return [];
  return form.slots
    .filter(({ column }) => isFigure(column))
    .map(({ index }) => ({ index, text: fields.slice(index, index + extra + 1).join(' ') }))
    .filter(({ text }) => /[a-z:]/i.test(text))
    .map(({ index, text }) => ({ form, fields: fields.toSpliced(index, extra + 1, text) }));
}

function fitsOf(fields: string[], forms: Form[]): Fit[] {
  const fits = forms.map((form) => ({ form, fields: withoutMargins(fields, form.names.length) }));
  return fits.filter((fit): fit is Fit => fit.fields !== undefined);
}

/** Several tabs may align one field. That is plain only where no field of a record can be empty. */
function unaligned(fields: string[], forms: Form[]): Fit[] {
  const full = forms.filter(
    ({ names, slots }) => slots.filter(({ column }) => !column.optional).length === names.length,
  );
  return fitsOf(
    fields.filter((field) => field !== ''),
    full,
  );
}

function readFit({ form, fields }: Fit, style: Style): Parsed | Problem {
  const parsed: Parsed = { record: {} };
  let ambiguity: Problem | undefined;
  for (const { key, index, column } of form.slots) {
    const text = fields[index];
    const value = readValue(column, text, style);
    parsed.record[key] = value instanceof Problem ? value.guess : value;
    if (!(value instanceof Problem)) continue;
    const why = text === '' ? `${key} ${value.why}` : `${key} ${excerpt(text)} ${value.why}`;
    if (!value.ambiguous) return new Problem(why);
    if (value.guess === undefined) ambiguity ??= new Problem(why, true);
    else parsed.doubt ??= why;
  }
  return ambiguity ?? parsed;
}

/** Whether a line is a record, or would be one if an option said how to read it. */
export const isRecord = (outcome: Parsed | Problem): boolean => !(outcome instanceof Problem) || outcome.ambiguous;

/** The record of the first form that takes these fields. */
export function readFields(fields: string[], forms: Form[], separator: string, style: Style): Parsed | Problem {
  const outcomes = fitsOf(fields, forms).map((fit) => readFit(fit, style));
  if (outcomes.length > 0) return outcomes.find(isRecord) ?? outcomes[0];
  const mended = [
    ...(separator === ' ' ? forms.flatMap((form) => rejoined(fields, form)) : []),
    ...(separator === ' ' || separator === '\t' ? unaligned(fields, forms) : []),
  ];
  const outcome = mended.map((fit) => readFit(fit, style)).find(isRecord);
  if (outcome) return outcome;
  const [{ names }, ...others] = forms;
  const expected = `${names.length} fields (${names.map((name) => name.slice(0, 20)).join(', ')})${others.map((form) => ` or ${form.names.length}`).join('')}`;
  return new Problem(`expected ${expected} separated by ${separatorName(separator)}, found ${fields.length}`);
}
