import { SqlError, unsupported } from '../errors.js';
import { isLink, isLogical, type Link, linksOf, operandsOf, termsOf } from '../syntax/chains.js';
import { type ColumnName, call, column, contains, type Expression } from '../syntax/tree.js';
import { BOOLEAN, isNested, sameName } from '../types/data-type.js';
import { field, subscript } from './access.js';
import { callValue, isAggregate } from './calls.js';
import { cast, unified } from './casts.js';
import { chained, connected } from './chains.js';
import { shifted } from './intervals.js';
import { literalValue } from './literals.js';
import { condition, operation } from './operators.js';
import { isKnown, type Names, nearest, resolve, type Scope, search, visible } from './scope.js';
import { Value } from './value.js';

type Node<Kind> = Extract<Expression, { kind: Kind }>;

/** DuckDB compares each conjunct of a filter with every other. */
const MOST_APART = 500;
/** The parts of a longer chain are not compared with the keys of GROUP BY, since each would be translated anew. */
const LONGEST_SEARCHED = 200;

export const isWindow = (node: Expression): boolean => node.kind === 'call' && node.over !== undefined;

/** Two functions need no parentheses, unless a column has their name. */
export const isBareCall = (node: ColumnName, scope: Scope): boolean =>
  /^current_(?:date|timestamp)$/i.test(node.parts.join('.')) && !isKnown(node, scope);

export function translated(node: Expression, scope: Scope): Value {
  return asKey(node, scope) ?? computed(node, scope);
}

export function allTranslated(nodes: Expression[], scope: Scope): Value[] {
  return nodes.flatMap((node) => (node.kind === 'star' ? expanded(node, scope) : translated(node, scope)));
}

/** The condition of a filter or a join. Its conjuncts stay apart, so that DuckDB can push them down or hash on them. */
export function predicate(node: Expression, scope: Scope): string {
  const terms = termsOf(node, 'AND').map((term) => condition(translated(term, scope), scope.clause).sql);
  const rest = terms.splice(MOST_APART);
  return [...terms, ...(rest.length > 0 ? [connected('AND', rest)] : [])].join(' AND ');
}

/** After grouping, an expression that translates to the same as a key is that key. */
function asKey(node: Expression, scope: Scope): Value | undefined {
  const { grouping } = scope;
  if (!grouping?.keyIds.length || node.kind === 'literal' || (node.kind === 'column' && node.parts.length === 1))
    return undefined;
  if (contains(node, (part) => isAggregate(part) || isWindow(part) || part.kind === 'subquery')) return undefined;
  return grouping.keyFor(computed(node, { ...scope, grouping: undefined }));
}

function computed(node: Expression, scope: Scope): Value {
  const { zone } = scope.translation;
  if (isLink(node)) return chainValue(node as Link, scope);
  switch (node.kind) {
    case 'literal':
      return literalValue(node, zone);
    case 'column':
      return isBareCall(node, scope) ? computed(call(node.parts[0].toLowerCase()), scope) : resolve(node, scope);
    case 'call':
      return callValue(node, scope, allTranslated);
    case 'operator':
      return ['AND', 'OR'].includes(node.operator) ? logicValue(node, scope) : operatorValue(node, scope);
    case 'case':
      return caseValue(node, scope);
    case 'cast': {
      const operand = translated(node.operand, scope);
      const name = `${node.lenient ? 'TRY_CAST' : 'CAST'}(${operand.name} AS ${node.type.simpleString().toUpperCase()})`;
      return new Value(
        cast(operand, node.type, zone, node.lenient).sql,
        node.type,
        isNested(node.type) ? operand.name : name,
      );
    }
    case 'subscript':
      return subscript(translated(node.operand, scope), translated(node.index, scope), zone);
    case 'subquery':
      return subquery(node, scope);
    case 'alias': {
      const { sql, type, constant } = translated(node.operand, scope);
      return new Value(sql, type, node.names[0], constant, { id: sql, name: node.names[0], type });
    }
    case 'text':
      throw node.refusal;
    case 'interval':
      throw unsupported('An interval as a value', 'It can be added to a date or a timestamp, or subtracted from one.');
    default:
      throw new SqlError(`${node.kind === 'star' ? '*' : 'A lambda'} is not allowed at this place in ${scope.clause}.`);
  }
}

function chainValue(last: Link, scope: Scope): Value {
  const links = linksOf(last);
  let [start, first]: [number, Value?] = [links.length > LONGEST_SEARCHED ? 0 : links.length - 1];
  for (; start > 0; start--) {
    first = asKey(links[start - 1], scope);
    if (first) break;
  }
  return chained(
    first ?? translated(operandsOf(links[0])[0], scope),
    links.slice(start).map((link) => ({
      operator: link.kind === 'call' ? link.name : link.operator,
      operand: translated(operandsOf(link)[1], scope),
      apply: (...both) =>
        link.kind === 'call'
          ? callValue(link, scope, () => both)
          : operation(link.operator, both, scope.translation.zone),
    })),
  );
}

