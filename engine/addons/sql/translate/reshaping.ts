import { SqlError } from '../errors.js';
import { generators } from '../functions/generators.js';
import type { Reshaping } from '../syntax/tree.js';
import { sameName } from '../types/data-type.js';
import { translated } from './expressions.js';
import { generate } from './generating.js';
import { Layer } from './layers.js';
import { allColumns, openAs, type Scope, search, type Table, visible } from './scope.js';
import { Value } from './value.js';

/** withColumn, withColumnRenamed and drop. A column that goes stays in the SQL, which DuckDB prunes. */
export function reshaped(input: Table, change: Reshaping, scope: Scope): Table {
  const { newId } = scope.translation;
  const columns = visible(input.columns);
  const beneath = allColumns(input);
  if (change.kind === 'rename') {
    const renamed = columns.map((old) =>
      sameName(old.name, change.from) ? { id: old.id, name: change.to, type: old.type } : old,
    );
    return { sql: input.sql, columns: renamed, beneath };
  }
  if (change.kind === 'drop') {
    const kept = columns.filter(({ id, name }) =>
      change.columns.every((goes) =>
        typeof goes === 'string' ? !sameName(name, goes) : search(scope.names[0], goes)?.[0].sql !== id,
      ),
    );
    return { sql: input.sql, columns: kept, beneath };
  }
  const { name, expression } = change;
  if (expression.kind === 'star') throw new SqlError(`withColumn needs one value for ${name}, not *.`);
  const windows = new Layer(newId);
  const generated =
    expression.kind === 'call' && generators.has(expression.name) ? generate(expression, scope, [name]) : undefined;
  const value = generated
    ? Value.of(generated.columns[0])
    : translated(expression, { ...scope, windows: { layer: windows } });
  const fresh = { id: newId(), name, type: value.type };
  const replaced = columns.map((old) => (sameName(old.name, name) ? fresh : old));
  const source = windows.over(generated?.over(input.sql) ?? input.sql);
  const last = openAs('columns', { ...input, sql: source });
  const open = last && !value.sql.match(/\bc\d+\b/g)?.some((id) => last.ids?.has(id)) ? last : undefined;
  const [parts, from] = [`${open?.parts ?? '*'}, ${value} AS ${fresh.id}`, open?.input ?? source];
  const sql = `SELECT ${parts} FROM (${from})`;
  return {
    sql,
    columns: replaced.includes(fresh) ? replaced : [...columns, fresh],
    beneath,
    open: { kind: 'columns', sql, parts, input: from, ids: (open?.ids ?? new Set<string>()).add(fresh.id) },
  };
}
