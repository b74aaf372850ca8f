// Column functions. Any other function of docs/sql.md is reached through `expr` or `call_function`.
import { SqlError } from '../errors.js';
import { parseExpression } from '../syntax/queries.js';
import { call, literal, operator, writtenAs } from '../syntax/tree.js';
import { INT } from '../types/data-type.js';
import { Column, type ColumnOrName, columnNamed, columnOf, nodeOf, type Operand, operandOf } from './column.js';

/** A function of columns only. */
const ofColumns =
  <Columns extends ColumnOrName[] = [column: ColumnOrName]>(name: string) =>
  (...columns: Columns): Column =>
    new Column(call(name, ...columns.map(nodeOf)));

/** A function of one column, and of constants after it. */
const withConstants =
  <Constants extends (Operand | undefined)[]>(name: string) =>
  (column: ColumnOrName, ...constants: Constants): Column =>
    new Column(
      call(
        name,
        nodeOf(column),
        ...constants.flatMap((constant) => (constant === undefined ? [] : operandOf(constant))),
      ),
    );

export const col = (name: string): Column => columnNamed(name);
export const lit = (value: Operand): Column => new Column(operandOf(value));
export const call_function = (name: string, ...columns: ColumnOrName[]): Column =>
  new Column(call(name.toLowerCase(), ...columns.map(nodeOf)));
export const asc = (column: ColumnOrName): Column => columnOf(column).asc();
export const desc = (column: ColumnOrName): Column => columnOf(column).desc();
export const not = (condition: Column): Column => new Column(operator('NOT', condition.node));
export const when = (condition: Column, value: Operand): Column =>
  new Column({ kind: 'case', branches: [[condition.node, operandOf(value)]] });

/** A column from SQL. It belongs to no session yet, so text that only Spark can read is refused later, if it must be. */
export function expr(text: string): Column {
  try {
    const node = parseExpression(text);
    writtenAs.set(node, text);
    // `as` keeps only what is inside an alias.
    if (node.kind === 'alias') writtenAs.set(node.operand, text);
    return new Column(node);
  } catch (refusal) {
    if (!(refusal instanceof SqlError) || typeof text !== 'string') throw refusal;
    return new Column({ kind: 'text', text, refusal });
  }
}

export function count(column: ColumnOrName): Column {
  const node = nodeOf(column);
  return new Column(call('count', node.kind === 'star' ? literal(INT, '1') : node));
}

export const countDistinct = (...columns: ColumnOrName[]): Column =>
  new Column({ ...call('count', ...columns.map(nodeOf)), distinct: true });
export const concat_ws = (separator: string, ...columns: ColumnOrName[]): Column =>
  call_function('concat_ws', lit(separator), ...columns);
export const date_trunc = (unit: string, column: ColumnOrName): Column =>
  call_function('date_trunc', lit(unit), column);

export const sum = ofColumns('sum');
export const avg = ofColumns('avg');
export const min = ofColumns('min');
export const max = ofColumns('max');
export const stddev = ofColumns('stddev');
export const collect_list = ofColumns('collect_list');
export const collect_set = ofColumns('collect_set');
export const abs = ofColumns('abs');
export const ceil = ofColumns('ceil');
export const floor = ofColumns('floor');
export const sqrt = ofColumns('sqrt');
export const length = ofColumns('length');
export const upper = ofColumns('upper');
export const lower = ofColumns('lower');
export const trim = ofColumns('trim');
export const size = ofColumns('size');
export const explode = ofColumns('explode');
export const year = ofColumns('year');
export const month = ofColumns('month');
export const dayofmonth = ofColumns('dayofmonth');
export const hour = ofColumns('hour');
export const minute = ofColumns('minute');
export const second = ofColumns('second');
export const coalesce = ofColumns<ColumnOrName[]>('coalesce');
export const concat = ofColumns<ColumnOrName[]>('concat');
export const greatest = ofColumns<ColumnOrName[]>('greatest');
export const least = ofColumns<ColumnOrName[]>('least');
export const array = ofColumns<ColumnOrName[]>('array');
export const struct = ofColumns<ColumnOrName[]>('struct');
export const row_number = ofColumns<[]>('row_number');
export const rank = ofColumns<[]>('rank');
export const dense_rank = ofColumns<[]>('dense_rank');
export const datediff = ofColumns<[end: ColumnOrName, start: ColumnOrName]>('datediff');

export const first = withConstants<[ignoreNulls?: boolean]>('first');
export const last = withConstants<[ignoreNulls?: boolean]>('last');
export const round = withConstants<[places?: number]>('round');
export const substring = withConstants<[start: number, length: number]>('substring');
export const split = withConstants<[pattern: string, limit?: number]>('split');
export const regexp_extract = withConstants<[pattern: string, group: number]>('regexp_extract');
export const regexp_replace = withConstants<[pattern: string, replacement: string]>('regexp_replace');
export const get_json_object = withConstants<[path: string]>('get_json_object');
export const array_contains = withConstants<[value: Operand]>('array_contains');
export const from_unixtime = withConstants<[pattern?: string]>('from_unixtime');
export const unix_timestamp = withConstants<[pattern?: string]>('unix_timestamp');
export const to_date = withConstants<[pattern?: string]>('to_date');
export const to_timestamp = withConstants<[pattern?: string]>('to_timestamp');
export const date_format = withConstants<[pattern: string]>('date_format');
export const date_add = withConstants<[days: Column | number]>('date_add');
export const lag = withConstants<[offset?: number, fallback?: Operand]>('lag');
export const lead = withConstants<[offset?: number, fallback?: Operand]>('lead');
