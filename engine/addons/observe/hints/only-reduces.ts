/** Reads the text of a function that is given groups, to see whether it needs a whole group at once. */

import type { AnyNode, Function as FunctionNode } from 'acorn';
import { contains, isFunction, Tree, tryParseExpression } from '../../../closure/source/syntax.js';

/**
 * Whether all that the function does with a group is to count it, or to fold it in one pass to something small. Where
 * that is not plain from its text, the answer is no. `given` says whether its argument is the group or a whole pair.
 */
export function onlyReduces(code: string, given: 'group' | 'pair'): boolean {
  const fn = tryParseExpression(code);
  if (!isFunction(fn)) return false;
  const tree = new Tree(fn);
  const uses = usesOfGroup(fn, tree, given);
  const loops = uses.filter((use) => tree.parentOf(use)?.type === 'ForOfStatement');
  return uses.length > 0 && loops.length <= 1 && uses.every((use) => isReduced(use, tree));
}

function usesOfGroup({ params: [param] }: FunctionNode, tree: Tree, given: 'group' | 'pair'): AnyNode[] {
  const name = given === 'pair' && param?.type === 'ArrayPattern' ? param.elements[1] : param;
  if (name?.type !== 'Identifier') return [];
  const uses = variablesIn(tree.root, tree).filter((node) => node !== name && node.name === name.name);
  if (given === 'group' || name !== param) return uses;
  return uses.flatMap((use) => {
    const parent = tree.parentOf(use);
    const half = parent?.type === 'MemberExpression' && parent.property.type === 'Literal' && parent.property.value;
    return half === 0 ? [] : half === 1 ? (parent as AnyNode) : tree.root;
  });
}

function isReduced(group: AnyNode, tree: Tree): boolean {
  const parent = tree.parentOf(group);
  if (parent?.type === 'SpreadElement') return /^Math\.(max|min)$/.test(calleeOf(tree.parentOf(parent)));
  if (parent?.type === 'ForOfStatement') return parent.right === group && onlyAccumulates(parent.body, tree);
  if (parent?.type !== 'MemberExpression' || parent.computed || parent.property.type !== 'Identifier') return false;
  const method = parent.property.name;
  if (method === 'length') return true;
  const call = tree.parentOf(parent);
  if (call?.type !== 'CallExpression' || call.callee !== parent) return false;
  const [callback, zero] = call.arguments;
  if (!callback || !standsAlone(callback, method === 'reduce' ? 2 : 1, tree)) return false;
  if (method === 'map' || method === 'filter') return isReduced(call, tree);
  return method === 'some' || method === 'every' || (method === 'reduce' && (!zero || isSmall(zero)));
}

/** A callback that takes an index, or reads the result of an earlier pass, cannot run before the shuffle. */
function standsAlone(callback: AnyNode, arity: number, tree: Tree): boolean {
  const earlier = tree.nodes.flatMap((node) =>
    node.type === 'VariableDeclarator' && !contains(callback, node)
      ? variablesIn(node.id, tree).map(({ name }) => name)
      : [],
  );
  if (isFunction(callback) && callback.params.length > arity) return false;
  return !variablesIn(callback, tree).some(({ name }) => earlier.includes(name));
}

/** A loop that calls nothing but arithmetic, and stores into nothing but variables, keeps no list of what it saw. */
function onlyAccumulates(body: AnyNode, tree: Tree): boolean {
  const inside = tree.nodes.filter((node) => contains(body, node));
  return inside.every((node) => {
    if (node.type === 'CallExpression') return /^(Math\.\w+|Number|BigInt)$/.test(calleeOf(node));
    if (node.type === 'MemberExpression') return !node.computed || node.property.type === 'Literal';
    if (node.type === 'Literal') return typeof node.value !== 'string';
    return !['SpreadElement', 'TemplateLiteral', 'BreakStatement', 'ReturnStatement'].includes(node.type);
  });
}

/** A number, or a tuple or record of them. An empty one is there to be filled. */
function isSmall(zero: AnyNode | null): boolean {
  switch (zero?.type) {
    case 'Literal':
      return typeof zero.value !== 'string';
    case 'UnaryExpression':
      return isSmall(zero.argument);
    case 'Identifier':
      return zero.name === 'Infinity';
    case 'MemberExpression':
      return zero.object.type === 'Identifier' && zero.object.name === 'Number';
    case 'ArrayExpression':
      return zero.elements.length > 0 && zero.elements.every(isSmall);
    case 'ObjectExpression':
      return zero.properties.length > 0 && zero.properties.every((field) => 'value' in field && isSmall(field.value));
    default:
      return false;
  }
}

/** Such as "Number" or "Math.max", and otherwise empty. */
function calleeOf(call: AnyNode | undefined): string {
  const nameOf = (node: AnyNode): string => (node.type === 'Identifier' ? node.name : '');
  if (call?.type !== 'CallExpression') return '';
  const { callee } = call;
  return callee.type === 'MemberExpression' ? `${nameOf(callee.object)}.${nameOf(callee.property)}` : nameOf(callee);
}

function variablesIn(root: AnyNode, tree: Tree): (AnyNode & { type: 'Identifier' })[] {
  const identifiers = tree.nodes.filter((node) => node.type === 'Identifier').filter((node) => contains(root, node));
  return identifiers.filter((node) => {
    const parent = tree.parentOf(node);
    if (parent?.type === 'MemberExpression') return parent.computed || parent.object === node;
    return parent?.type !== 'Property' || parent.computed || parent.value === node;
  });
}
