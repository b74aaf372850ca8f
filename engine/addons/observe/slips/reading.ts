/** What the text of a user's function says about its parameters and its result. */

import type { AnyNode, Function as FunctionNode } from 'acorn';
import { Internals } from '../../../closure/inspect/internals.js';
import { compiledTextOf, pathOf, urlOf } from '../../../closure/inspect/scripts.js';
import { inspecting } from '../../../closure/inspect/session.js';
import { type Callable, isNative, sourceOf } from '../../../closure/reflect.js';
import { isFunction, Tree, tryParseExpression } from '../../../closure/source/syntax.js';
import type { Call } from '../call.js';

type Parsed = AnyNode & FunctionNode;

/** Undefined for a native or bound function, or a class. */
export function parse(fn: Callable): Parsed | undefined {
  for (const text of isNative(fn) ? [] : [sourceOf(fn), `{${sourceOf(fn)}\n}`]) {
    const expression = tryParseExpression(text);
    if (!expression) continue;
    const method = expression.type === 'ObjectExpression' ? expression.properties[0] : undefined;
    const node = method?.type === 'Property' ? method.value : expression;
    return isFunction(node) ? node : undefined;
  }
  return undefined;
}

export interface Parameter {
  name: string;
  /** Whether the function looks to see if it was given, or passes it on to one that may. */
  isOptional: boolean;
}

/** The first parameter after the `given` ones that the function uses. One that is destructured has no name. */
export function extraParameter(fn: Parsed, given: number): Parameter | undefined {
  const tree = new Tree(fn.body);
  for (const param of fn.params.slice(given)) {
    if (param.type === 'ArrayPattern' || param.type === 'ObjectPattern') return { name: '', isOptional: false };
    if (param.type !== 'Identifier') continue;
    const uses = tree.nodes.filter((node) => isVariable(node, param.name, tree.parentOf(node)));
    if (uses.length > 0) return { name: param.name, isOptional: uses.some((use) => testsFor(use, tree.parentOf(use))) };
  }
  return undefined;
}

function isVariable(node: AnyNode, name: string, parent: AnyNode | undefined): boolean {
  if (node.type !== 'Identifier' || node.name !== name) return false;
  if (parent?.type === 'MemberExpression') return parent.computed || parent.object === node;
  return parent?.type !== 'Property' || parent.computed || parent.value === node;
}

function testsFor(use: AnyNode, parent: AnyNode | undefined): boolean {
  const isNothing = (node: AnyNode): boolean =>
    (node.type === 'Identifier' && node.name === 'undefined') ||
    (node.type === 'Literal' && node.value === null) ||
    (node.type === 'UnaryExpression' && node.operator === 'void');
  switch (parent?.type) {
    case 'LogicalExpression':
    case 'AssignmentExpression':
      return parent.left === use;
    case 'IfStatement':
    case 'ConditionalExpression':
      return parent.test === use;
    case 'CallExpression':
      return parent.callee !== use;
    case 'UnaryExpression':
      return parent.operator === 'typeof' || parent.operator === '!';
    case 'BinaryExpression':
      return isNothing(parent.left) || isNothing(parent.right);
    default:
      return parent?.type === 'MemberExpression' && parent.optional;
  }
}

/** Whether the function is written in the call's own parentheses, and so can have no other caller. */
export function isInline(fn: Callable, { frame }: Call): boolean {
  return inspecting(() => {
    const scriptId = new Internals(fn).location()?.scriptId;
    if (!frame || !scriptId || pathOf(urlOf(scriptId)) !== pathOf(frame.script)) return false;
    const [line = '', ...later] = compiledTextOf(scriptId)
      .split(/\r\n|[\n\r\u2028\u2029]/)
      .slice(frame.line - 1);
    const call = [line.slice(frame.column - 1), ...later].join('\n');
    const start = call.indexOf(sourceOf(fn).replace(/\r\n?/g, '\n'));
    return start >= 0 && /^[\w$]+\s*\((?:\s|\/\/.*\n|\/\*.*?\*\/)*$/.test(call.slice(0, start));
  });
}

/** Methods whose result is not the collection that they were called on. */
const VOID_METHODS = ['forEach', 'push', 'unshift'];

/** On which of its ways the function gives no result. */
export function missingResult(fn: Parsed): 'always' | 'sometimes' | undefined {
  if (fn.generator) return undefined;
  const tree = new Tree(fn);
  const returns = tree.nodes.flatMap((node) =>
    node.type === 'ReturnStatement' && tree.ancestorsOf(node).find(isFunction) === fn ? [node.argument] : [],
  );
  const ends = fn.body.type !== 'BlockStatement' ? [fn.body] : fallsThrough(fn.body) ? [...returns, null] : returns;
  const missing = ends.filter((result) => !result || isVoidCall(result));
  if (missing.length === 0) return undefined;
  if (missing.length === ends.length) return 'always';
  // A call at the end, after the ways that return, is there to throw.
  const last = fn.body.type === 'BlockStatement' ? fn.body.body.at(-1) : undefined;
  return last?.type === 'ExpressionStatement' &&
    last.expression.type === 'CallExpression' &&
    last.expression.callee.type === 'Identifier'
    ? undefined
    : 'sometimes';
}

function isVoidCall(node: AnyNode): boolean {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  const { property, computed } = node.callee;
  return !computed && property.type === 'Identifier' && VOID_METHODS.includes(property.name);
}

/** Where that takes more than a glance, as with an endless loop or a switch, the answer is no. */
function fallsThrough(node: AnyNode | null | undefined): boolean {
  switch (node?.type) {
    case 'ReturnStatement':
    case 'ThrowStatement':
      return false;
    case 'BlockStatement':
      return node.body.every(fallsThrough);
    case 'IfStatement':
      return fallsThrough(node.consequent) || fallsThrough(node.alternate);
    case 'TryStatement':
      return fallsThrough(node.finalizer) && [node.block, node.handler?.body].some((way) => way && fallsThrough(way));
    case 'SwitchStatement':
      return !new Tree(node).nodes.some(({ type }) => type === 'ReturnStatement');
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      return Boolean(node.test) && node.test?.type !== 'Literal';
    default:
      return true;
  }
}

/** Whether its last statement is an expression that looks meant for a result, unlike a call that prints or counts. */
export function endsInValue({ body }: Parsed): boolean {
  const last = body.type === 'BlockStatement' ? body.body.at(-1) : undefined;
  if (last?.type !== 'ExpressionStatement') return last?.type === 'LabeledStatement';
  return last.expression.type !== 'CallExpression';
}
