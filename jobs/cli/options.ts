import { InvalidArgumentError, Option } from 'commander';
import type { CatalogEntry } from './catalog.js';
import { type Format, formats } from './output/formats.js';
import type { JobOptions } from './runner.js';
import type { TableFlags } from './table-options.js';
import { timeZoneOption } from './time-zone.js';
import { type WatchOptions, watchOptions } from './watching.js';

export interface EngineOptions extends WatchOptions {
  master?: string;
  partitions?: number;
  memory?: string;
  conf?: Record<string, string>;
}

export interface CommandOptions extends JobOptions, EngineOptions, TableFlags {
  format: Format;
  output?: string;
  encoding?: string;
  strict?: boolean;
}

export interface SqlOptions extends CommandOptions {
  timeZone: string;
  inputFormat?: 'csv' | 'json' | 'parquet' | 'text';
  header?: boolean;
  inferSchema?: boolean;
}

function positiveInteger(text: string): number {
  if (/^\d+$/.test(text) && Number(text) > 0 && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a whole number above 0.');
}

function fileName(text: string): string {
  if (text === '' || text.endsWith('/')) throw new InvalidArgumentError('Give the name of a file.');
  return text;
}

function pageName(text: string): string {
  // The extension also catches `--report access.log`, where the page's name was forgotten.
  if (/[^/]\.html?$/i.test(text)) return text;
  throw new InvalidArgumentError('Give the name of a file that ends in .html.');
}

function addSetting(text: string, settings: Record<string, string> | undefined): Record<string, string> {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as key=value, such as spark.local.dir=/scratch.');
  return { ...settings, [text.slice(0, equals)]: text.slice(equals + 1) };
}

/** The options of a job that can change its result. */
export function resultOptions({ top, options = [] }: CatalogEntry): Option[] {
  return [
    new Option('--top <n>', `how many ${top.counts} to list`).argParser(positiveInteger).default(top.default),
    encodingOption(),
    ...options,
  ];
}

export function optionsOf(entry: CatalogEntry): Option[] {
  return [
    ...resultOptions(entry),
    new Option('--strict', 'fail if any line is malformed'),
    ...outputOptions(),
    ...engineOptions(),
  ];
}

/** The options of a query that can change its result. */
export function queryOptions(): Option[] {
  return [
    new Option('--input-format <format>', 'instead of going by the extension').choices([
      'csv',
      'json',
      'parquet',
      'text',
    ]),
    new Option('--header', 'take column names from the first line of CSV'),
    new Option('--infer-schema', 'find the types of CSV columns'),
    new Option('--sep <text>', 'what separates CSV fields'),
    new Option('--encoding <name>', 'of CSV, such as utf-16le, gb18030 or windows-1252'),
    timeZoneOption(),
  ];
}

export function sqlOptions(): Option[] {
  return [...queryOptions(), ...outputOptions(), ...contextOptions()];
}

export function engineOptions(): Option[] {
  return [...contextOptions(), ...watchOptions()];
}

/** Those of the options that have a value, as they would be typed. */
export function asTyped(options: Option[], values: object): string[] {
  return options.flatMap((option) => {
    const value: unknown = Reflect.get(values, option.attributeName());
    if (value === undefined) return [];
    return value === true ? `${option.long}` : `${option.long} ${String(value).replace('\t', '\\t')}`;
  });
}

function encodingOption(): Option {
  return new Option('--encoding <name>', 'such as utf-8, utf-16le, gb18030 or windows-1252 (default: detected)');
}

function outputOptions(): Option[] {
  return [
    new Option('--format <format>', 'how to print the result').choices(Object.keys(formats)).default('text'),
    new Option('--output <file>', 'write the result to a file').argParser(fileName),
    new Option('--report <file.html>', 'also write a page with charts and tables').argParser(pageName),
  ];
}

function contextOptions(): Option[] {
  return [
    new Option('--master <master>', 'local, local[N], local[*], inline or sc://host:port'),
    new Option('--partitions <n>', 'how many pieces to cut the work into').argParser(positiveInteger),
    new Option('--memory <size>', 'memory budget, such as 256m or 4g'),
    new Option('--conf <key=value>', 'any other setting; may be repeated').argParser(addSetting),
  ];
}
