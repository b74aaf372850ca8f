import { when } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import { functions } from '../functions/catalog.js';
import { argumentsFor, type Definition, type Invocation } from '../functions/definition.js';
import { generators } from '../functions/generators.js';
import type { Call, Expression } from '../syntax/tree.js';
import { BIGINT, type DataType, TINYINT } from '../types/data-type.js';
import { condition } from './operators.js';
import type { Scope } from './scope.js';
import { namesOf, sharing, Value } from './value.js';
import { windowOf } from './windows.js';

/** Translates the arguments of a call, with stars expanded. */
export type Translate = (nodes: Expression[], scope: Scope) => Value[];

const LAMBDA_VARIABLE = 'namedlambdavariable()';
const GROUPING_FUNCTIONS = ['grouping', 'grouping_id'];

export const isAggregate = (node: Expression): boolean =>
  node.kind === 'call' &&
  node.over === undefined &&
  (functions.get(node.name)?.kind === 'aggregate' || GROUPING_FUNCTIONS.includes(node.name));

export function callValue(node: Call, scope: Scope, translate: Translate): Value {
  const { name } = node;
  if (GROUPING_FUNCTIONS.includes(name)) return groupingFlags(node, scope, translate);
  if (generators.has(name))
    throw new SqlError(`${name} makes rows, so it must be a whole select item or a LATERAL VIEW.`);
  const definition = functions.get(name);
  if (!definition) throw unsupported(`The function ${name}`);
  if (node.ignoreNulls && !definition.canIgnoreNulls) throw new SqlError(`${name} does not take IGNORE NULLS.`);
  if (definition.kind !== 'aggregate' && (node.distinct || node.filter)) {
    throw new SqlError(`${name} is not an aggregate function, so it takes no DISTINCT or FILTER.`);
  }
  if (definition.kind !== 'scalar') return summary(node, definition, scope, translate);
  if (node.over !== undefined)
    throw new SqlError(`${name} is not a window or aggregate function, so it takes no OVER.`);
  return scalar(node, definition, scope, translate);
}

const labelOf = ({ name, distinct, ignoreNulls }: Call, definition: Definition, args: Value[]): string =>
  definition.label?.(args, name, ignoreNulls) ??
  `${definition.shownAs ?? name}(${distinct ? 'DISTINCT ' : ''}${namesOf(args)})`;

function scalar(node: Call, definition: Definition, scope: Scope, translate: Translate): Value {
  const { zone } = scope.translation;
  const last = node.args.at(-1);
  const fn = definition.takesLambda && last?.kind === 'lambda' ? last : undefined;
  if (definition.takesLambda && !fn)
    throw new SqlError(`The last argument of ${node.name} must be a lambda, such as x -> x + 1.`);
  const args = argumentsFor(node.name, definition, translate(fn ? node.args.slice(0, -1) : node.args, scope), zone);
  let lambdaName = '';
  const apply = (...parameters: [sql: string, type: DataType][]): Value => {
    if (!fn || fn.parameters.length > parameters.length)
      throw new SqlError(`The lambda of ${node.name} has too many parameters.`);
    const names = fn.parameters.map((name, i) => ({
      attribute: { name },
      value: new Value(...parameters[i]),
      label: LAMBDA_VARIABLE,
    }));
    const [body] = translate([fn.body], { ...scope, names: [names, ...scope.names] });
    if (body.sql.includes('(SELECT ')) throw unsupported('A subquery inside a lambda');
    lambdaName = `lambdafunction(${[body.name, ...names.map(() => LAMBDA_VARIABLE)].join(', ')})`;
    return body;
  };
  const invocation: Invocation = { name: node.name, zone, apply, summarise: String, ignoreNulls: false };
  const build = (values: Value[]) => definition.build(values, invocation);
  const result = definition.lazy ? build(args) : sharing(args, build);
  const label = labelOf(node, definition, fn ? [...args, new Value('', args[0].type, lambdaName)] : args);
  return new Value(result.sql, result.type, label, result.constant, result.attribute);
}

