import { SqlError } from '../errors.js';
import { column, type Join } from '../syntax/tree.js';
import { sameName } from '../types/data-type.js';
import { unified } from './casts.js';
import { predicate } from './expressions.js';
import { comparison } from './operators.js';
import { namesFor, type Scope, search, type Table, type Translation, visible } from './scope.js';
import { scopeOver } from './select.js';
import { type Attribute, Value } from './value.js';

function keyIn({ columns }: Table, name: string, side: string): Attribute {
  const attribute = search(namesFor(visible(columns)), column(name))?.[0].attribute;
  if (attribute) return attribute;
  const known = visible(columns).map((candidate) => candidate.name);
  throw new SqlError(`The ${side} side of the join has no column ${name}. Its columns are ${known.join(', ')}.`);
}

const listed = ({ sql, columns }: Table): string =>
  `(SELECT ${columns.map(({ id }) => id).join(', ') || '1'} FROM (${sql}))`;

export function translateJoin(node: Join, left: Table, translation: Translation, outer: Scope | undefined): Table {
  const { zone, newId } = translation;
  const right = translation.relation(node.right, outer);
  const both = [...left.columns, ...right.columns];
  const isShared = ({ name }: Attribute) => visible(right.columns).some((other) => sameName(other.name, name));
  const using =
    node.using === 'natural'
      ? visible(left.columns)
          .filter(isShared)
          .map(({ name }) => name)
      : node.using;
  const pairs = (using ?? []).map((name) => [keyIn(left, name, 'left'), keyIn(right, name, 'right')]);
  const tests = pairs.map(([a, b]) => comparison('=', Value.of(a), Value.of(b), zone).sql);
  if (node.on) tests.push(predicate(node.on, scopeOver({ sql: '', columns: both }, 'ON', translation, outer)));

  const joined = `${listed(left)} ${node.type} JOIN ${listed(right)} ON ${tests.join(' AND ') || 'true'}`;
  const merged: string[] = [];
  const keys = pairs.map(([a, b]): Attribute => {
    if (node.type !== 'FULL') return node.type === 'RIGHT' ? b : a;
    const [x, y] = unified([Value.of(a), Value.of(b)], zone, `USING (${a.name})`);
    const id = newId();
    merged.push(`coalesce(${x}, ${y}) AS ${id}`);
    return { id, name: a.name, type: x.type };
  });
  const rest = (['SEMI', 'ANTI'].includes(node.type) ? left.columns : both)
    .filter((attribute) => !keys.includes(attribute))
    .map((attribute) => (pairs.flat().includes(attribute) ? { ...attribute, hidden: true } : attribute));
  return { sql: `SELECT ${['*', ...merged].join(', ')} FROM ${joined}`, columns: [...keys, ...rest] };
}
