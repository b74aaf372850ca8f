import { KindlingError, type TextFileOptions } from 'kindling-rdd';
import type { Columns } from './columns.js';
import { type Form, formOf } from './forms.js';
import { type Namer, namerOf } from './header.js';
import { DATE_ORDERS, DECIMAL_MARKS, offsetsIn, type Style, TIME_UNITS } from './style.js';

/** What is otherwise found out from each file. */
export interface TableSettings {
  /** A space stands for any run of spaces. */
  separator?: string;
  /** The column of each field in turn, whatever a header says. Any other name, such as '-', ignores its field. */
  fields?: readonly string[];
  decimalMark?: '.' | ',';
  /** For dates such as 01/02/2024. */
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** Of times that are numbers. `days` are a spreadsheet's, and the others count from 1970. */
  timeUnit?: 's' | 'ms' | 'us' | 'ns' | 'days';
  /** Of times that have no offset, such as 'Asia/Shanghai'. The default is UTC. */
  timeZone?: string;
  /** Reads a line that has the shape of a record as one, even if it looks like a comment, a title or a total. */
  everyRow?: boolean;
}

export interface TableOptions<C extends Columns = Columns> extends TextFileOptions, TableSettings {
  /** The fields of a line, in the order that they have where no header says otherwise. */
  columns: C;
  /** Other lists of fields that a line may have, each of another length. They read the same keys as `columns`. */
  alternatives?: readonly Columns[];
}

/** The options, checked and in the shape in which they are used. */
export interface Schema {
  columns: Columns;
  forms: Form[];
  /** Whether `forms` hold whatever a header says. */
  fixed: boolean;
  naming: Namer;
  separator: string | undefined;
  style: Style;
  everyRow: boolean;
}

function oneOf<T>(option: string, value: T | undefined, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value)) return value;
  throw new KindlingError(`${option} must be one of '${choices.join("', '")}', but is '${value}'.`);
}

function checkedForm(columns: Columns | undefined): Form {
  const wrong = Object.entries(columns ?? {}).find(([, column]) => !Array.isArray(column?.names));
  const form = columns && !wrong ? formOf(columns) : undefined;
  if (!form?.slots.length) {
    const fault = wrong ? `${wrong[0]} is not a column` : 'there is no column to read';
    throw new KindlingError(`readTable needs columns such as { name: column.text() }, but ${fault}.`);
  }
  // An object lists its integer keys first, whatever the order in which they were written.
  const unfit = form.names.find((key) => /^\d+$/.test(key) || key === '__proto__');
  if (unfit) throw new KindlingError(`A column cannot have the key ${unfit}. Give it another, and this one in names.`);
  return form;
}

function formsOf({ columns, alternatives = [], fields }: TableOptions): Form[] {
  const forms = [columns, ...alternatives].map(checkedForm);
  const [keys, ...others] = forms.map(({ slots }) =>
    slots
      .map(({ key }) => key)
      .sort()
      .join(', '),
  );
  if (others.some((other) => other !== keys)) throw new KindlingError(`Each alternative must read just ${keys}.`);
  if (!fields) return forms;
  const { form, missing } = namerOf(columns)([...fields]);
  if (missing.length === 0) return [{ ...form, names: [...fields] }];
  throw new KindlingError(`fields (--fields) must name each of ${keys}, but lacks ${missing.join(', ')}.`);
}

function clockOf(timeZone: string): Style['offsetAt'] {
  try {
    return offsetsIn(timeZone);
  } catch (cause) {
    throw new KindlingError(`timeZone must be a name such as UTC or Asia/Shanghai, but is '${timeZone}'.`, { cause });
  }
}

export function schemaOf(options: TableOptions): Schema {
  const forms = formsOf(options ?? {});
  const { separator, timeZone = 'UTC', everyRow = false } = options;
  if (separator !== undefined && !/^(?: |[^"\r\n ][^"\r\n]*)$/.test(separator)) {
    throw new KindlingError(
      `separator (--sep) must be a space, or text that starts with none and has no quote or line end.`,
    );
  }
  const style = {
    decimalMark: oneOf('decimalMark', options.decimalMark, DECIMAL_MARKS),
    dateOrder: oneOf('dateOrder', options.dateOrder, DATE_ORDERS),
    timeUnit: oneOf('timeUnit', options.timeUnit, TIME_UNITS),
    offsetAt: clockOf(timeZone),
  };
  const { columns, fields } = options;
  return { columns, forms, fixed: fields !== undefined, naming: namerOf(columns), separator, style, everyRow };
}