function logicValue(node: Node<'operator'>, scope: Scope): Value {
  const { operator } = node;
  const isSearched = scope.grouping && termsOf(node, operator).length <= LONGEST_SEARCHED;
  const terms: string[] = [];
  let name = '';
  // The name keeps the parentheses, which come as strings among the parts.
  const pending: (Expression | string)[] = [')', node.operands[1], ` ${operator} `, node.operands[0], '('];
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (typeof part === 'string') name += part;
    else if (isLogical(part, operator) && !(isSearched && asKey(part, scope))) {
      pending.push(')', part.operands[1], ` ${operator} `, part.operands[0], '(');
    } else {
      const term = condition(translated(part, scope), operator);
      terms.push(term.sql);
      name += term.name;
    }
  }
  return new Value(connected(operator, terms), BOOLEAN, name);
}

function operatorValue({ operator, operands }: Node<'operator'>, scope: Scope): Value {
  const { zone } = scope.translation;
  const [time, interval] = operator === '+' && operands[0].kind === 'interval' ? operands.toReversed() : operands;
  if (interval?.kind === 'interval' && (operator === '+' || operator === '-')) {
    return shifted(translated(time, scope), operator, interval, zone);
  }
  return operation(
    operator,
    operands.map((operand) => translated(operand, scope)),
    zone,
  );
}

function caseValue({ branches, otherwise }: Node<'case'>, scope: Scope): Value {
  const tests = branches.map(([test]) => condition(translated(test, scope), 'WHEN'));
  const outcomes = [...branches.map(([, result]) => result), ...(otherwise ? [otherwise] : [])];
  const results = unified(
    outcomes.map((result) => translated(result, scope)),
    scope.translation.zone,
    'CASE',
  );
  const clauses = results.map(({ name }, i) => (tests[i] ? `WHEN ${tests[i].name} THEN ${name}` : `ELSE ${name}`));
  const arms = results.map((result, i) => (tests[i] ? `WHEN ${tests[i]} THEN ${result}` : `ELSE ${result}`));
  return new Value(`(CASE ${arms.join(' ')} END)`, results[0].type, `CASE ${clauses.join(' ')} END`);
}

function subquery({ use, query, operand }: Node<'subquery'>, scope: Scope): Value {
  const correlated = new Set<string>();
  const { sql, columns } = scope.translation.relation(query, { ...scope, correlated });
  const outerNames = [...correlated].join(', ');
  if (use === 'exists') return new Value(`EXISTS (${sql})`, BOOLEAN, `exists(${outerNames})`);
  const [only, ...others] = visible(columns);
  if (!only || others.length > 0) throw new SqlError(`A subquery in ${scope.clause} must have exactly one column.`);
  if (!operand) return new Value(`(SELECT ${only.id} FROM (${sql}))`, only.type, `scalarsubquery(${outerNames})`);
  // Elsewhere Spark gives false where the standard and DuckDB give null.
  if (!['WHERE', 'HAVING', 'ON'].includes(scope.clause))
    throw unsupported(`IN with a subquery in ${scope.clause}`, 'Use EXISTS.');
  const [sought, offered] = unified([translated(operand, scope), Value.of(only)], scope.translation.zone, 'IN');
  return new Value(
    `(${sought} IN (SELECT ${offered} FROM (${sql})))`,
    BOOLEAN,
    `(${sought.name} IN (listquery(${outerNames})))`,
  );
}

export function expanded({ qualifier, except = [], frame }: Node<'star'>, scope: Scope): Value[] {
  const names = scope.input ?? [];
  const isChosen = ({ attribute }: Names[number]) =>
    qualifier ? qualifier.length === 1 && sameName(attribute.qualifier ?? '', qualifier[0]) : !attribute.hidden;
  const chosen = frame === undefined ? names.filter(isChosen) : nearest(names, frame);
  if (qualifier && chosen.length === 0) {
    const struct = resolve(column(...qualifier), scope);
    if (struct.type.kind !== 'struct')
      throw new SqlError(`${struct.name}.* needs a table or a struct, but has ${struct.type}.`);
    return struct.type.fields.map(({ name }) => field(struct, name).named(name));
  }
  const omitted = except.map(
    (name) => search(chosen, name)?.[0] ?? resolve(name, { ...scope, names: [chosen], outer: undefined }),
  );
  return chosen
    .filter(({ value }) => !omitted.includes(value))
    .map(({ value }) => {
      const usable = scope.grouping ? scope.grouping.viaKey(value) : value;
      if (!usable) throw new SqlError(`* includes ${value.name}, which is not in GROUP BY.`);
      return usable;
    });
}
