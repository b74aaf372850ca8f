import { compare } from '../../../values/order.js';
import { Interpreter } from '../trace/interpreter.js';
import { readMember } from '../trace/members.js';
import { constant, typeOf, UNDEFINED, Unsupported, type Value } from '../trace/values.js';
import { type Comparison, NOT_IN_TURN } from './comparison.js';

/** Knows the engine's own `compare`, which has no source here. */
export class OrderInterpreter extends Interpreter {
  constructor(private readonly comparison: Comparison) {
    super(comparison);
  }

  override call(fn: Value, self: Value | undefined, args: Value[], tail?: boolean): Value {
    if (fn.kind !== 'constant' || fn.sample !== compare) return super.call(fn, self, args, tail);
    return this.natural(args[0] ?? UNDEFINED, args[1] ?? UNDEFINED);
  }

  private natural(a: Value, b: Value): Value {
    const { comparison } = this;
    if (a.kind === 'struct' && b.kind === 'struct') {
      const [method, other] = [a, b].map((key) => readMember(this, key, constant('compareTo')));
      if (typeOf(method) !== 'function' || typeOf(other) !== 'function') throw new Unsupported('keys with no order');
      const result = this.call(method, a, [b]);
      if (typeOf(result) !== 'number') throw new Unsupported('a compareTo that gives no number');
      return comparison.signOf(result) === 0 ? constant(0) : result;
    }
    if (a.kind === 'tuple' && b.kind === 'tuple') {
      for (let i = 0; i < a.items.length && i < b.items.length; i++) {
        const order = this.natural(a.items[i], b.items[i]);
        if (comparison.signOf(order) !== 0) return order;
      }
      return constant(a.items.length - b.items.length);
    }
    const type = typeOf(a);
    if (type === typeOf(b) && (type === 'number' || type === 'string')) {
      if (a.kind === 'constant' && b.kind === 'constant') return constant(compare(a.sample, b.sample));
      if (a.kind === 'dynamic' && b.kind === 'dynamic') return this.twins(a.code, b.code);
    }
    if (a.kind === 'dynamic' && b.kind === 'dynamic' && a.sample instanceof Date && b.sample instanceof Date) {
      const [left, right] = [a, b].map(({ code, sample }) => {
        comparison.assume(`Object.getPrototypeOf(${code}) === Date.prototype && !${code}.compareTo`);
        return comparison.dynamic(`${code}.getTime()`, (sample as Date).getTime());
      });
      return this.twins(left.code, right.code);
    }
    throw new Unsupported('keys with no order');
  }

  private twins(left: string, right: string): Value {
    const holds = (operator: string): boolean => {
      const answer = this.comparison.dynamic(`${left} ${operator} ${right}`, false) as Value;
      if (answer.kind !== 'constant') throw new Unsupported(NOT_IN_TURN);
      return answer.sample as boolean;
    };
    return constant(holds('<') ? -1 : Number(holds('>')));
  }
}
