import type { AnyNode, Function as FunctionNode } from 'acorn';
import type { FunctionView } from '../../../closure/types.js';
import { constant, type Names, Unsupported, type Value } from './values.js';

const GLOBALS = new Map<string, unknown>(
  Object.entries({
    undefined,
    NaN,
    Infinity,
    Number,
    String,
    Boolean,
    Math,
    Array,
    Date,
    parseInt,
    parseFloat,
    isNaN,
    isFinite,
  }),
);

/** The variables that a function captured, and then the globals. */
export function outerNames(view: FunctionView): Names {
  return {
    read(name) {
      const variable = view.captured(name);
      if (variable?.assigned) throw new Unsupported(`the captured variable ${name}, which a function assigns to`);
      if (variable) return constant(variable.value);
      if (GLOBALS.has(name) && Object.is(GLOBALS.get(name), Reflect.get(globalThis, name)))
        return constant(GLOBALS.get(name));
      throw new Unsupported(name);
    },
    write(name) {
      throw new Unsupported(`an assignment to the captured variable ${name}`);
    },
  };
}

export class Scope implements Names {
  private readonly variables = new Map<string, { value: Value | undefined; fixed: boolean }>();

  constructor(private readonly outer: Names) {}

  /** Without a value, the variable exists but may not be used yet. */
  declare(name: string, value?: Value, fixed = false): void {
    this.variables.set(name, { value, fixed });
  }

  read(name: string): Value {
    const variable = this.variables.get(name);
    if (variable && !variable.value) throw new Unsupported(`${name} where it has no value`);
    return variable?.value ?? this.outer.read(name);
  }

  write(name: string, value: Value): void {
    const variable = this.variables.get(name);
    if (variable && (variable.fixed || !variable.value))
      throw new Unsupported(`an assignment to ${name} that is not allowed`);
    if (variable) variable.value = value;
    else this.outer.write(name, value);
  }

  /** Each round of a `for (let ...)` has variables of its own. */
  copy(): Scope {
    const scope = new Scope(this.outer);
    for (const [name, variable] of this.variables) scope.variables.set(name, { ...variable });
    return scope;
  }
}

/** Whether a function names nothing but its parameters and harmless globals, on any of its branches. */
export function isSelfContained(node: FunctionNode, outer: Names): boolean {
  const own = node.params.flatMap(namesIn);
  const isGlobal = (name: string): boolean => {
    try {
      const value = outer.read(name);
      return GLOBALS.has(name) && value.kind === 'constant' && Object.is(value.sample, GLOBALS.get(name));
    } catch (error) {
      if (error instanceof Unsupported) return false;
      throw error;
    }
  };
  const check = (part: AnyNode): boolean => {
    if (part.type === 'Identifier') return own.includes(part.name) || isGlobal(part.name);
    if (part.type === 'MemberExpression' && !part.computed) return check(part.object);
    if (part.type === 'Property' && !part.computed) return check(part.value);
    return part.type !== 'ThisExpression' && part.type !== 'Super' && childrenOf(part).every(check);
  };
  return [...node.params, node.body].every(check);
}

export function childrenOf(node: AnyNode): AnyNode[] {
  return Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === 'string');
}

/** The names that a pattern binds. */
export function namesIn(pattern: AnyNode | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap((property) =>
        namesIn(property.type === 'Property' ? property.value : property),
      );
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

const hoisted = new WeakMap<AnyNode, string[]>();

/** The names that `var` declares anywhere in a function's body. */
export function varNames(body: AnyNode): string[] {
  const names = hoisted.get(body) ?? search(body, true);
  hoisted.set(body, names);
  return names;
}

function search(node: AnyNode, outermost: boolean): string[] {
  if (/Expression$|Function|Class/.test(node.type)) return [];
  if (node.type === 'VariableDeclaration')
    return node.kind === 'var' ? node.declarations.flatMap(({ id }) => namesIn(id)) : [];
  const children = childrenOf(node);
  // Outside strict mode such a function is also a variable of the function around it.
  if (!outermost && children.some(({ type }) => type === 'FunctionDeclaration'))
    throw new Unsupported('a function declared in a block');
  return children.flatMap((child) => search(child, false));
}
