import { SqlError, unsupported } from '../errors.js';
import { generators } from '../functions/generators.js';
import { type Call, contains, type Expression, type Select, type SortKey } from '../syntax/tree.js';
import { INT } from '../types/data-type.js';
import { isAggregate } from './calls.js';
import { orderable } from './casts.js';
import { allTranslated, expanded, isBareCall, isWindow, predicate, translated } from './expressions.js';
import { type Generated, generate } from './generating.js';
import { Grouping, Layer } from './layers.js';

import { allColumns, type Names, namesFor, type Scope, search, type Table, type Translation } from './scope.js';
import { type Attribute, Value } from './value.js';
import { directionOf } from './windows.js';

export const ONE_ROW: Table = { sql: 'SELECT 1 AS nothing', columns: [] };

export function scopeOver(table: Table, clause: string, translation: Translation, outer?: Scope): Scope {
  const input = namesFor(table.columns);
  return { translation, clause, names: [input], input, outer };
}

const unaliased = (item: Expression): Expression => (item.kind === 'alias' ? item.operand : item);
const isGenerator = (node: Expression): node is Call => node.kind === 'call' && generators.has(node.name);

/** A select item under the name of its column. A cast of a column is called like the column, and a field like itself. */
export function itemOf(item: Expression, scope: Scope): Value {
  if (item.kind === 'alias' && item.names.length > 1)
    throw new SqlError('Only a generator such as explode takes several aliases.');
  const value = translated(item, scope);
  if (item.kind === 'alias') return value.named(item.names[0]);
  const core = item.kind === 'cast' ? item.operand : item;
  const isPlain = core.kind === 'column' && !isBareCall(core, scope) && (core !== item || !value.attribute);
  return isPlain ? value.named(core.parts[core.parts.length - 1]) : value;
}

/** The index of the select item that a number in GROUP BY or ORDER BY stands for. */
export function positionOf(node: Expression, count: number, clause: string): number | undefined {
  if (node.kind !== 'literal' || node.type !== INT || node.parameter) return undefined;
  if (Number(node.text) >= 1 && Number(node.text) <= count) return Number(node.text) - 1;
  throw new SqlError(`${clause} ${node.text} is not a position in the select list, which has ${count} columns.`);
}

function groupingOf({ items, groupBy, having }: Select, input: Table, base: Scope): Grouping | undefined {
  if (!groupBy && !having && !items.some((item) => contains(item, isAggregate))) return undefined;
  const scope = { ...base, clause: 'GROUP BY' };
  const keyOf = (key: Expression): Value[] => {
    const position = positionOf(key, items.length, scope.clause);
    if (position !== undefined && items.some(({ kind }) => kind === 'star'))
      throw unsupported('GROUP BY a position with *');
    const isAlias = key.kind === 'column' && key.parts.length === 1 && !search(scope.names[0], key);
    const aliased = (item: Expression) =>
      isAlias && item.kind === 'alias' && item.names[0].toLowerCase() === key.parts[0].toLowerCase();
    return allTranslated([unaliased(position === undefined ? (items.find(aliased) ?? key) : items[position])], scope);
  };
  const keys =
    groupBy === 'all'
      ? allTranslated(items.filter((item) => !contains(item, isAggregate)).map(unaliased), scope)
      : (groupBy?.keys.flatMap(keyOf) ?? []);
  if (keys.some(({ type }) => String(type).includes('map<'))) throw unsupported('Grouping by a map');
  return new Grouping(input.columns, keys, groupBy === 'all' ? undefined : groupBy?.sets, base.translation.newId);
}

/** A column that is only passed on stays known by its table and its DataFrames. */
function attributeFor({ name, type, attribute }: Value, id: string): Attribute {
  return {
    id,
    name,
    type,
    qualifier: attribute?.qualifier,
    frames: attribute?.frames,
    origin: attribute && (attribute.origin ?? attribute.id),
  };
}

export function projected(
  values: Value[],
  input: string,
  translation: Translation,
  more: string[] = [],
  head = 'SELECT',
): Table {
  const columns = values.map((value) => attributeFor(value, translation.newId()));
  const items = [...values.map((value, i) => `${value} AS ${columns[i].id}`), ...more];
  return { sql: `${head} ${items.join(', ') || '1 AS nothing'} FROM (${input})`, columns };
}

