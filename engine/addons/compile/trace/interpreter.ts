import type { AnyNode, Class, Function as FunctionNode, SwitchStatement } from 'acorn';
import { callBuiltIn, newDate } from './built-ins.js';
import { Expressions, unsupportedSyntax } from './expressions.js';
import { defineField, itemsOf, MOST_ITEMS } from './members.js';
import { binary, isTruthy } from './operators.js';
import { definitionOf } from './parse.js';
import { isSelfContained, namesIn, outerNames, Scope, varNames } from './scope.js';
import type { Trace } from './trace.js';
import {
  type Constant,
  type Lambda,
  type Names,
  primitive,
  type Struct,
  typeOf,
  UNDEFINED,
  Unsupported,
  type Value,
} from './values.js';

/** How a statement ended, if not by running to its end. */
type Jump = 'break' | 'continue' | { returned: Value } | undefined;

const CONVERSIONS: unknown[] = [Number, Boolean, String, parseFloat];
const DEEPEST = 24;
const MOST_STATEMENTS = 5000;

/** Runs the user's functions on traced values. What they compute ends up in the trace, and their calls disappear. */
export class Interpreter extends Expressions {
  private depth = 0;
  private executed = 0;

  constructor(readonly trace: Trace) {
    super();
  }

  call(fn: Value, self: Value | undefined, args: Value[], tail = false): Value {
    if (fn.kind === 'lambda') return this.run(fn, fn, self, args, tail);
    const callee = this.trace.pin(fn);
    const result = callBuiltIn(this, callee, self, args);
    if (result) return result;
    const { node, view } = definitionOf(callee);
    if (!('params' in node)) throw new Unsupported('a class without new');
    return this.run({ node, scope: outerNames(view) }, fn, self, args, tail);
  }

  protected takesOneArgument(fn: Value): boolean {
    if (fn.kind === 'constant' && CONVERSIONS.includes(fn.sample)) return true;
    if (fn.kind !== 'lambda' && fn.kind !== 'constant') return false;
    const node = fn.kind === 'lambda' ? fn.node : definitionOf(fn.sample).node;
    return 'params' in node && node.params.length <= 1 && node.params[0]?.type !== 'RestElement';
  }

  /** Whether a function that `takesOneArgument` can reach nothing but that argument. */
  isSelfContained(fn: Value): boolean {
    if (fn.kind === 'lambda') return isSelfContained(fn.node, fn.scope);
    if (CONVERSIONS.includes((fn as Constant).sample)) return true;
    const { node, view } = definitionOf((fn as Constant).sample);
    return 'params' in node && isSelfContained(node, outerNames(view));
  }

  protected construct(fn: Value, args: Value[]): Value {
    const kind = this.trace.pin(fn);
    if (kind === Date) return newDate(this.trace, args);
    const { node, view } = definitionOf(kind);
    if ('params' in node || node.superClass)
      throw new Unsupported('new with something other than a class without a parent');
    const instance: Struct = {
      kind: 'struct',
      prototype: (kind as { prototype: object }).prototype,
      fields: new Map(),
    };
    const scope = new Scope(outerNames(view));
    if (node.id) scope.declare(node.id.name, fn, true);
    const initialiser = this.defineFields(node, instance, scope);
    const result = initialiser && this.run({ node: initialiser, scope }, fn, instance, args, false);
    if (result && typeOf(result) !== 'undefined') throw new Unsupported('a constructor that returns a value');
    return instance;
  }

  /** Gives the instance its declared fields, and gives the class's constructor. */
  private defineFields({ body }: Class, instance: Struct, outer: Names): FunctionNode | undefined {
    const scope = new Scope(outer);
    scope.declare('this', instance);
    let initialiser: FunctionNode | undefined;
    for (const element of body.body) {
      if (element.type === 'StaticBlock' || element.static) continue;
      if (element.key.type === 'PrivateIdentifier') throw new Unsupported('a class with private members');
      if (element.type === 'MethodDefinition') {
        if (element.kind === 'constructor') initialiser = element.value;
        continue;
      }
      if (element.computed) throw new Unsupported('a class with computed fields');
      const name = String(primitive(this.keyOf(element, scope)).sample);
      defineField(instance, name, element.value ? this.evaluate(element.value, scope) : UNDEFINED);
    }
    return initialiser;
  }

  private run(
    { node, scope: outer }: Omit<Lambda, 'kind'>,
    fn: Value,
    self: Value | undefined,
    args: Value[],
    tail: boolean,
  ): Value {
    if (node.async || node.generator) throw new Unsupported('an async function or a generator');
    if (++this.depth > DEEPEST || ++this.executed > MOST_STATEMENTS) throw new Unsupported('deep recursion');
    const parameters = new Scope(outer);
    if (node.id && node.type === 'FunctionExpression') parameters.declare(node.id.name, fn, true);
    if (node.type !== 'ArrowFunctionExpression') {
      parameters.declare('this', self && typeOf(self) !== 'undefined' ? self : undefined);
      parameters.declare('arguments');
    }
    const names = node.params.flatMap(namesIn);
    for (const name of names) parameters.declare(name);
    const pattern = { type: 'ArrayPattern', elements: node.params } as AnyNode;
    this.destructure(pattern, { kind: 'tuple', items: args }, parameters, (name, value) =>
      parameters.declare(name, value),
    );

    let result: Value;
    if (node.body.type === 'BlockStatement') {
      for (const name of varNames(node.body)) if (!names.includes(name)) parameters.declare(name, UNDEFINED);
      const jump = this.block(node.body.body, parameters, tail);
      result = typeof jump === 'object' ? jump.returned : UNDEFINED;
    } else {
      result = this.evaluate(node.body, parameters, tail);
    }
    this.depth--;
    return result;
  }

