// Reading and writing local files, by their format.
import { stored } from '../bridge/records.js';
import { copyLines } from '../bridge/row-file.js';
import type { Workplace } from '../duckdb/database.js';
import { SqlError, unsupported } from '../errors.js';
import type { Reading, Writing } from '../runtime.js';
import type { Loaded } from '../syntax/tree.js';
import { STRING, type Struct, sameName, structOf } from '../types/data-type.js';
import { save } from './commit.js';
import { CSV_OPTIONS, readCsv } from './csv.js';
import { FileTable, type Input, type Lease, listed, localPath, STDIN } from './files.js';
import { readJson } from './json.js';
import { CSV_WRITE_OPTIONS, csvLines, jsonLines } from './lines.js';
import { Options } from './options.js';
import { checkInputsSpared, type FilesRead } from './overwriting.js';
import { copyToParquet, readParquet } from './parquet.js';

interface Format {
  options: string;
  takesSchema: boolean;
  read(input: Input, options: Options, schema: Struct | undefined, place: Workplace, lease: Lease): Promise<Loaded>;
}

const FORMATS: Record<Reading['format'], Format> = {
  csv: { options: CSV_OPTIONS, takesSchema: true, read: readCsv },
  json: { options: 'mode encoding charset', takesSchema: true, read: readJson },
  parquet: {
    options: '',
    takesSchema: false,
    read: ({ files }, _options, _schema, { database }, lease) => readParquet(files, lease, database),
  },
  text: {
    options: 'encoding charset',
    takesSchema: false,
    read: ({ files, linesOf }, _options, _schema, { database }) =>
      stored(linesOf(files), structOf([['value', STRING]]), database),
  },
};

/** Checks the request now, and opens nothing until the table is loaded. */
export function reader({ format, paths, options, schema }: Reading, place: Workplace): FileTable {
  const { options: known, takesSchema, read } = FORMATS[format];
  const [cwd, places] = [process.cwd(), paths.map((path) => localPath(path))];
  const checked = new Options(options, known, `reading ${format}`);
  if (format === 'parquet' && paths.includes(STDIN)) throw unsupported('Parquet from standard input', 'Name the file.');
  if (schema && !takesSchema) throw unsupported(`A schema for reading ${format}`, 'Select and cast the columns.');
  return new FileTable(
    places,
    () => listed(place.database.sc, paths, cwd, checked.encoding),
    (input, lease) => read(input, checked, schema, place, lease),
  );
}

/** `run` compiles the query, and hands it over with the tables that it reads. */
export async function write(
  run: (use: (query: Loaded, tables: FilesRead[]) => Promise<unknown>) => Promise<unknown>,
  { format, path, mode, options: given }: Writing,
  { database, zone }: Workplace,
): Promise<void> {
  const options = new Options(given, format === 'csv' ? CSV_WRITE_OPTIONS : '', `writing ${format}`);
  const directory = localPath(path);
  await save(directory, mode, format, database, (file) =>
    run((query, tables) => {
      if (mode === 'overwrite') checkInputsSpared(directory, tables);
      const names = query.schema.fieldNames();
      const twice = names.find((name, i) => names.findIndex((other) => sameName(other, name)) < i);
      if (twice !== undefined) throw new SqlError(`Cannot write two columns named ${twice}. Rename one.`);
      if (names.length === 0) throw new SqlError('Cannot write a DataFrame without columns.');
      if (format === 'parquet') return database.run(copyToParquet(query, file));
      return database.run(copyLines(format === 'csv' ? csvLines(query, options, zone) : jsonLines(query, zone), file));
    }),
  );
}
