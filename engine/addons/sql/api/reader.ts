import { SqlError, unsupported } from '../errors.js';
import type { Reading, Runtime } from '../runtime.js';
import { parseSchema } from '../syntax/type-names.js';
import type { Struct } from '../types/data-type.js';
import { DataFrame } from './data-frame.js';
import { checkedPath, Optioned } from './optioned.js';

type Paths = (string | readonly string[])[];

const FORMATS = ['csv', 'json', 'parquet', 'text'];

/** Describes files to read. Nothing is opened until a query needs them. */
export class DataFrameReader extends Optioned {
  private struct: Struct | undefined;
  private kind: Reading['format'] = 'parquet';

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
    if (!FORMATS.includes(format)) throw unsupported(`The format ${format}`, 'There are csv, json, parquet and text.');
    this.kind = format;
    return this;
  }

  /** Files, directories or globs. */
  load(...paths: Paths): DataFrame {
    const { kind: format, struct: schema, runtime } = this;
    const reading = { format, schema, paths: paths.flat().map(checkedPath), options: new Map(this.settings) };
    if (reading.paths.length === 0) throw new SqlError('The list of input paths is empty.');
    return new DataFrame(runtime.read(reading), runtime);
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
