// How a name finds its column.
import { SqlError } from '../errors.js';
import { type ColumnName, type Loaded, literal, type Relation, type Source, type WindowSpec } from '../syntax/tree.js';
import { STRING, sameName } from '../types/data-type.js';
import { subscript } from './access.js';
import type { Grouping, Layer } from './layers.js';
import { literalValue } from './literals.js';
import { type Attribute, Value } from './value.js';
import type { Zone } from './zone.js';

/** A translated relation. Its SQL may have more columns than it lists. */
export interface Table {
  sql: string;
  columns: Attribute[];
  /** Columns that a DataFrame's select left out, and that its `where` and `orderBy` may still use. */
  beneath?: Attribute[];
  /** The outermost SELECT, if more of its kind can go into it. It holds only while `sql` is the table's. */
  open?: { kind: string; sql: string; parts: string; input?: string; ids?: Set<string> };
}

/** DuckDB's time grows faster than the square of the depth of a query, so a run of like steps makes one SELECT. */
export const openAs = (kind: string, { open, sql }: Table): Table['open'] =>
  open?.kind === kind && open.sql === sql ? open : undefined;

/** What all parts of one query share. */
export interface Translation {
  zone: Zone;
  loaded: Map<Source, Loaded>;
  newId(): string;
  /** `outer` is the scope of the expression that a subquery is in. */
  relation(node: Relation, outer: Scope | undefined): Table;
}

/** Things that a name may stand for, under the names that they are known by. */
export type Names = {
  attribute: Omit<Attribute, 'id' | 'type'>;
  value: Value;
  /** What Spark shows for it in the name of a column, if not the name. */
  label?: string;
}[];

export interface Scope {
  translation: Translation;
  /** For messages: WHERE, GROUP BY and so on. */
  clause: string;
  /** Tried in order. */
  names: Names[];
  /** The one of `names` that holds the input's columns, which alone are visible inside an aggregate. */
  input?: Names;
  outer?: Scope;
  /** Collects the names that a subquery takes from this scope. */
  correlated?: Set<string>;
  /** Set where aggregates are allowed. Any other use of the input must then be through a key. */
  grouping?: Grouping;
  /** Set where window functions are allowed. */
  windows?: { layer: Layer; named?: Map<string, WindowSpec> };
}

export const namesFor = (columns: Attribute[]): Names =>
  columns.map((attribute) => ({ attribute, value: Value.of(attribute) }));

/** The columns of a table and those beneath it, the nearest first. */
export function allColumns({ columns, beneath = [] }: Table): Attribute[] {
  const seen = new Set<string>();
  return [...columns, ...beneath].filter(({ id }) => !seen.has(id) && seen.add(id));
}

export const visible = (columns: Attribute[]): Attribute[] => columns.filter(({ hidden }) => !hidden);

const indexes = new WeakMap<Names, { size: number; byName: Map<string, Names> }>();

/** Those of a name. A select list may look up each of thousands of columns, while its aliases grow in number. */
function called(names: Names, name: string): Names {
  const index = indexes.get(names) ?? { size: 0, byName: new Map<string, Names>() };
  indexes.set(names, index);
  for (; index.size < names.length; index.size++) {
    const key = names[index.size].attribute.name.toLowerCase();
    if (!index.byName.has(key)) index.byName.set(key, []);
    index.byName.get(key)?.push(names[index.size]);
  }
  return index.byName.get(name.toLowerCase()) ?? [];
}

/** In a join of a DataFrame with one made from it, its columns are those of the side that is fewer steps away. */
export function nearest(names: Names, frame: number): Names {
  const distance = ({ attribute: { frames } }: Names[number]) => {
    let steps = 0;
    for (let passage = frames; passage; passage = passage.before, steps++) if (passage.id === frame) return steps;
    return Number.POSITIVE_INFINITY;
  };
  const isBeaten = (name: Names[number]) =>
    called(names, name.attribute.name).some((other) => distance(other) < distance(name));
  return names.filter((name) => Number.isFinite(distance(name)) && !isBeaten(name));
}

/** The one thing that the start of a name matches, and the parts of the name that are left. */
export function search(names: Names, { parts, frame }: ColumnName): [Value, used: number, label?: string] | undefined {
  for (const used of parts.length > 1 ? [2, 1] : [1]) {
    const alike = called(names, parts[used - 1]);
    const named = (frame === undefined ? alike : nearest(alike, frame)).filter(
      ({ attribute: { qualifier } }) => used === 1 || (qualifier !== undefined && sameName(qualifier, parts[0])),
    );
    const shown = named.filter(({ attribute }) => !attribute.hidden);
    const found = shown.length > 0 ? shown : named;
    if (new Set(found.map(({ attribute, value }) => attribute.origin ?? value.sql)).size > 1) {
      const choices = found.map(({ attribute }) => [attribute.qualifier, attribute.name].filter(Boolean).join('.'));
      throw new SqlError(
        `The column ${parts.join('.')} is ambiguous: it could be ${choices.join(' or ')}. Qualify it with an alias.`,
      );
    }
    if (found.length > 0) return [found[0].value, used, found[0].label];
  }
  return undefined;
}

export const isKnown = (node: ColumnName, scope: Scope | undefined): boolean =>
  scope !== undefined && (scope.names.some((names) => search(names, node)) || isKnown(node, scope.outer));

export function resolve(node: ColumnName, start: Scope): Value {
  const { parts } = node;
  let ungrouped: string | undefined;
  for (let scope: Scope | undefined = start; scope; scope = scope.outer) {
    for (const names of scope.names) {
      const [found, used, label] = search(names, node) ?? [];
      if (!found || !used) continue;
      const usable = scope.grouping ? scope.grouping.viaKey(found) : found;
      // In HAVING an alias may have the name of a column that is no key.
      ungrouped ??= usable ? undefined : parts.join('.');
      if (!usable) continue;
      scope.correlated?.add(parts[used - 1]);
      const { zone } = scope.translation;
      const root = new Value(usable.sql, usable.type, label ?? parts[used - 1], undefined, found.attribute);
      return parts
        .slice(used)
        .reduce((value, part) => subscript(value, literalValue(literal(STRING, part), zone), zone), root);
    }
    if (ungrouped)
      throw new SqlError(`${ungrouped} is neither in GROUP BY nor inside an aggregate function such as first.`);
  }
  const known = new Set(start.names.flat().map(({ attribute }) => attribute.name));
  throw new SqlError(
    `There is no column ${parts.join('.')}.${known.size > 0 ? ` The columns are ${[...known].join(', ')}.` : ''}`,
  );
}
