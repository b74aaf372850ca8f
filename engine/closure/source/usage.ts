import type { AnyNode, MemberExpression, ObjectPattern } from 'acorn';
import type { Tree } from './syntax.js';

/** What code does with a value: it needs all of it, or only reads some of its members. */
export interface Usage {
  whole: boolean;
  /** The value is a member that is called as a method, so it also sees the object it belongs to. */
  called: boolean;
  members: Map<string, Usage>;
}

export const WHOLE: Usage = { whole: true, called: false, members: new Map() };

export function usageOf(uses: AnyNode[], tree: Tree): Usage {
  const usage = unused();
  for (const use of uses) follow(use, usage, tree);
  return usage;
}

function unused(): Usage {
  return { whole: false, called: false, members: new Map() };
}

function memberOf(usage: Usage, name: string): Usage {
  const member = usage.members.get(name) ?? unused();
  usage.members.set(name, member);
  return member;
}

export function memberName({ computed, property }: MemberExpression): string | undefined {
  return keyName(property, computed);
}

export function keyName(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

function follow(node: AnyNode, usage: Usage, tree: Tree): void {
  const parent = tree.parentOf(node);
  const name = parent?.type === 'MemberExpression' && parent.object === node ? memberName(parent) : undefined;
  if (parent && name !== undefined) {
    follow(parent, memberOf(usage, name), tree);
  } else if (parent?.type === 'ChainExpression') {
    follow(parent, usage, tree);
  } else if (parent?.type === 'VariableDeclarator' && parent.init === node && parent.id.type === 'ObjectPattern') {
    destructure(parent.id, usage);
  } else {
    usage.whole = true;
    usage.called ||= parent?.type === 'CallExpression' && parent.callee === node;
    usage.called ||= parent?.type === 'TaggedTemplateExpression' && parent.tag === node;
  }
}

function destructure(pattern: ObjectPattern, usage: Usage): void {
  for (const property of pattern.properties) {
    const name = property.type === 'Property' ? keyName(property.key, property.computed) : undefined;
    if (property.type !== 'Property' || name === undefined) usage.whole = true;
    else if (property.value.type === 'ObjectPattern') destructure(property.value, memberOf(usage, name));
    else memberOf(usage, name).whole = true;
  }
}

const MUTATORS = new Set(['push', 'unshift', 'add', 'set']);

/**
 * Whether code puts things into a value and never looks at them, as in `results.push(x)` or
 * `counts[k] = (counts[k] ?? 0) + 1`. A memo cache is read outside its updates, so it does not count.
 */
export function isOnlyWritten(uses: AnyNode[], tree: Tree): boolean {
  const updates = new Set(uses.map((use) => discardedUpdate(use, tree)));
  return uses.every((use) => tree.ancestorsOf(use).some((ancestor) => updates.has(ancestor)));
}

function discardedUpdate(use: AnyNode, tree: Tree): AnyNode | undefined {
  let target = use;
  let update = tree.parentOf(use);
  while (update?.type === 'MemberExpression' && update.object === target) {
    target = update;
    update = tree.parentOf(update);
  }
  if (!update || target.type !== 'MemberExpression') return undefined;
  const isPut = update.type === 'CallExpression' && update.callee === target && MUTATORS.has(memberName(target) ?? '');
  const isStore = update.type === 'AssignmentExpression' && update.left === target;
  if (!isPut && !isStore && update.type !== 'UpdateExpression') return undefined;
  const user = tree.parentOf(update);
  if (user?.type === 'ExpressionStatement') return update;
  // An arrow that returns `cache[k] ??= f(k)` or `ids[k]++` does read the value.
  const isReturnedByChance = isPut || (update.type === 'AssignmentExpression' && /^\+?=$/.test(update.operator));
  return user?.type === 'ArrowFunctionExpression' && isReturnedByChance ? update : undefined;
}
