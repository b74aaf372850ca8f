/**
 * One path through a comparator, for two keys of which nothing is known but their shape.
 *
 * A term is a value that is computed from one key alone. It is a variable `t3` of the key's own trace, and is called
 * `a3` and `b3` here. The two keys may meet only where a term is compared with its twin, or is subtracted from it for
 * the sign of the result. So all that a path learns of the keys is how some terms relate.
 */

import { Trace } from '../trace/trace.js';
import { constant, type Dynamic, Unsupported, type Value } from '../trace/values.js';

/** The sign of the first key's term against the second's. */
export type Relation = -1 | 0 | 1;

const RELATIONS: Relation[] = [0, -1, 1];
const SIDED = /\b[abd]\d+\b/g;
const OPERATION = /^(\S+) (\S+) (\S+)$/;
const LITERAL = /^(?:(\d[\d.e+-]*)|\((-[\d.e+-]+)\))$/;
const TESTS = new Map<string, (sign: number) => boolean>([
  ['<', (sign) => sign < 0],
  ['<=', (sign) => sign <= 0],
  ['>', (sign) => sign > 0],
  ['>=', (sign) => sign >= 0],
  ['===', (sign) => sign === 0],
]);
export const NOT_IN_TURN = 'more than comparisons of the same part of both keys';

const sidesIn = (code: string): string => [...new Set(code.match(SIDED)?.map((name) => name[0]))].join('');
const unsided = (code: string): string => code.replace(SIDED, (name) => `t${name.slice(1)}`);

export class Comparison extends Trace {
  readonly relations = new Map<string, Relation>();
  /** What was chosen wherever the keys could go several ways, and out of how many. */
  readonly choices: { taken: number; of: number }[] = [];
  /** Numbers of which only the sign is known, which is a term's relation or its opposite. They are `d0`, `d1`... */
  private readonly differences: { term: string; sign: number }[] = [];

  constructor(
    /** Computes the terms, and assumes of every key whatever is assumed of either here. */
    private readonly key: Trace,
    /** The sample's value of each term. Its type is that of every key's. */
    private readonly samples: Map<string, unknown>,
    private readonly script: number[],
  ) {
    super(key.shared);
  }

  /** The sign of what `order` says on this path, of two keys that are built like `key`. */
  run(key: Value, order: (keys: Value[]) => Value): number {
    const keys = [this.sided(key, 'a'), this.sided(key, 'b')];
    const before = partsOf(keys);
    const result = order([...keys]);
    const after = partsOf(keys);
    if (this.effects.length > 0 || after.length !== before.length || after.some((part, i) => part !== before[i]))
      throw new Unsupported('an accumulator, or a change to a key');
    return this.signOf(result);
  }

  signOf(value: Value): number {
    if (value.kind === 'constant' && typeof value.sample === 'number') return Math.sign(value.sample) || 0;
    if (value.kind !== 'dynamic' || value.code[0] !== 'd') throw new Unsupported(NOT_IN_TURN);
    return this.signOfDifference(value.code);
  }

  override dynamic(expression: string, sample: unknown): Dynamic {
    const sides = sidesIn(expression);
    // Whoever applies an operator takes a constant as well.
    if (sides.length > 1 || sides === 'd') return this.meeting(expression) as Dynamic;
    const { code } = this.key.dynamic(unsided(expression), sample);
    this.samples.set(code, sample);
    return { kind: 'dynamic', code: sides ? sides + code.slice(1) : code, sample };
  }

  override emit(code: string, kind?: string): void {
    if (kind !== 'assume' || !['', 'a', 'b'].includes(sidesIn(code))) throw new Unsupported(NOT_IN_TURN);
    this.key.assume(unsided(code));
  }

  /** A condition on one key is a term too, and false comes before true. */
  override branch(condition: string, sample: boolean): boolean {
    const side = sidesIn(condition);
    if (side === '') return this.key.branch(condition, sample);
    const term = unsided(condition);
    if (typeof this.samples.get(term) !== 'boolean') throw new Unsupported(NOT_IN_TURN);
    const relation = this.relation(term);
    if (relation === 0) return this.once(`both ${term}`, () => this.choose(2) === 1);
    return relation > 0 === (side === 'a');
  }

