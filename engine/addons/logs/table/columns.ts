/** What a field of a table holds. The functions of `column` make one. */
export interface Column<T> {
  /** What a header may call it besides its key, the likeliest first. */
  readonly names: readonly string[];
  /** Never set. It carries the type of the values. */
  readonly valueType?: [T];
  /** @internal */
  readonly kind: 'text' | 'wholeNumber' | 'number' | 'time' | 'date' | 'custom' | 'ignored';
  /** @internal */
  readonly optional?: boolean;
  /** @internal */
  readonly unit?: 's' | 'ms';
  /** @internal */
  readonly expected?: string;
  /** @internal */
  readonly parse?: (text: string) => unknown;
}

export type Columns = Record<string, Column<unknown>>;

/** The record that is read with these columns. */
export type RecordOf<C extends Columns> = {
  -readonly [K in keyof C as C[K] extends Column<never> ? never : K]: C[K] extends Column<infer T> ? T : never;
};

export interface ColumnOptions {
  /** What a header may call the column besides its key. Case, spaces and punctuation do not matter. */
  names?: readonly string[];
}

/** The kinds of column. None takes an empty field, unless it is made `optional`. */
export const column = {
  text: ({ names = [] }: ColumnOptions = {}): Column<string> => ({ kind: 'text', names }),

  /** A count or a size: from 0 to 2^53 - 1. */
  wholeNumber: ({ names = [] }: ColumnOptions = {}): Column<number> => ({ kind: 'wholeNumber', names }),

  /** Any number within ±2^53. */
  number: ({ names = [] }: ColumnOptions = {}): Column<number> => ({ kind: 'number', names }),

  /** Milliseconds since 1970. A number shows its unit by its size; `unit` is for those of fewer than ten digits. */
  time: ({ names = [], unit }: ColumnOptions & { unit?: 's' | 'ms' } = {}): Column<number> => ({
    kind: 'time',
    names,
    unit,
  }),

  /** A day, as '2024-01-31'. */
  date: ({ names = [] }: ColumnOptions = {}): Column<string> => ({ kind: 'date', names }),

  /** Your own kind. `parse` gives undefined for text that is not what is `expected`, such as 'an IP address'. */
  custom: <T>(
    expected: string,
    parse: (text: string) => T | undefined,
    { names = [] }: ColumnOptions = {},
  ): Column<T> => ({ kind: 'custom', names, expected, parse }),

  /** Gives null for an empty field. */
  optional: <T>(required: Column<T>): Column<T | null> => ({ ...required, optional: true }),

  /** A field that files have and records do not. A file with a header may lack it. */
  ignored: ({ names = [] }: ColumnOptions = {}): Column<never> => ({ kind: 'ignored', names }),
};
