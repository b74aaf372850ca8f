import { KindlingError } from 'kindling-rdd';
import type { DataFrame, DataType, Row } from 'kindling-rdd/sql';
import type { Format } from './formats.js';
import type { Cell, Result, TableSection } from './result.js';

/** What JSON has no exact form for becomes a string: a whole number past 2^53, NaN, an infinity, a date or a time. */
function plain(value: unknown, type: DataType): unknown {
  if (value === null) return null;
  if (type.kind === 'array') return (value as unknown[]).map((item) => plain(item, type.elementType));
  if (type.kind === 'struct') {
    return Object.fromEntries(
      type.fields.map(({ name, dataType }, i) => [name, plain((value as Row).get(i), dataType)]),
    );
  }
  if (type.kind === 'map') {
    const entries = [...(value as Map<unknown, unknown>)];
    return Object.fromEntries(entries.map(([key, item]) => [cellOf(key, type.keyType), plain(item, type.valueType)]));
  }
  if (value instanceof Date) return type.kind === 'date' ? value.toISOString().split('T')[0] : value.toISOString();
  return typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)) ? String(value) : value;
}

function cellOf(value: unknown, type: DataType): Cell {
  const json = plain(value, type);
  return json === null || typeof json === 'string' || typeof json === 'number' ? json : JSON.stringify(json);
}

/** Names with amounts beside them, which is what a `group by` gives, get bars for the first amount. */
function sectionOf(labels: string[], rows: Cell[][]): TableSection {
  const isNumeric = (i: number) => rows.some((row) => typeof row[i] === 'number');
  const isRanking = rows.length > 1 && isNumeric(1) && new Set(rows.map(([name]) => name)).size === rows.length;
  // A number that names its row, such as a year, is written without separators.
  const unitOf = (i: number) => (isNumeric(i) && !(isRanking && i === 0) ? 'number' : 'text');
  const columns = labels.map((label, i) => ({ label, unit: unitOf(i), charted: isRanking && i === 1 }) as const);
  return { kind: isRanking ? 'ranking' : 'table', title: 'Rows', columns, rows };
}

/** Runs the query once, in the way that the format and the report need. */
export async function tableOf(frame: DataFrame, format: Format, forReport = false): Promise<Result> {
  // Text and rows take an action each, and the two must agree.
  const query = format === 'text' && forReport ? frame.cache() : frame;
  const schema = await query.schema();
  const columns = schema.fieldNames();
  const twice = columns.find((name, i) => columns.indexOf(name) < i);
  if (format === 'json' && twice !== undefined)
    throw new KindlingError(`Two columns are named ${twice}. Give one an alias.`);
  const text = format === 'text' ? await query.showString(Number.MAX_SAFE_INTEGER - 1, false) : '';
  const rows = format === 'text' && !forReport ? [] : await query.collect();
  const cells = rows.map((row) => schema.fields.map(({ dataType }, i) => cellOf(row.get(i), dataType)));
  return {
    columns,
    rows: cells,
    json: () => rows.map((row) => plain(row, schema)),
    text: () => text.split('\n'),
    title: 'Query result',
    sections: () => [sectionOf(columns, cells)],
  };
}
