import type { SparkContext, TextFileOptions } from 'kindling-rdd';
import {
  type Columns,
  type Reading,
  type RecordOf,
  readTable,
  type Skipped,
  type Table,
  type TableOptions,
  type TableSettings,
} from 'kindling-rdd/logs';

export type Notes = ReturnType<Table<unknown>['notes']>;

/** The fields of a job's lines. */
export type Fields<C extends Columns> = Pick<TableOptions<C>, 'columns' | 'alternatives'>;

/** A job's files. It remembers how they were read, so that the command can report what was skipped or guessed. */
export class Input {
  private reading: (Reading<unknown> & { notes?(): Notes }) | undefined;

  constructor(
    readonly sc: SparkContext,
    readonly paths: string[],
    /** These two are what the command line says of how to read the files. */
    readonly text: TextFileOptions,
    readonly settings: TableSettings,
  ) {}

  /** Reads the files with a reader of `kindling-rdd/logs`. */
  async read<Options extends TextFileOptions, R extends Reading<unknown>>(
    reader: (sc: SparkContext, paths: string[], options?: Options) => Promise<R>,
    options: NoInfer<Options>,
  ): Promise<R> {
    const reading = await reader(this.sc, this.paths, { ...this.text, ...options });
    this.reading = reading;
    return reading;
  }

  table<C extends Columns>(fields: Fields<C>): Promise<Table<RecordOf<C>>> {
    return this.read((sc, paths, text) => readTable(sc, paths, { ...text, ...this.settings, ...fields }), {});
  }

  /** Complete once an action has read every record, like `notes`. */
  skipped(): Skipped {
    return this.reading?.skipped() ?? { count: 0, first: [] };
  }

  notes(): Notes {
    return this.reading?.notes?.() ?? { count: 0, first: [] };
  }
}