  private meeting(expression: string): Value {
    const [, call, argument] = /^(!!|Math\.sign\()(d\d+)\)?$/.exec(expression) ?? [];
    if (call) return call === '!!' ? constant(this.signOfDifference(argument) !== 0) : this.scaled(argument, 1);
    const [, left = '', operator, right = ''] = OPERATION.exec(expression) ?? [];
    const test = TESTS.get(operator);
    const term = unsided(left);
    if (/^(ab|ba)$/.test(sidesIn(expression)) && term === unsided(right)) {
      const type = typeof this.samples.get(term);
      const sign = left[0] === 'a' ? 1 : -1;
      // Finite numbers differ by zero only if they are equal, and an overflow keeps its sign.
      if (operator === '-' && type === 'number') return this.difference(term, sign);
      if (test && ['number', 'string', 'boolean'].includes(type)) return constant(test(sign * this.relation(term)));
    }
    const [difference, other, way] = left[0] === 'd' ? [left, right, 1] : [right, left, -1];
    if (/^d\d+$/.test(difference)) {
      const number = this.numberIn(other);
      if (test && number === 0) return constant(test(way * this.signOfDifference(difference)));
      // A smaller factor could round a difference to zero.
      if (operator === '*' && Math.abs(number) >= 1) return this.scaled(difference, Math.sign(number));
    }
    throw new Unsupported(NOT_IN_TURN);
  }

  /** The value of a finite literal, or of a captured object's field. NaN for anything else. */
  private numberIn(code: string): number {
    const sample = this.samples.get(code);
    if (typeof sample === 'number' && Number.isFinite(sample))
      return this.key.pin({ kind: 'dynamic', code, sample }) as number;
    const [, positive, negative] = LITERAL.exec(code) ?? [];
    return Number(positive ?? negative);
  }

  private difference(term: string, sign: number): Dynamic {
    return { kind: 'dynamic', code: `d${this.differences.push({ term, sign }) - 1}`, sample: 0 };
  }

  private scaled(difference: string, factor: number): Dynamic {
    const { term, sign } = this.differences[Number(difference.slice(1))];
    return this.difference(term, sign * factor);
  }

  private signOfDifference(difference: string): number {
    const { term, sign } = this.differences[Number(difference.slice(1))];
    return sign * this.relation(term);
  }

  private relation(term: string): Relation {
    if (!this.relations.has(term)) {
      // NaN is in no relation, and two infinities differ by NaN.
      if (typeof this.samples.get(term) === 'number') this.key.assume(`Number.isFinite(${term})`);
      this.relations.set(term, RELATIONS[this.choose(RELATIONS.length)]);
    }
    return this.relations.get(term) as Relation;
  }

  private choose(of: number): number {
    const taken = this.script[this.choices.length] ?? 0;
    this.choices.push({ taken, of });
    return taken;
  }

  private sided(value: Value, side: string): Value {
    if (value.kind === 'tuple') return { ...value, items: value.items.map((item) => this.sided(item, side)) };
    if (value.kind === 'struct')
      return { ...value, fields: new Map([...value.fields].map(([name, part]) => [name, this.sided(part, side)])) };
    if (value.kind !== 'dynamic') return value;
    this.samples.set(value.code, value.sample);
    return { ...value, code: side + value.code.slice(1) };
  }
}

/** All that the values hold. A list that is the same afterwards shows that they were not changed. */
function partsOf(values: Value[], seen = new Set<Value>()): unknown[] {
  return values.flatMap((value) => {
    if (seen.has(value)) return [value];
    seen.add(value);
    const inner = value.kind === 'tuple' ? value.items : value.kind === 'struct' ? [...value.fields.values()] : [];
    return [value, inner.length, ...partsOf(inner, seen)];
  });
}
