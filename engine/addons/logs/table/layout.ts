// Decides how a file is read, from its first lines.
import { KindlingError } from 'kindling-rdd';
import { excerpt } from '../excerpt.js';
import { type Form, isRecord, readFields } from './forms.js';
import { declaredSeparator, KEEP, mayBeName } from './non-records.js';
import type { Schema } from './options.js';
import { Problem } from './problem.js';
import { joinQuoted } from './quoted-lines.js';
import { hasOddQuotes, SEPARATORS, separatorName, splitFields } from './split.js';
import { DATE_ORDERS, DECIMAL_MARKS, type Style } from './style.js';
import { type Row, type Top, topOf, usualWidth } from './top.js';
import { isFigure, readValue } from './values.js';

/** Enough lines to choose a separator by. */
const SAMPLE = 60;
/** Enough lines to find how figures are spelled. */
const EVIDENCE = 1000;

export interface Layout {
  separator: string;
  forms: Form[];
  /** The number of fields that most lines have. */
  width: number;
  style: Style;
  /** Whether fields have line breaks. */
  multiline: boolean;
}

/** Something that was guessed or left out, and is worth a look. */
export interface Note {
  file: string;
  line: number;
  message: string;
}

export interface Survey {
  layout: Layout;
  header: string[] | undefined;
  /** The lines at the top that are no records, each with what to say of it. */
  nonRecords: Map<string, string | undefined>;
  notes: Note[];
}

interface Trial {
  separator: string;
  top: Top;
  records: Row[];
  score: number;
}

function trialOf(lines: string[], separator: string, schema: Schema): Trial {
  const top = topOf(lines, separator, schema);
  // Above lines with tabs, one without is more likely a title than a record.
  const firstWithTab = separator === ' ' ? top.body.findIndex(({ line }) => line.includes('\t')) : 0;
  const records = top.body
    .slice(firstWithTab > 0 && firstWithTab < 3 ? firstWithTab : 0)
    .filter(({ fields }) => isRecord(readFields(fields, top.forms, separator, schema.style)));
  const rarer = SEPARATORS.slice(0, SEPARATORS.indexOf(separator)).filter(
    (other) => separator !== ' ' || other !== '\t',
  );
  // A line that holds a rarer separator too says less for this one.
  const plain = records.filter(({ line }) => !rarer.some((other) => line.includes(other)));
  // If nothing can be read, the separator that splits the lines gives the most useful reasons.
  const split = top.body.filter(({ fields }) => fields.length > 1);
  const fits = (fields: string[]) => top.forms.some(({ names }) => names.length === fields.length);
  const fitting = split.filter(({ fields }) => fits(fields));
  // Every row may start as a comment does, as in a list of hashtags.
  const marked = lines.filter(mayBeName).map((line) => splitFields(line, separator));
  const markedFitting = marked.filter((fields) => !(fields instanceof Problem) && fits(fields));
  const hints = split.length + fitting.length + markedFitting.length;
  const score = 3 * records.length + plain.length + (top.header ? 2 : 0) + hints / 1000;
  // Spaces also read every line that tabs do, and must read a good deal more to win.
  return { separator, top, records, score: separator === ' ' ? 0.9 * score : score };
}

