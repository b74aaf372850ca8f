import type {
  AnyNode,
  AssignmentExpression,
  CallExpression,
  MemberExpression,
  ObjectExpression,
  Property,
} from 'acorn';
import { type Caller, defineField, itemsOf, readMember, writeMember } from './members.js';
import { binary, isTruthy, toNumber, unary } from './operators.js';
import { concatenate } from './slices.js';
import {
  constant,
  isNullish,
  type Names,
  primitive,
  type Struct,
  UNDEFINED,
  Unsupported,
  type Value,
} from './values.js';

/** Returned inside an optional chain once it has met null or undefined. */
const CUT_SHORT = constant(undefined);

export type Bind = (name: string, value: Value) => void;

/** Evaluates expressions on traced values. `tail` is true where the value is what a flatMap's function returns. */
export abstract class Expressions implements Caller {
  abstract readonly trace: Caller['trace'];
  abstract call(fn: Value, self: Value | undefined, args: Value[], tail?: boolean): Value;
  protected abstract construct(fn: Value, args: Value[]): Value;
  protected abstract takesOneArgument(fn: Value): boolean;

  protected evaluate(node: AnyNode, scope: Names, tail = false): Value {
    const { trace } = this;
    switch (node.type) {
      case 'Literal': {
        const { regex, value } = node;
        return constant(
          regex ? trace.shared.once(`regex ${node.raw}`, () => literal(new RegExp(regex.pattern, regex.flags))) : value,
        );
      }
      case 'Identifier':
        return scope.read(node.name);
      case 'ThisExpression':
        return scope.read('this');
      case 'TemplateLiteral': {
        const parts = node.expressions.map((part) => primitive(this.evaluate(part, scope)));
        return concatenate(
          trace,
          node.quasis.flatMap(({ value }, i) => [constant(value.cooked), ...parts.slice(i, i + 1)]),
        );
      }
      case 'ArrayExpression':
        return { kind: 'tuple', items: this.list(node.elements, scope) };
      case 'ObjectExpression':
        return this.object(node, scope);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
        return { kind: 'lambda', node, scope };
      case 'UnaryExpression':
        if (node.operator === 'delete') throw new Unsupported('delete');
        return unary(trace, node.operator, this.evaluate(node.argument, scope));
      case 'BinaryExpression':
        return binary(trace, node.operator, this.evaluate(node.left, scope), this.evaluate(node.right, scope));
      case 'LogicalExpression': {
        const left = this.evaluate(node.left, scope);
        return this.decides(node.operator, left) ? left : this.evaluate(node.right, scope, tail);
      }
      case 'ConditionalExpression':
        return this.evaluate(
          isTruthy(trace, this.evaluate(node.test, scope)) ? node.consequent : node.alternate,
          scope,
          tail,
        );
      case 'SequenceExpression':
        return node.expressions.map((part) => this.evaluate(part, scope)).at(-1) as Value;
      case 'AssignmentExpression':
        return this.assignment(node, scope);
      case 'UpdateExpression': {
        const place = this.place(node.argument, scope);
        const before = toNumber(trace, place.read());
        const after = binary(trace, node.operator[0], before, constant(1));
        place.write(after);
        return node.prefix ? after : before;
      }
      case 'MemberExpression':
        return this.member(node, this.evaluate(node.object, scope), scope);
      case 'ChainExpression': {
        const value = this.evaluate(node.expression, scope);
        return value === CUT_SHORT ? UNDEFINED : value;
      }
      case 'CallExpression':
        return this.invocation(node, scope, tail);
      case 'NewExpression':
        return this.construct(this.evaluate(node.callee, scope), this.list(node.arguments, scope));
      default:
        throw unsupportedSyntax(node);
    }
  }

  /** Takes a value apart as the pattern says. */
  protected destructure(pattern: AnyNode, value: Value, scope: Names, bind: Bind): void {
    switch (pattern.type) {
      case 'Identifier':
        bind(pattern.name, value);
        return;
      case 'AssignmentPattern': {
        const missing = value.kind === 'constant' && value.sample === undefined;
        this.destructure(pattern.left, missing ? this.evaluate(pattern.right, scope) : value, scope, bind);
        return;
      }
      case 'ArrayPattern':
        if (value.kind !== 'fields') itemsOf(this, value);
        for (const [index, element] of pattern.elements.entries()) {
          if (element?.type === 'RestElement')
            this.destructure(
              element.argument,
              { kind: 'tuple', items: itemsOf(this, value).slice(index) },
              scope,
              bind,
            );
          else if (element) this.destructure(element, readMember(this, value, constant(index)), scope, bind);
        }
        return;
      case 'ObjectPattern':
        if (isNullish(value)) throw new Unsupported('destructuring of a missing value');
        for (const property of pattern.properties) {
          if (property.type !== 'Property') throw unsupportedSyntax(property);
          this.destructure(property.value, readMember(this, value, this.keyOf(property, scope)), scope, bind);
        }
        return;
      default:
        throw unsupportedSyntax(pattern);
    }
  }