/** An aggregate or window function. What it summarises becomes a column of an inner layer. */
function summary(node: Call, definition: Definition, scope: Scope, translate: Translate): Value {
  const { name, over, distinct } = node;
  const { zone } = scope.translation;
  if (over === undefined && definition.kind === 'window') throw new SqlError(`${name} needs an OVER clause.`);
  const layer = over === undefined ? scope.grouping?.aggregates : scope.windows?.layer;
  if (!layer) {
    throw new SqlError(
      `The ${over === undefined ? 'aggregate' : 'window'} function ${name} is not allowed in ${scope.clause}.`,
    );
  }
  if (over !== undefined && (distinct || node.filter))
    throw unsupported(`${name} with DISTINCT or FILTER over a window`);
  const inner: Scope = { ...scope, clause: `the arguments of ${name}`, windows: undefined };
  if (over === undefined)
    Object.assign(inner, { grouping: undefined, names: scope.names.filter((names) => names === scope.input) });

  const [filter] = translate(node.filter ? [node.filter] : [], inner).map((value) => condition(value, 'FILTER'));
  const args = argumentsFor(name, definition, translate(node.args, inner), zone);
  // DuckDB computes the arguments also for rows that the filter drops, where they may fail.
  const guarded = args.map((arg, i) => (filter && i === 0 ? new Value(when(filter, arg), arg.type, arg.name) : arg));
  const window = over === undefined ? undefined : windowFor(node, definition, args, inner, scope, translate);
  const suffix = filter ? ` FILTER (WHERE ${filter})` : window ? ` OVER (${window.sql})` : '';
  const { sql, type } = definition.build(guarded, {
    name,
    zone,
    ignoreNulls: node.ignoreNulls ?? false,
    summarise: (fn, ...operands) => layer.add(`${fn}(${distinct ? 'DISTINCT ' : ''}${operands.join(', ')})${suffix}`),
    apply: () => args[0],
    isWindow: window !== undefined,
  });
  const tail = filter ? ` FILTER (WHERE ${filter.name})` : window ? ` OVER (${window.name})` : '';
  return new Value(sql, type, labelOf(node, definition, args) + tail);
}

function windowFor(
  { name, over }: Call,
  definition: Definition,
  args: Value[],
  inner: Scope,
  scope: Scope,
  translate: Translate,
) {
  const spec = typeof over === 'string' ? scope.windows?.named?.get(over.toLowerCase()) : over;
  if (!spec) throw new SqlError(`There is no window ${over}. Define it in a WINDOW clause.`);
  if (definition.kind === 'window' && spec.orderBy.length === 0)
    throw new SqlError(`${name} needs a window with ORDER BY.`);
  const keys = translate(
    spec.orderBy.map(({ expression }) => expression),
    inner,
  );
  return windowOf(spec, translate(spec.partitionBy, inner), keys, definition.frame?.(args));
}

function groupingFlags({ name, args }: Call, scope: Scope, translate: Translate): Value {
  const { grouping } = scope;
  if (!grouping?.sets) throw new SqlError(`${name} needs GROUP BY with ROLLUP, CUBE or GROUPING SETS.`);
  const keys = translate(args, scope);
  const all = [...new Set(grouping.keyIds)];
  const isValid =
    name === 'grouping' ? keys.length === 1 && all.includes(keys[0].sql) : [all.join(), ''].includes(keys.join());
  if (!isValid)
    throw new SqlError(`${name} takes ${name === 'grouping' ? 'one key' : 'nothing, or all the keys'} of GROUP BY.`);
  const type = name === 'grouping' ? TINYINT : BIGINT;
  const id = grouping.aggregates.add(`CAST(grouping(${keys.length > 0 ? keys : all}) AS ${type})`);
  return new Value(id, type, `${name}(${namesOf(keys)})`);
}
