import { fieldOf } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import { generators } from '../functions/generators.js';
import type { Call } from '../syntax/tree.js';
import { allTranslated } from './expressions.js';
import type { Scope } from './scope.js';
import type { Attribute } from './value.js';

export interface Generated {
  columns: Attribute[];
  /** `input`, with each row repeated for each row that the generator makes of it. */
  over(input: string): string;
}

export function generate(node: Call, scope: Scope, aliases: string[], outer = false, qualifier?: string): Generated {
  const generator = generators.get(node.name);
  if (!generator) throw unsupported(`The generator ${node.name}`);
  const { zone, newId } = scope.translation;
  const { list, fields } = generator(allTranslated(node.args, scope), node.name, zone);
  if (aliases.length > 0 && aliases.length !== fields.length) {
    throw new SqlError(`${node.name} makes ${fields.length} columns here, but has ${aliases.length} aliases.`);
  }
  const columns = fields.map(([name, type], i) => ({ id: newId(), name: aliases[i] ?? name, type, qualifier }));
  const [all, one] = [newId(), newId()];
  const rows = outer || node.name.endsWith('_outer') ? `CASE WHEN len(${all}) > 0 THEN ${all} ELSE [NULL] END` : all;
  const items = columns.map(({ id }, i) => `${fieldOf(one, i)} AS ${id}`).join(', ');
  return {
    columns,
    over: (input) =>
      `SELECT *, ${items} FROM (SELECT *, unnest(${rows}) AS ${one} FROM (SELECT *, ${list} AS ${all} FROM (${input})))`,
  };
}