  private block(statements: AnyNode[], outer: Names, tail: boolean, from = 0): Jump {
    const scope = scopeFor(statements, outer);
    for (const statement of statements.slice(from)) {
      const jump = this.execute(statement, scope, tail);
      if (jump) return jump;
    }
    return undefined;
  }

  private execute(node: AnyNode, scope: Scope, tail: boolean): Jump {
    if (++this.executed > MOST_STATEMENTS) throw new Unsupported('too many statements for one line');
    switch (node.type) {
      case 'ExpressionStatement':
        this.evaluate(node.expression, scope);
        return undefined;
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          if (init || node.kind !== 'var')
            this.declare(node.kind, id, init ? this.evaluate(init, scope) : UNDEFINED, scope);
        }
        return undefined;
      case 'ReturnStatement':
        return { returned: node.argument ? this.evaluate(node.argument, scope, tail) : UNDEFINED };
      case 'IfStatement': {
        const taken = isTruthy(this.trace, this.evaluate(node.test, scope)) ? node.consequent : node.alternate;
        return taken ? this.execute(taken, scope, tail) : undefined;
      }
      case 'BlockStatement':
        return this.block(node.body, scope, tail);
      case 'TryStatement':
        // Nothing that can be traced throws, so the handler is never reached.
        if (node.finalizer) throw new Unsupported('finally');
        return this.execute(node.block, scope, false);
      case 'SwitchStatement':
        return this.choose(node, scope, tail);
      case 'ForStatement':
      case 'WhileStatement':
      case 'ForOfStatement':
        return this.loop(node, scope);
      case 'BreakStatement':
      case 'ContinueStatement':
        return node.type === 'BreakStatement' ? 'break' : 'continue';
      case 'FunctionDeclaration':
      case 'EmptyStatement':
        return undefined;
      default:
        throw unsupportedSyntax(node);
    }
  }

  private declare(kind: string, pattern: AnyNode, value: Value, scope: Scope): void {
    if (!['var', 'let', 'const'].includes(kind)) throw new Unsupported(`a ${kind} declaration`);
    this.destructure(pattern, value, scope, (name, part) =>
      kind === 'var' ? scope.write(name, part) : scope.declare(name, part, kind === 'const'),
    );
  }

  private choose({ discriminant, cases }: SwitchStatement, outer: Scope, tail: boolean): Jump {
    const value = this.evaluate(discriminant, outer);
    const statements = cases.flatMap(({ consequent }) => consequent);
    const scope = scopeFor(statements, outer);
    const matched = cases.findIndex(
      ({ test }) => test && isTruthy(this.trace, binary(this.trace, '===', value, this.evaluate(test, scope))),
    );
    const chosen = matched >= 0 ? matched : cases.findIndex(({ test }) => !test);
    if (chosen < 0) return undefined;
    const jump = this.block(
      statements,
      outer,
      tail,
      cases.slice(0, chosen).flatMap(({ consequent }) => consequent).length,
    );
    return jump === 'break' ? undefined : jump;
  }

  /** A loop is written out round by round. */
  private loop(node: AnyNode & { type: 'ForStatement' | 'WhileStatement' | 'ForOfStatement' }, outer: Scope): Jump {
    const head = node.type === 'ForStatement' ? node.init : node.type === 'ForOfStatement' ? node.left : undefined;
    let scope = scopeFor(head ? [head] : [], outer);
    const items = node.type === 'ForOfStatement' ? itemsOf(this, this.evaluate(node.right, scope)) : [];
    if (node.type === 'ForStatement' && head) {
      if (head.type === 'VariableDeclaration') this.execute(head, scope, false);
      else this.evaluate(head, scope);
    }
    for (let round = 0; round <= MOST_ITEMS; round++) {
      scope = scope.copy();
      if (node.type === 'ForOfStatement') {
        if (head?.type !== 'VariableDeclaration') throw unsupportedSyntax(node);
        if (round >= items.length) return undefined;
        this.declare(head.kind, head.declarations[0].id, items[round], scope);
      } else {
        if (round > 0 && node.type === 'ForStatement' && node.update) this.evaluate(node.update, scope);
        if (node.test && !isTruthy(this.trace, this.evaluate(node.test, scope))) return undefined;
      }
      const jump = this.execute(node.body, scope, false);
      if (jump && jump !== 'continue') return jump === 'break' ? undefined : jump;
    }
    throw new Unsupported('a long loop');
  }
}

/** A block's own variables exist from its start, and its functions can be called from there. */
function scopeFor(statements: AnyNode[], outer: Names): Scope {
  const scope = new Scope(outer);
  for (const node of statements) {
    if (node.type === 'FunctionDeclaration' && node.id) scope.declare(node.id.name, { kind: 'lambda', node, scope });
    if (node.type === 'ClassDeclaration' && node.id) scope.declare(node.id.name);
    if (node.type !== 'VariableDeclaration' || node.kind === 'var') continue;
    for (const name of node.declarations.flatMap(({ id }) => namesIn(id))) scope.declare(name);
  }
  return scope;
}
