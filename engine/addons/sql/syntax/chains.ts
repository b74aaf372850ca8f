// `a OR b OR c` and `a + b - c` are flat to their writer, but as trees they are as deep as they are long.
import type { Call, Expression, Relation } from './tree.js';

export type Operator = Extract<Expression, { kind: 'operator' }>;

/** Something with a left and a right operand. `||` is a call of concat. */
export type Link = Operator | Call;

export const operandsOf = (link: Link): Expression[] => (link.kind === 'call' ? link.args : link.operands);

export const isLogical = (node: Expression, operator?: string): node is Operator =>
  node.kind === 'operator' && (operator ? node.operator === operator : ['AND', 'OR'].includes(node.operator));

export function isLink(node: Expression): boolean {
  if (node.kind === 'call' ? node.name !== 'concat' : node.kind !== 'operator' || isLogical(node)) return false;
  const operands = operandsOf(node as Link);
  return operands.length === 2 && operands.every(({ kind }) => kind !== 'interval' && kind !== 'star');
}

/** The links of a chain in the order in which they apply, so `last` is the last. */
export function linksOf(last: Link): Link[] {
  const links = [last];
  for (let [left] = operandsOf(last); isLink(left); [left] = operandsOf(left as Link)) links.push(left as Link);
  return links.reverse();
}

/** What AND, or OR, joins in an expression, from left to right and whatever the parentheses. */
export function termsOf(node: Expression, operator: string): Expression[] {
  const terms: Expression[] = [];
  const pending = [node];
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (isLogical(part, operator)) pending.push(part.operands[1], part.operands[0]);
    else terms.push(part);
  }
  return terms;
}

/** Joins neighbours, and then their results, for an operation to which parentheses make no difference. */
export function balanced<T>(items: T[], join: (left: T, right: T) => T): T {
  if (items.length === 1) return items[0];
  const half = Math.ceil(items.length / 2);
  return join(balanced(items.slice(0, half), join), balanced(items.slice(half), join));
}

/** The relation that a step goes on from. */
export function previousOf(node: Relation): Relation | undefined {
  if ('left' in node) return node.left;
  return node.kind === 'select' ? node.from : 'input' in node ? node.input : undefined;
}