  protected list(nodes: (AnyNode | null)[], scope: Names): Value[] {
    return nodes.flatMap((node) => {
      if (!node) throw new Unsupported('an array with holes');
      return node.type === 'SpreadElement'
        ? [...itemsOf(this, this.evaluate(node.argument, scope))]
        : [this.evaluate(node, scope)];
    });
  }

  protected keyOf({ key, computed }: Pick<Property, 'computed'> & { key: AnyNode }, scope: Names): Value {
    return !computed && key.type === 'Identifier' ? constant(key.name) : this.evaluate(key, scope);
  }

  /** Whether the left side of `&&`, `||` or `??` is the result. */
  private decides(operator: string, left: Value): boolean {
    return operator === '??' ? !isNullish(left) : isTruthy(this.trace, left) === (operator === '||');
  }

  private object(node: ObjectExpression, scope: Names): Struct {
    const struct: Struct = { kind: 'struct', prototype: Object.prototype, fields: new Map() };
    for (const property of node.properties) {
      if (property.type === 'Property') {
        if (property.kind !== 'init') throw new Unsupported('a getter or setter in an object literal');
        const name = String(this.trace.pin(primitive(this.keyOf(property, scope))));
        defineField(struct, name, this.evaluate(property.value, scope));
        continue;
      }
      const spread = this.evaluate(property.argument, scope);
      if (spread.kind !== 'struct') throw new Unsupported('the spread of something that the function did not make');
      for (const [name, value] of spread.fields) defineField(struct, name, value);
    }
    return struct;
  }

  private member(node: MemberExpression, object: Value, scope: Names): Value {
    if (object === CUT_SHORT || (node.optional && isNullish(object))) return CUT_SHORT;
    return readMember(this, object, this.keyOf({ key: node.property, computed: node.computed }, scope));
  }

  private place(node: AnyNode, scope: Names): { read(): Value; write(value: Value): void } {
    this.trace.change();
    if (node.type === 'Identifier')
      return { read: () => scope.read(node.name), write: (value) => scope.write(node.name, value) };
    if (node.type !== 'MemberExpression') throw unsupportedSyntax(node);
    const object = this.evaluate(node.object, scope);
    const key = this.keyOf({ key: node.property, computed: node.computed }, scope);
    return { read: () => readMember(this, object, key), write: (value) => writeMember(this, object, key, value) };
  }

  private assignment({ operator, left, right }: AssignmentExpression, scope: Names): Value {
    if (left.type === 'ArrayPattern' || left.type === 'ObjectPattern') {
      this.trace.change();
      const whole = this.evaluate(right, scope);
      this.destructure(left, whole, scope, (name, value) => scope.write(name, value));
      return whole;
    }
    const place = this.place(left, scope);
    const combining = operator.slice(0, -1);
    const before = combining === '' ? UNDEFINED : place.read();
    const logical = ['&&', '||', '??'].includes(combining);
    if (logical && this.decides(combining, before)) return before;
    const value = this.evaluate(right, scope);
    const result = combining === '' || logical ? value : binary(this.trace, combining, before, value);
    place.write(result);
    return result;
  }

  private invocation({ callee, arguments: list, optional }: CallExpression, scope: Names, tail: boolean): Value {
    if (callee.type === 'ChainExpression') throw unsupportedSyntax(callee);
    if (callee.type !== 'MemberExpression') {
      const fn = this.evaluate(callee, scope);
      return fn === CUT_SHORT || (optional && isNullish(fn))
        ? CUT_SHORT
        : this.call(fn, undefined, this.list(list, scope), tail);
    }
    // In `return line.split(' ').filter(f).map(g)`, f and g can be applied to one field at a time, however many there are.
    const name = !callee.computed && callee.property.type === 'Identifier' ? callee.property.name : '';
    const isPlain = list.length === 1 && /^(Identifier|ArrowFunctionExpression|FunctionExpression)$/.test(list[0].type);
    const chained =
      tail && isPlain && (name === 'map' || name === 'filter') && this.takesOneArgument(this.evaluate(list[0], scope));
    const self = this.evaluate(callee.object, scope, chained);
    if (chained && self.kind === 'fields')
      return { ...self, perField: [...self.perField, { method: name, fn: this.evaluate(list[0], scope) }] };
    const fn = this.member(callee, self, scope);
    return fn === CUT_SHORT || (optional && isNullish(fn))
      ? CUT_SHORT
      : this.call(fn, self, this.list(list, scope), tail);
  }
}

/** Each evaluation of a literal makes a new RegExp, so the one that stands for them all must not get into a record. */
export const literals = new WeakSet<object>();

function literal(regex: RegExp): RegExp {
  literals.add(regex);
  return regex;
}

export function unsupportedSyntax({ type }: AnyNode): Unsupported {
  return new Unsupported(`a ${type.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase()}`);
}
