// This module is also built as a script of its own, so neither it nor what it imports may load the engine.
import { excerpt } from '../excerpt.js';
import { isDistinctive, isRecord, type Parsed, readFields, samePlaces } from './forms.js';
import { isHeader, namerOf } from './header.js';
import type { Layout } from './layout.js';
import {
  declaredSeparator,
  hasCells,
  hasDigit,
  isBlank,
  isComment,
  isDirective,
  isTotal,
  KEEP,
  mayBeName,
  uncommented,
} from './non-records.js';
import type { Schema } from './options.js';
import { Problem } from './problem.js';
import { splitFields } from './split.js';

/** What a line turned out to be. A line that holds nothing has none of these. */
export interface Verdict {
  record?: Record<string, unknown>;
  /** What was guessed, or left out. */
  note?: string;
  /** Why the line is malformed. */
  reason?: string;
  /** Why the lines after this one would be misread. */
  fault?: string;
}

export type Rules = Pick<Schema, 'columns' | 'fixed' | 'everyRow'>;

/** Reads any line, in time that is linear in its length. */
export function tolerantParser(layout: Layout, { columns, fixed, everyRow }: Rules): (line: string) => Verdict {
  const { separator, forms, width, style } = layout;
  const naming = namerOf(columns);
  const takesSpaces = separator === '\t' && isDistinctive(forms[0]);

  function parse(line: string): [string[], Parsed | Problem] {
    const between = takesSpaces && !line.includes('\t') ? ' ' : separator;
    const fields = splitFields(line, between);
    return fields instanceof Problem ? [[], fields] : [fields, readFields(fields, forms, between, style)];
  }

  /** Where files were joined, the header comes again. */
  function asHeader(fields: string[], commented: boolean): Verdict | undefined {
    const named = naming(fields);
    if (!isHeader(named, commented || separator === ' ', width)) return undefined;
    const rival = forms.filter(({ names }) => names.length === named.form.names.length);
    if (fixed || rival.length === 0 || rival.some((form) => samePlaces(form, named.form))) return {};
    return {
      fault: 'This header orders the columns otherwise than the lines above it. Give each part as a file of its own.',
    };
  }

  /** Only prose goes without a word. What is as likely a row as a comment also counts as malformed. */
  function asComment(line: string, fields: string[], outcome: Parsed | Problem): Verdict {
    const note = `left out as a comment: ${excerpt(line)}`;
    const header = asHeader(parse(uncommented(line))[0], true);
    if (header) return header;
    if (!(outcome instanceof Problem) || outcome.ambiguous) {
      return {
        note: `${note}. ${KEEP}`,
        reason: mayBeName(line) && !isDirective(line) ? 'may be a record or a comment' : undefined,
      };
    }
    if (isDirective(line)) return {};
    const fits = forms.some(({ names }) => names.length === fields.length);
    const betweenSpaces = (separator === ' ' || takesSpaces) && !line.includes('\t');
    const cannotSplit = fields.length === 0 && mayBeName(line) && !betweenSpaces && line.includes(separator);
    if (!cannotSplit && !hasCells(fields, fits, betweenSpaces)) return {};
    return mayBeName(line) && hasDigit(line) ? { reason: outcome.why } : { note };
  }

  return (line) => {
    if (isBlank(line) || declaredSeparator(line)) return {};
    const [fields, outcome] = parse(line);
    const isKept = everyRow && isRecord(outcome);
    const isQuotedCell = isRecord(outcome) && line.trimStart().startsWith('"');
    if (isComment(line) && !isKept && !isQuotedCell) return asComment(line, fields, outcome);
    if (isTotal(fields) && !isKept) {
      return { note: `left out as a row of totals: ${excerpt(line)}${isRecord(outcome) ? `. ${KEEP}` : ''}` };
    }
    if (!(outcome instanceof Problem)) return { record: outcome.record, note: outcome.doubt };
    return asHeader(fields, false) ?? { reason: outcome.why };
  };
}
