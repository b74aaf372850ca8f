import { createRequire } from 'node:module';
import type { Class, Function as FunctionNode, Property } from 'acorn';
import type { FunctionView } from '../../../closure/types.js';
import { viewOf } from '../../../closure/unpack.js';
import { Unsupported } from './values.js';

const MOST_KEPT = 512;
const parsed = new Map<string, FunctionNode | Class>();
let acorn: typeof import('acorn') | undefined;

/** The syntax tree of a function or class that was shipped as source, and what it captured. */
export function definitionOf(fn: unknown): { node: FunctionNode | Class; view: FunctionView } {
  const view = viewOf(fn);
  if (!view)
    throw new Unsupported(typeof fn === 'function' ? `${fn.name || 'a function'}()` : 'a call of what is no function');
  const { source } = view;
  if (!parsed.has(source)) {
    if (parsed.size === MOST_KEPT) parsed.clear();
    parsed.set(source, parse(source));
  }
  return { node: parsed.get(source) as FunctionNode | Class, view };
}

function parse(source: string): FunctionNode | Class {
  acorn ??= createRequire(import.meta.url)('acorn') as typeof import('acorn');
  try {
    const options = { ecmaVersion: 'latest', allowSuperOutsideMethod: true, checkPrivateFields: false } as const;
    const node = acorn.parseExpressionAt(source, 0, options);
    return (node.type === 'ObjectExpression' ? (node.properties[0] as Property).value : node) as FunctionNode | Class;
  } catch {
    throw new Unsupported('syntax that the parser does not know');
  }
}
