import { SqlError, unsupported } from '../errors.js';
import { checkLength } from '../limits.js';
import { previousOf } from '../syntax/chains.js';
import { column, type Expression, type Loaded, type Relation, type Source } from '../syntax/tree.js';
import { BIGINT, isIntegral, sameType, structOf } from '../types/data-type.js';
import { cast, commonType, unified } from './casts.js';
import { predicate, translated } from './expressions.js';
import { generate } from './generating.js';
import { translateJoin } from './joins.js';

import { reshaped } from './reshaping.js';
import { namesFor, openAs, resolve, type Scope, type Table, type Translation, visible } from './scope.js';
import { ONE_ROW, projected, scopeOver, sorted, sortKeysOf, translateSelect } from './select.js';
import { constantOf, Value } from './value.js';
import type { Zone } from './zone.js';

type Node<Kind> = Extract<Relation, { kind: Kind }>;

/** The query for DuckDB, and the schema that Spark would give it. Every source in it must be in `loaded`. */
export function translate(root: Relation, loaded: Map<Source, Loaded>, zone: Zone): Loaded {
  let count = 0;
  const table = inZone(zone, loaded, () => `c${count++}`).relation(root, undefined);
  const columns = visible(table.columns);
  return {
    sql: `SELECT ${columns.map(({ id }, i) => `${id} AS f${i}`).join(', ') || '1 AS nothing'} FROM (${table.sql})`,
    schema: structOf(columns.map(({ name, type }) => [name, type])),
  };
}

function inZone(zone: Zone, loaded: Translation['loaded'], newId: Translation['newId']): Translation {
  const translation: Translation = {
    zone,
    loaded,
    newId,
    relation: (node, outer) => tableOf(node, translation, outer),
  };
  return translation;
}

/** Goes down the chain of steps and up again in a loop, since there may be thousands. */
function tableOf(last: Relation, translation: Translation, outer: Scope | undefined): Table {
  const steps: [Relation, Translation, Scope | undefined][] = [];
  let [current, around] = [translation, outer];
  for (let node: Relation | undefined = last; node; node = previousOf(node)) {
    steps.push([node, current, around]);
    if (node.kind === 'frame') [current, around] = [inZone(node.zone, current.loaded, current.newId), undefined];
  }
  return steps.reduceRight((input, step) => {
    const table = stepOver(input, ...step);
    checkLength(table.sql);
    return table;
  }, ONE_ROW);
}

function stepOver(input: Table, node: Relation, translation: Translation, outer: Scope | undefined): Table {
  const constants = (clause: string) => scopeOver(ONE_ROW, clause, translation, outer);
  switch (node.kind) {
    case 'select':
      return translateSelect(node, input, translation, outer);
    case 'join':
      return translateJoin(node, input, translation, outer);
    case 'set':
      return setOperation(node, input, translation, outer);
    case 'values':
      return inlineTable(node, constants('VALUES'));
    case 'range':
      return range(node, constants('range'));
    case 'source': {
      const { sql, schema } = translation.loaded.get(node) as Loaded;
      return projected(
        schema.fields.map(({ name, dataType }, i) => new Value(`f${i}`, dataType, name)),
        sql,
        translation,
      );
    }
    case 'remote':
      throw new Error('A plan for a cluster was given to DuckDB.');
    case 'frame': {
      const isCached = node.cache !== undefined && translation.loaded.has(node.cache);
      const stored = isCached ? translation.relation(node.cache as Source, outer) : undefined;
      // The cached copy has the rows, but only the plan knows which tables and DataFrames the columns came from.
      const columns = stored
        ? visible(input.columns).map((old, i) => ({ ...old, id: stored.columns[i].id }))
        : input.columns;
      return {
        ...(stored ?? input),
        columns: columns.map((old) => ({ ...old, frames: { id: node.id, before: old.frames } })),
      };
    }
    default:
      return derived(node, input, translation, outer);
  }
}

