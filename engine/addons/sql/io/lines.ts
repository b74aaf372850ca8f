// A query's rows as the lines of a CSV or JSON file, spelled as Spark spells them.
import { bound, quote, structFrom, when } from '../duckdb/text.js';
import { unsupported } from '../errors.js';
import { formatted } from '../functions/date-patterns.js';
import { jsonOf } from '../functions/json.js';
import type { Loaded } from '../syntax/tree.js';
import { textOf } from '../translate/to-string.js';
import type { Zone } from '../translate/zone.js';
import { isNested } from '../types/data-type.js';
import { dialectOf } from './csv-dialect.js';
import type { Options } from './options.js';

export const CSV_WRITE_OPTIONS = 'header sep delimiter quote escape nullValue';

const SPACES = quote(String.fromCharCode(...Array.from({ length: 32 }, (_, i) => i + 1)));

export function jsonLines({ sql, schema }: Loaded, zone: Zone): string {
  return `SELECT ${jsonOf(structFrom(schema.fields.map((_, i) => `f${i}`)), schema, zone)} FROM (${sql})`;
}

export function csvLines({ sql, schema }: Loaded, options: Options, zone: Zone): string {
  const dialect = dialectOf(options);
  if (!dialect.quote || !dialect.escape) throw unsupported('Writing CSV without a quote or an escape');
  const [separator, mark, marker] = [dialect.separator, dialect.quote, dialect.escape].map(quote);
  const cell = (text: string, i: number): string =>
    bound(`trim(${text}, ${SPACES})`, (value) => {
      const specials = [separator, mark, 'chr(10)', 'chr(13)'].map(
        (special) => `contains(ltrim(${text}, ${SPACES}), ${special})`,
      );
      const needsQuotes = [`${value} = ''`, ...specials, ...(i === 0 ? [`starts_with(${value}, '#')`] : [])].join(
        ' OR ',
      );
      const doubled = mark === marker ? value : `replace(${value}, ${marker}, ${marker} || ${marker})`;
      const inQuotes = `${mark} || replace(${doubled}, ${mark}, ${marker} || ${mark}) || ${mark}`;
      return `coalesce(${when(needsQuotes, inQuotes, value)}, ${quote(options.text('nullValue') ?? '')})`;
    });
  const line = (texts: string[]): string =>
    texts.map((text, i) => bound(text, (whole) => cell(whole, i))).join(` || ${separator} || `);
  const texts = schema.fields.map(({ name, dataType }, i) => {
    if (isNested(dataType)) throw unsupported(`Writing ${name}, which is ${dataType}, as CSV`, 'Use to_json on it.');
    return dataType.kind === 'timestamp'
      ? formatted(`f${i}`, "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", zone)
      : textOf(`f${i}`, dataType, zone);
  });
  const header = options.flag('header') ? `SELECT ${line(schema.fieldNames().map(quote))} UNION ALL ` : '';
  return `${header}SELECT ${line(texts)} FROM (${sql})`;
}