/** `outputs` are what positions count, and what the word ALL stands for. */
export function sortKeysOf(keys: SortKey[], outputs: Value[], scope: Scope): [sql: string, direction: string][] {
  return keys.flatMap((key) => {
    const { expression } = key;
    const position = positionOf(expression, outputs.length, 'ORDER BY');
    const isAll =
      keys.length === 1 &&
      expression.kind === 'column' &&
      expression.parts.join().toLowerCase() === 'all' &&
      !search(scope.names.flat(), expression);
    const values = isAll ? outputs : [position === undefined ? translated(expression, scope) : outputs[position]];
    return values.map((value): [string, string] => [orderable(value, value.type), directionOf(key)]);
  });
}

/** Keys are columns of their own, since DuckDB would take a constant for a position. */
export function sorted(input: string, keys: [sql: string, direction: string][], translation: Translation): string {
  const layer = new Layer(translation.newId);
  const order = keys.map(([sql, direction]) => `${layer.add(sql)} ${direction}`);
  return keys.length === 0 ? input : `SELECT * FROM (${layer.over(input)}) ORDER BY ${order.join(', ')}`;
}

export function translateSelect(node: Select, input: Table, translation: Translation, outer: Scope | undefined): Table {
  const base = scopeOver(input, 'WHERE', translation, outer);
  const [inputNames] = base.names;
  let sql = input.sql;
  if (node.where) sql = `SELECT * FROM (${sql}) WHERE ${predicate(node.where, base)}`;

  const grouping = groupingOf(node, input, base);
  const windows = { layer: new Layer(translation.newId), named: node.windows };
  const aliases: Names = [];
  const scope: Scope = { ...base, clause: 'this select list', names: [inputNames, aliases], grouping, windows };
  const generated: Generated[] = [];
  const values = node.items.flatMap((item) => {
    const core = unaliased(item);
    if (item.kind === 'star') return expanded(item, scope);
    if (isGenerator(core)) {
      if (generated.length > 0 || node.items.some((other) => contains(other, isWindow))) {
        throw unsupported(`${core.name} beside another generator or a window function`, 'Use LATERAL VIEW.');
      }
      generated.push(generate(core, scope, item.kind === 'alias' ? item.names : []));
      return generated[0].columns.map((attribute) => Value.of(attribute));
    }
    const value = itemOf(item, scope);
    if (item.kind === 'alias')
      aliases.push({ attribute: { name: value.name }, value, label: `lateralAliasReference(${value.name})` });
    return value;
  });

  const outputs: Names = values.map((value) => ({ attribute: attributeFor(value, ''), value }));
  const having =
    node.having &&
    predicate(node.having, { ...scope, clause: 'HAVING', names: [inputNames, outputs], windows: undefined });
  const orderScope: Scope = { ...scope, clause: 'ORDER BY', names: [outputs, inputNames] };
  const keys = node.distinct ? [] : sortKeysOf(node.orderBy ?? [], values, orderScope);

  if (grouping) sql = grouping.over(sql);
  if (having) sql = `SELECT * FROM (${sql}) WHERE ${having}`;
  sql = sorted(windows.layer.over(generated[0]?.over(sql) ?? sql), keys, translation);
  if (node.distinct) return distinctRows(values, sql, node.orderBy ?? [], translation, outer);
  const beneath = node.keepsInput && !grouping ? allColumns(input) : [];
  return {
    ...projected(
      values,
      sql,
      translation,
      beneath.map(({ id }) => id),
    ),
    beneath,
  };
}

function distinctRows(
  values: Value[],
  input: string,
  orderBy: SortKey[],
  translation: Translation,
  outer?: Scope,
): Table {
  if (values.some(({ type }) => String(type).includes('map<'))) throw unsupported('DISTINCT on a map');
  const table = projected(values, input, translation, [], 'SELECT DISTINCT');
  const outputs = table.columns.map((attribute) => Value.of(attribute));
  const keys = sortKeysOf(orderBy, outputs, scopeOver(table, 'ORDER BY after DISTINCT', translation, outer));
  return { ...table, sql: sorted(table.sql, keys, translation) };
}
