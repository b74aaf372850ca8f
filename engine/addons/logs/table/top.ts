// What stands above the first record of a file: titles and a header.
import { startsWithErrorValue } from '../error-values.js';
import { excerpt } from '../excerpt.js';
import { type Form, isDistinctive, isRecord, readFields, samePlaces } from './forms.js';
import { completed, isHeader } from './header.js';
import { declaredSeparator, isBlank, isComment, uncommented } from './non-records.js';
import type { Schema } from './options.js';
import { Problem } from './problem.js';
import { splitFields } from './split.js';
import { readValue } from './values.js';

/** How far down a header is looked for, in lines that are not blank. */
const DEEPEST_HEADER = 30;
/** How far down a line in the shape of a record may still be a title. */
const DEEPEST_TITLE = 4;

const NO_VALUE = /^(?:n\/?a|nan|null|none|nil|undefined|inf(?:inity)?|[-?]+|#[a-z/\d]+[!?])$/i;

/** A line that is not blank. */
export interface Row {
  /** Counts from 1. */
  number: number;
  line: string;
  /** None if the line cannot be split. */
  fields: string[];
  isComment: boolean;
  followsBlank: boolean;
}

export interface Top {
  forms: Form[];
  header?: Row;
  titles: Row[];
  /** The rows that should be records. */
  body: Row[];
  /** What was guessed about the header. */
  doubt?: string;
  /** Why the header leaves no way to read the file. */
  fault?: string;
}

function rowsOf(lines: string[], separator: string, { everyRow }: Schema): Row[] {
  return lines.flatMap((line, index) => {
    if (isBlank(line) || declaredSeparator(line)) return [];
    const comment = isComment(line) && !everyRow;
    const text = comment ? uncommented(line) : line;
    const fields = splitFields(text, comment && !text.includes(separator) ? ' ' : separator);
    const followsBlank = index > 0 && isBlank(lines[index - 1]);
    return [
      { number: index + 1, line, fields: fields instanceof Problem ? [] : fields, isComment: comment, followsBlank },
    ];
  });
}

/** The commonest number of fields. Of several, that which comes last. */
export function usualWidth(rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const { fields } of rows) counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => a - b).at(-1)?.[0] ?? 0;
}

class TopReader {
  private readonly content: Row[];
  private readonly width: number;

  constructor(
    private readonly rows: Row[],
    private readonly separator: string,
    private readonly schema: Schema,
  ) {
    this.content = rows.filter((row) => !row.isComment);
    this.width = usualWidth(this.content);
  }

  read(): Top {
    return this.underFullHeader() ?? this.underOtherHeader() ?? this.withoutHeader();
  }

  private underFullHeader(): Top | undefined {
    const { naming, forms } = this.schema;
    for (const row of this.rows.slice(0, DEEPEST_HEADER)) {
      const named = naming(row.fields);
      // A sentence in a title may name the columns too, but in another number of words than the rows have fields.
      if (isHeader(named, row.isComment || this.separator === ' ', this.width)) {
        const place = named.form.slots.find(({ key }) => key === named.contested)?.index;
        const doubt =
          place === undefined
            ? undefined
            : `${named.contested} is read from the column ${excerpt(row.fields[place])}. Set fields (--fields) to choose another`;
        return { ...this.under(row, named.form), doubt: this.schema.fixed ? undefined : doubt };
      }
      if (!row.isComment && this.reads(row, forms) && !this.mayBeTitle(row)) break;
    }
    return undefined;
  }