function derived(
  node: Node<'named' | 'lateral' | 'filter' | 'sort' | 'limit' | 'distinct' | 'reshape'>,
  input: Table,
  translation: Translation,
  outer: Scope | undefined,
): Table {
  const columns = visible(input.columns);
  const scope = (clause: string) => scopeOver(input, clause, translation, outer);
  const deepScope = (clause: string) => ({
    ...scope(clause),
    names: [namesFor(input.columns), ...(input.beneath ?? []).map((old) => namesFor([old]))],
  });
  switch (node.kind) {
    case 'named': {
      if (node.columns && node.columns.length !== columns.length) {
        throw new SqlError(
          `${node.columns.length} names (${node.columns.join(', ')}) were given for ${columns.length} columns.`,
        );
      }
      const renamed = columns.map((old, i) => ({ ...old, name: node.columns?.[i] ?? old.name, qualifier: node.alias }));
      return { sql: input.sql, columns: renamed };
    }
    case 'lateral': {
      const generated = generate(node.generator, scope('LATERAL VIEW'), node.columns, node.outer, node.alias);
      return { sql: generated.over(input.sql), columns: [...input.columns, ...generated.columns] };
    }
    case 'filter': {
      const condition = predicate(node.condition, deepScope('WHERE'));
      const sql = openAs('filter', input)
        ? `${input.sql} AND ${condition}`
        : `SELECT * FROM (${input.sql}) WHERE ${condition}`;
      return { ...input, sql, open: { kind: 'filter', sql, parts: condition } };
    }
    case 'sort': {
      const keys = sortKeysOf(
        node.keys,
        columns.map((attribute) => Value.of(attribute)),
        deepScope('ORDER BY'),
      );
      return { ...input, sql: sorted(input.sql, keys, translation) };
    }
    case 'limit': {
      const clause = (word: string, amount: Expression | undefined) =>
        amount ? ` ${word} ${rowCount(amount, scope(word))}` : '';
      return {
        ...input,
        sql: `SELECT * FROM (${input.sql})${clause('LIMIT', node.limit)}${clause('OFFSET', node.offset)}`,
      };
    }
    case 'distinct': {
      const keys = node.on.map((name) => resolve(column(name), scope('dropDuplicates')));
      return { sql: `SELECT DISTINCT ON (${keys}) ${columns.map(({ id }) => id)} FROM (${input.sql})`, columns };
    }
    case 'reshape':
      return reshaped(input, node.change, scope('withColumn'));
  }
}

function rowCount(node: Expression, scope: Scope): string {
  const value = translated(node, scope);
  const text = constantOf(value, scope.clause);
  if (isIntegral(value.type) && text !== null && Number(text) >= 0) return text;
  throw new SqlError(`${scope.clause} needs a whole number of at least 0, but has ${value.name}.`);
}

function inlineTable({ rows }: Node<'values'>, scope: Scope): Table {
  const { zone, newId } = scope.translation;
  if (rows.some((row) => row.length !== rows[0].length)) throw new SqlError('The rows of VALUES differ in length.');
  const cells = rows[0].map((_, i) =>
    unified(
      rows.map((row) => translated(row[i], scope)),
      zone,
      `Column ${i + 1} of VALUES`,
    ),
  );
  const columns = cells.map(([{ type }], i) => ({ id: newId(), name: `col${i + 1}`, type }));
  const tuples = rows.map((_, row) => `(${cells.map((cell) => cell[row]).join(', ')})`);
  return { sql: `SELECT * FROM (VALUES ${tuples.join(', ')}) AS t(${columns.map(({ id }) => id)})`, columns };
}

function range({ args }: Node<'range'>, scope: Scope): Table {
  const bounds = args.map((arg) => translated(arg, scope));
  if (
    bounds.length < 1 ||
    bounds.length > 4 ||
    !bounds.every(({ type }) => isIntegral(type)) ||
    bounds[2]?.constant === '0'
  ) {
    throw new SqlError('range takes an end, or a start, an end and perhaps a step other than 0, all whole numbers.');
  }
  const id = scope.translation.newId();
  return {
    sql: `SELECT range AS ${id} FROM range(${bounds.slice(0, 3)})`,
    columns: [{ id, name: 'id', type: BIGINT }],
  };
}

function setOperation(node: Node<'set'>, input: Table, translation: Translation, outer: Scope | undefined): Table {
  const sides = [input, translation.relation(node.right, outer)];
  const [left, right] = sides.map(({ columns }) => visible(columns).map((attribute) => Value.of(attribute)));
  if (left.length !== right.length) {
    throw new SqlError(
      `${node.operator} needs as many columns on each side, but has ${left.length} and ${right.length}.`,
    );
  }
  const rightScope = scopeOver(sides[1], 'unionByName', translation);
  const matched = node.byName ? left.map(({ name }) => resolve(column(name), rightScope)) : right;
  const types = left.map((value, i) => commonType([value, matched[i]], `The column ${value.name} of ${node.operator}`));
  if (!(node.all && node.operator === 'UNION') && String(types).includes('map<'))
    throw unsupported(`${node.operator} on a map`);
  const side = (values: Value[], { sql }: Table) =>
    projected(
      values.map((value, i) => cast(value, types[i], translation.zone)),
      sql,
      translation,
    );
  const kind = `${node.operator}${node.all ? ' ALL' : ''}`;
  const open = left.every(({ type }, i) => sameType(type, types[i])) ? openAs(kind, input) : undefined;
  // Since a drop changes no SQL, the columns must be seen to be all of those that the sides have.
  const goesOn = open && open.input === left.join();
  const first = goesOn ? { sql: '', columns: visible(input.columns) } : side(left, input);
  const parts = `${goesOn ? open.parts : `(${first.sql})`} ${kind} (${side(matched, sides[1]).sql})`;
  const columns = first.columns.map((attribute) => ({ ...attribute, origin: undefined }));
  const sql = `SELECT * FROM (${parts})`;
  return { sql, columns, open: { kind, sql, parts, input: columns.map(({ id }) => id).join() } };
}
