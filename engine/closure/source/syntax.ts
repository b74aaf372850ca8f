import { createRequire } from 'node:module';
import type { AnyNode, Expression, Function as FunctionNode, Identifier, Options, Program } from 'acorn';

// Loading the parser takes longer than a small job, so only a thread that parses something does it.
const load = createRequire(import.meta.url);
let acorn: typeof import('acorn') | undefined;

export function tryParse(text: string, sourceType: Options['sourceType']): Program | undefined {
  acorn ??= load('acorn') as typeof import('acorn');
  try {
    return acorn.parse(text, {
      ecmaVersion: 'latest',
      sourceType,
      ranges: true,
      // A function's text is parsed without the module, method or class around it.
      allowImportExportEverywhere: true,
      allowSuperOutsideMethod: true,
      allowReturnOutsideFunction: true,
      checkPrivateFields: false,
    });
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** The text may end in a line comment. */
export function tryParseExpression(text: string): Expression | undefined {
  const statement = tryParse(`(${text}\n)`, 'script')?.body[0];
  return statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
}

export function isFunction(node: AnyNode | undefined): node is AnyNode & FunctionNode {
  return node !== undefined && /^(ArrowFunction|Function)(Expression|Declaration)$/.test(node.type);
}

/** Every node under a root, with the way back up. */
export class Tree {
  private readonly parents = new Map<AnyNode, AnyNode>();
  readonly nodes: AnyNode[];

  constructor(readonly root: AnyNode) {
    this.nodes = [root];
    for (const node of this.nodes) {
      for (const child of Object.values(node).flat()) {
        if (typeof child?.type !== 'string' || this.parents.has(child)) continue;
        this.parents.set(child, node);
        this.nodes.push(child);
      }
    }
  }

  parentOf(node: AnyNode): AnyNode | undefined {
    return this.parents.get(node);
  }

  /** Nearest first. */
  ancestorsOf(node: AnyNode): AnyNode[] {
    const ancestors: AnyNode[] = [];
    for (let up = this.parentOf(node); up; up = this.parentOf(up)) ancestors.push(up);
    return ancestors;
  }
}

export function contains(outer: { start: number; end: number }, inner: AnyNode): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export interface FreeName {
  identifier: Identifier;
  assigned: boolean;
}

interface ScopeReference {
  identifier: Identifier;
  isWrite(): boolean;
}

interface Scope {
  type: string;
  block: AnyNode;
  through: ScopeReference[];
  variables: { references: ScopeReference[] }[];
}

type Analyze = (program: Program, options: object) => { scopes: Scope[] };
let analyze: Analyze | undefined;

/** The uses of names that the program does not declare, and the uses of the outermost function's own name. */
export function freeNamesOf(program: Program, outermost: AnyNode): { free: FreeName[]; self: FreeName[] } {
  analyze ??= (load('eslint-scope') as { analyze: Analyze }).analyze;
  const { scopes } = analyze(program, { ecmaVersion: 2025, ignoreEval: true, fallback: 'iteration' });
  const own = scopes.find(({ type, block }) => type === 'function-expression-name' && block === outermost);
  const describe = (use: ScopeReference): FreeName => ({ identifier: use.identifier, assigned: use.isWrite() });
  return { free: scopes[0].through.map(describe), self: own?.variables[0].references.map(describe) ?? [] };
}
