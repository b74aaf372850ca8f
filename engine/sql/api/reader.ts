import { stored } from '../bridge/records.js';
import { SqlError, unsupported } from '../errors.js';
import { CSV_OPTIONS, readCsv } from '../io/csv.js';
import { listFiles, localPath } from '../io/files.js';
import { readJson } from '../io/json.js';
import { Options } from '../io/options.js';
import { readParquet } from '../io/parquet.js';
import { type Runtime, sourceOf } from '../runtime.js';
import type { Loaded } from '../syntax/tree.js';
import { parseSchema } from '../syntax/type-names.js';
import { STRING, type Struct, structOf } from '../types/data-type.js';
import { DataFrame } from './data-frame.js';
import { Optioned } from './optioned.js';

type Paths = (string | readonly string[])[];

interface Format {
  options: string;
  takesSchema: boolean;
  read(files: string[], options: Options, schema: Struct | undefined, runtime: Runtime): Promise<Loaded>;
}

const FORMATS = {
  csv: { options: CSV_OPTIONS, takesSchema: true, read: readCsv },
  json: { options: 'mode', takesSchema: true, read: readJson },
  parquet: {
    options: '',
    takesSchema: false,
    read: (files, _options, _schema, { database }) => readParquet(files, database),
  },
  text: {
    options: '',
    takesSchema: false,
    read: (files, _options, _schema, { database }) =>
      stored(files.length > 0 ? database.sc.textFile(files) : [], structOf([['value', STRING]]), database),
  },
} satisfies Record<string, Format>;

/** Describes files to read. Nothing is opened until a query needs them. */
export class DataFrameReader extends Optioned {
  private struct: Struct | undefined;
  private kind: keyof typeof FORMATS = 'parquet';

  /** @internal */
  constructor(private readonly runtime: Runtime) {
    super();
  }

  /** A StructType, or text such as `ip string, bytes bigint`. */
  schema(schema: Struct | string): this {
    this.struct = typeof schema === 'string' ? parseSchema(schema) : schema;
    return this;
  }

  format(format: 'csv' | 'json' | 'parquet' | 'text'): this {
    if (!Object.hasOwn(FORMATS, format))
      throw unsupported(`The format ${format}`, 'There are csv, json, parquet and text.');
    this.kind = format;
    return this;
  }

  /** Files, directories or globs. */
  load(...paths: Paths): DataFrame {
    const { kind, struct, runtime } = this;
    const format: Format = FORMATS[kind];
    const [places, options] = [
      paths.flat().map(localPath),
      new Options(this.settings, format.options, `reading ${kind}`),
    ];
    if (places.length === 0) throw new SqlError('The list of input paths is empty.');
    if (struct && !format.takesSchema)
      throw unsupported(`A schema for reading ${kind}`, 'Select and cast the columns.');
    return new DataFrame(
      sourceOf(async () => format.read(await listFiles(places), options, struct, runtime)),
      runtime,
    );
  }

  csv(...paths: Paths): DataFrame {
    return this.format('csv').load(...paths);
  }

  /** An object to a line. */
  json(...paths: Paths): DataFrame {
    return this.format('json').load(...paths);
  }

  parquet(...paths: Paths): DataFrame {
    return this.format('parquet').load(...paths);
  }

  /** Each line in the column `value`. */
  text(...paths: Paths): DataFrame {
    return this.format('text').load(...paths);
  }
}