  /** A header with names that are not known is a row of words where the rows below it have figures. */
  private underOtherHeader(): Top | undefined {
    const { naming, forms, fixed } = this.schema;
    const firstRecord = this.firstRecord();
    const candidates = this.content
      .slice(0, firstRecord < 0 ? DEEPEST_HEADER : firstRecord)
      .filter((row) => row.fields.length === this.width && this.isWords(row))
      .map((row) => ({ row, named: naming(row.fields) }))
      .sort((a, b) => a.named.missing.length - b.named.missing.length);
    if (candidates.length === 0) return undefined;
    const [{ row, named }] = candidates;
    const usual = forms.find(({ names }) => names.length === named.form.names.length) ?? forms[0];
    // One word in place of one number is as likely a damaged record.
    const worded = usual.slots.filter(({ column, index }) => column.kind !== 'text' && row.fields[index]);
    if (named.form.slots.length === 0 && worded.length < 2) return undefined;

    const form = [fixed ? undefined : completed(named, usual), usual].find(
      (candidate) =>
        candidate && this.content.some((other) => other.number > row.number && this.reads(other, [candidate])),
    );
    if (!form) {
      if (named.form.slots.length === 0 || fixed || this.content.at(-1) === row) return undefined;
      const fault = `the header ${excerpt(row.line)} has no column named ${named.missing.join(' or ')}. Rename one, or set fields (--fields) to the column of each field`;
      return { ...this.under(row, usual), fault };
    }
    const places = form.slots.map(({ key, index }) => `${key} from ${excerpt(row.fields[index] ?? '')}`);
    const unnamed = named.form.slots.length === 0 ? `left out as a header: ${excerpt(row.line)}` : undefined;
    return { ...this.under(row, form), doubt: fixed ? unnamed : `taken as a header, reading ${places.join(', ')}` };
  }

  /** Only a gap tells a title from a damaged record. */
  private withoutHeader(): Top {
    const { forms } = this.schema;
    const firstRecord = this.firstRecord();
    const gaps = [...this.content.keys()].filter((index) => index > 0 && this.content[index].followsBlank);
    const gap =
      gaps.length === 1 && this.standsApart(gaps[0]) ? gaps[0] : (gaps.findLast((index) => index <= firstRecord) ?? 0);
    const titles = this.content.slice(0, gap).filter((row) => !this.startsAsRecord(row));
    return { forms, titles, body: this.content.filter((row) => !titles.includes(row)) };
  }

  /** Whether the lines above a gap have names of their own, while those below it share theirs. */
  private standsApart(gap: number): boolean {
    const [{ index }] = this.schema.forms[0].slots;
    const below = this.content.slice(gap).map(({ fields }) => fields[index]);
    return 2 * new Set(below).size <= below.length && this.content.slice(0, gap).every((row) => this.mayBeTitle(row));
  }

  /** Even if it has the shape of a record, as `Scores 2024` and `Rows,40` may. */
  private mayBeTitle(row: Row): boolean {
    const { forms, everyRow } = this.schema;
    return (
      !everyRow && !isDistinctive(forms[0]) && this.content.indexOf(row) < DEEPEST_TITLE && !this.startsAsRecord(row)
    );
  }

  private under(header: Row, form: Form): Top {
    const { forms, fixed } = this.schema;
    const isUsual = forms.some((usual) => usual.names.length === form.names.length && samePlaces(usual, form));
    return {
      forms: fixed || isUsual ? forms : [form],
      header,
      titles: this.content.filter((row) => row.number < header.number && !this.startsAsRecord(row)),
      body: this.content.filter((row) => row.number > header.number),
    };
  }

  /** Its index, or -1 if there is none near the top. */
  private firstRecord(): number {
    return this.content.slice(0, DEEPEST_HEADER).findIndex((row) => this.reads(row, this.schema.forms));
  }

  private reads({ fields }: Row, forms: Form[]): boolean {
    return isRecord(readFields(fields, forms, this.separator, this.schema.style));
  }

  /** Whether no field starts as a figure does, stands for a missing one, or comes again further down. */
  private isWords(row: Row): boolean {
    const below = this.content.filter(({ number, line }) => number > row.number && line !== row.line);
    const recurs = (field: string, index: number) =>
      field !== '' && below.some(({ fields }) => fields[index] === field);
    return !row.fields.some(
      (field, index) =>
        /^[-+]?\d/.test(field) || NO_VALUE.test(field) || startsWithErrorValue(field) || recurs(field, index),
    );
  }

  /** With a figure, or with a name that a record has too. */
  private startsAsRecord({ fields }: Row): boolean {
    const [{ index, column }] = this.schema.forms[0].slots;
    const first = fields[index] ?? '';
    if (fields.some(startsWithErrorValue)) return true;
    if (column.kind !== 'text')
      return first !== '' && !(readValue(column, first, this.schema.style) instanceof Problem);
    return this.content.some(
      (row) => row.fields !== fields && row.fields[index] === first && this.reads(row, this.schema.forms),
    );
  }
}

export function topOf(lines: string[], separator: string, schema: Schema): Top {
  return new TopReader(rowsOf(lines, separator, schema), separator, schema).read();
}