/** The separator that reads the most lines, and a note if another would read them otherwise. */
function chooseSeparator(lines: string[], schema: Schema, file: string): [string, Note?] {
  const given = schema.separator ?? declaredSeparator(lines[0] ?? '');
  if (given) return [given];
  const sample = lines.filter((line, index) => index < SAMPLE || !/^\s*(?:#|$)/.test(line)).slice(0, 2 * SAMPLE);
  const present = SEPARATORS.filter(
    (separator) => separator === '\t' || sample.some((line) => line.includes(separator)),
  );
  if (present.length === 1) return [present[0]];
  const [best, next] = present.map((separator) => trialOf(sample, separator, schema)).sort((a, b) => b.score - a.score);
  // `team 1,500` may be a team and 1500, or team 1 and 500.
  const isClose = [best, next].every(({ separator }) => ', '.includes(separator)) && !best.top.header;
  const both = best.records.filter(({ number }) => next.records.some((row) => row.number === number));
  if (!isClose || 2 * both.length <= best.records.length) return [best.separator];
  const [{ line }] = both;
  const message = `${excerpt(line)} is split at ${separatorName(best.separator)}, but could be at ${separatorName(next.separator)}. Set separator (--sep) to ',' or ' '`;
  return [best.separator, { file, line: lines.indexOf(line) + 1, message }];
}

/** The figures that are more than digits, each as a test of whether a style reads it. */
function spelledFigures({ body, forms }: Top): ((style: Style) => boolean)[] {
  return body.flatMap(({ fields }) => {
    const form = forms.find(({ names }) => names.length === fields.length) ?? forms[0];
    return form.slots
      .filter(({ column, index }) => isFigure(column) && !/^\d*$|^\d{4}-\d\d-\d\d$/.test(fields[index] ?? ''))
      .map(
        ({ column, index }) =>
          (style: Style) =>
            !(readValue(column, fields[index], style) instanceof Problem),
      );
  });
}

/** Values that have only one meaning, such as 1,5 or 31/01/2024, settle those that have two. */
function chooseStyle(top: Top, given: Style): Style {
  const certain = spelledFigures(top).filter((reads) => reads(given));
  const elect = <T>(choices: readonly T[], styled: (choice: T) => Style): T | undefined => {
    const votes = choices.map(styled).map((style) => certain.filter((reads) => reads(style)).length);
    const winners = choices.filter((_, i) => votes[i] === Math.max(...votes));
    return winners.length === 1 ? winners[0] : undefined;
  };
  return {
    ...given,
    decimalMark: given.decimalMark ?? elect(DECIMAL_MARKS, (decimalMark) => ({ ...given, decimalMark })),
    dateOrder: given.dateOrder ?? elect(DATE_ORDERS, (dateOrder) => ({ ...given, dateOrder })),
  };
}

/** An ambiguous line here and there is skipped like any other. If they are common, a result without them misleads. */
function settleAmbiguity({ body, forms }: Top, { separator, style }: Layout, file: string): Note | undefined {
  const ambiguous: Note[] = [];
  let guessed: Note | undefined;
  for (const { fields, line, number } of body) {
    if (!/[-./,]/.test(line)) continue;
    const outcome = readFields(fields, forms, separator, style);
    if (!(outcome instanceof Problem))
      guessed ??= outcome.doubt ? { file, line: number, message: outcome.doubt } : undefined;
    else if (outcome.ambiguous) ambiguous.push({ file, line: number, message: outcome.why });
  }
  if (10 * ambiguous.length > body.length)
    throw new KindlingError(`${file}:${ambiguous[0].line}: ${ambiguous[0].message}.`);
  if (guessed && ambiguous.length === 0) style.decimalMark = '.';
  return ambiguous.length === 0 ? guessed : undefined;
}

/** Each record on the line where it starts, so that lines keep their numbers. */
function unfolded(lines: string[], separator: string): string[] {
  if (!lines.some(hasOddQuotes)) return lines;
  const records = lines.map(() => '');
  let read = 0;
  function* counted(): Generator<string> {
    while (read < lines.length) yield lines[read++];
  }
  for (const [text, index = read - 1] of joinQuoted(counted(), separator, () => read - 1)) records[index] = text;
  return records;
}

export function survey(file: string, head: string[], schema: Schema): Survey {
  const [separator, separatorNote] = chooseSeparator(head, schema, file);
  const lines = unfolded(head, separator);
  const start = topOf(lines.slice(0, 2 * SAMPLE), separator, schema);
  // More lines are more evidence, which plain figures do not need.
  const isPlain = start.body.length >= SAMPLE && spelledFigures(start).length === 0;
  const top = isPlain ? start : topOf(lines.slice(0, EVIDENCE), separator, schema);
  if (top.fault) throw new KindlingError(`${file}:${top.header?.number}: ${top.fault}.`);
  const layout = {
    separator,
    forms: top.forms,
    width: usualWidth(top.body),
    style: chooseStyle(top, { ...schema.style, suggestsComma: separator === ';' }),
    multiline: lines.some((line) => line.includes('\n')),
  };
  const notes = [separatorNote, settleAmbiguity(top, layout, file)].filter((note) => note !== undefined);
  const hint = (fields: string[]) =>
    isRecord(readFields(fields, top.forms, separator, layout.style)) ? `. ${KEEP}` : '';
  const nonRecords: Survey['nonRecords'] = new Map(
    top.titles.map(({ line, fields }) => [line, `left out as a title: ${excerpt(line)}${hint(fields)}`]),
  );
  if (top.header) nonRecords.set(top.header.line, top.doubt);
  return { layout, header: top.header?.fields, nonRecords, notes };
}
