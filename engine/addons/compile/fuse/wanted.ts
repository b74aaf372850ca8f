/** Finds the strings of a cached record that no function can see, so that they need not be made. */

import type { AnyNode } from 'acorn';
import { keyName } from '../../../closure/source/usage.js';
import type { LiveStep } from '../../../core/executor/step.js';
import type { Shape } from '../batches/shape.js';
import { definitionOf } from '../trace/parse.js';
import { childrenOf } from '../trace/scope.js';
import { Unsupported } from '../trace/values.js';
import { callsOf } from './calls.js';
import type { Sink } from './loop.js';

/** What is done with a value: anything at all, or no more than to read these members. */
class Use {
  whole = false;
  iterated = false;
  readonly members = new Map<string, Use>();

  get isAny(): boolean {
    return this.whole || this.iterated || this.members.size > 0;
  }

  member(name: string): Use {
    if (!this.members.has(name)) this.members.set(name, new Use());
    return this.members.get(name) as Use;
  }
}

const WHOLE = Object.assign(new Use(), { whole: true });

/** For each string of the shape in turn, whether it is needed. Without `steps`, all are. */
export function wantedStrings(shape: Shape, steps: LiveStep[] | undefined, sink: Sink): boolean[] {
  if (!steps) return stringsIn(shape, WHOLE);
  const use = new Use();
  const calls = callsOf(steps);
  for (const [i, { kind, fn }] of calls.entries()) {
    const next = calls.at(i + 1);
    noteParameter(fn, 0, use);
    // A filter passes the record on. So does a keyBy, but a mapValues after it is the last to see it.
    if (kind === 'filter') continue;
    if (kind === 'keyBy' && next?.kind === 'mapValues') noteParameter(next.fn, 0, use);
    else if (kind === 'keyBy' || kind === 'mapValues') use.whole = true;
    return stringsIn(shape, use);
  }
  if (sink.kind === 'fold') noteParameter(sink.fn, 1, use);
  else use.whole = true;
  return stringsIn(shape, use);
}

function stringsIn(shape: Shape, use: Use | undefined): boolean[] {
  if (!('parts' in shape)) return shape.kind === 'string' ? [use?.isAny === true] : [];
  if (shape.kind === 'union') return shape.parts.flatMap((part) => stringsIn(part, use));
  const names = shape.kind === 'object' ? shape.names : shape.parts.map((_, i) => String(i));
  // What is no field may be a method or a getter, which sees everything.
  const seesAll =
    use !== undefined &&
    (use.whole ||
      shape.kind === 'list' ||
      (use.iterated && shape.kind === 'object') ||
      [...use.members.keys()].some((name) => !names.includes(name)));
  return shape.parts.flatMap((part, i) => stringsIn(part, seesAll ? WHOLE : use?.members.get(names[i])));
}

function noteParameter(fn: unknown, index: number, use: Use): void {
  let node: AnyNode;
  try {
    node = definitionOf(fn).node as AnyNode;
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    use.whole = true;
    return;
  }
  if (!('params' in node) || node.params.some(({ type }) => type === 'RestElement')) {
    use.whole = true;
    return;
  }
  // Scopes are ignored. Another variable of the same name can only make more seem needed.
  const names = new Map<string, Use>();
  const bind = (pattern: AnyNode | null | undefined, to: Use): void => {
    if (pattern?.type === 'Identifier') {
      names.set(pattern.name, to);
    } else if (pattern?.type === 'ArrayPattern') {
      to.iterated = true;
      for (const [i, element] of pattern.elements.entries()) {
        if (element?.type === 'RestElement') to.whole = true;
        else if (element) bind(element, to.member(String(i)));
      }
    } else if (pattern?.type === 'ObjectPattern') {
      for (const part of pattern.properties) {
        const name = part.type === 'Property' ? keyName(part.key, part.computed) : undefined;
        if (part.type === 'Property' && name !== undefined) bind(part.value, to.member(name));
        else use.whole = true;
      }
    } else if (pattern) {
      use.whole = true;
    }
  };
  bind(node.params[index], use);

  /** The use of the value that an expression names, if that is a part of the parameter. */
  const follow = (part: AnyNode): Use | undefined => {
    if (part.type === 'Identifier') {
      if (part.name === 'arguments' || part.name === 'eval') use.whole = true;
      return names.get(part.name);
    }
    if (part.type === 'ChainExpression') return follow(part.expression);
    const name = part.type === 'MemberExpression' ? keyName(part.property, part.computed) : undefined;
    if (part.type === 'MemberExpression' && name !== undefined) return follow(part.object)?.member(name);
    // A method sees the object that it is called on.
    const called = part.type === 'CallExpression' ? part.callee : part.type === 'TaggedTemplateExpression' && part.tag;
    const method = called && called.type === 'ChainExpression' ? called.expression : called;
    for (const child of childrenOf(part)) {
      const isMethod = child === called && method && method.type === 'MemberExpression';
      for (const seen of isMethod ? [method.object, method.property] : [child]) letGo(seen);
    }
    return undefined;
  };
  const letGo = (part: AnyNode): void => {
    const seen = follow(part);
    if (seen) seen.whole = true;
  };
  for (const part of [...node.params.filter((_, i) => i !== index), node.body]) letGo(part);
}
