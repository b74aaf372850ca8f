import { constant, type Dynamic, type Scalar, typeOf, Unsupported, type Value } from './values.js';

/** A line of generated code, a condition on which the rest depends, or the head of a loop around the rest. */
export interface Statement {
  kind: 'do' | 'assume' | 'loop';
  code: string;
}

/** What all the traces of one generated function share. */
export class Shared {
  /** Strings and objects reach generated code only through this list. */
  readonly constants: unknown[] = [];
  /** Sets of bytes. For each chunk, the generated code is told whether the chunk has none of them. */
  readonly rareBytes: number[][] = [];
  /** The byte at which whole lines are split, which the search for line ends finds on its way. */
  separator: number | undefined;
  /** Counts the traced reads of what other code could change: the members of captured objects. */
  stateReads = 0;
  private readonly derived = new Map<string, unknown>();

  nameOf(value: unknown): string {
    if (!this.constants.includes(value)) this.constants.push(value);
    return `k${this.constants.indexOf(value)}`;
  }

  /** One object for each key, so that traces which need the same table or pattern also name it alike. */
  once<T>(key: string, make: () => T): T {
    if (!this.derived.has(key)) this.derived.set(key, make());
    return this.derived.get(key) as T;
  }

  lacks(bytes: number[]): string {
    return this.once(`lacks ${bytes}`, () => `lacks${this.rareBytes.push(bytes) - 1}`);
  }
}

const LONGEST = 600;

/**
 * Straight-line code for one path through the user's functions. It is right for every line that meets its
 * assumptions, and it changes nothing before the last of them, so any other line can start again from the beginning.
 */
export class Trace {
  readonly statements: Statement[] = [];
  /** Calls that change something. They run once every assumption has held. */
  readonly effects: string[] = [];
  /** The way that each branch went. */
  readonly decisions: boolean[] = [];
  /** The strings that were joined of others, by their variables. Who wants only the bytes need not join them. */
  readonly joined = new Map<string, Scalar[]>();
  splits = 0;
  /**
   * Set once a callback is traced for one field on behalf of all. Nothing may be changed from then on, since the
   * next field could see the change.
   */
  frozen = false;
  private readonly known = new Map<string, unknown>();
  private variables = 0;

  constructor(
    readonly shared: Shared,
    private readonly prefix = 't',
    /** Overrides the sample for the first branches, to reach the paths that it would not take. */
    private readonly forced: boolean[] = [],
  ) {}

  /** Call before changing a variable or an object of the traced code. */
  change(): void {
    if (this.frozen) throw new Unsupported('an assignment in a function that is applied to each field');
  }

  variable(): string {
    return `${this.prefix}${this.variables++}`;
  }

  emit(code: string, kind: Statement['kind'] = 'do'): void {
    if (this.statements.push({ kind, code }) > LONGEST) throw new Unsupported('too many operations for one line');
  }

  /** Does `work` only the first time that this trace asks for `key`. */
  once<T>(key: string, work: () => T): T {
    if (!this.known.has(key)) this.known.set(key, work());
    return this.known.get(key) as T;
  }

  /** A variable that holds the value of an expression without side effects. */
  hold(expression: string): string {
    if (/^\w+$/.test(expression)) return expression;
    return this.once(`= ${expression}`, () => {
      const name = this.variable();
      this.emit(`const ${name} = ${expression};`);
      return name;
    });
  }

  /** The value of an expression whose type does not depend on the line. */
  dynamic(expression: string, sample: unknown): Dynamic {
    return { kind: 'dynamic', code: this.hold(expression), sample };
  }

  /** The value of an expression that may be of any type. The trace goes on for the type of the sample. */
  unknown(expression: string, sample: unknown): Value {
    const value = this.dynamic(expression, sample);
    if (sample === undefined || sample === null || typeof sample === 'function') return constant(this.pin(value));
    this.assume(
      `typeof ${value.code} === '${typeof sample}'${typeof sample === 'object' ? ` && ${value.code} !== null` : ''}`,
    );
    return value;
  }

  assume(condition: string): void {
    this.once(`assume ${condition}`, () => this.emit(condition, 'assume'));
  }

  /** Follows the sample, and assumes that other lines go the same way. */
  branch(condition: string, sample: boolean): boolean {
    return this.once(`branch ${condition}`, () => {
      const taken = this.forced[this.decisions.length] ?? sample;
      this.decisions.push(taken);
      this.assume(taken ? condition : `!(${condition})`);
      return taken;
    });
  }

  /** Assumes that a value is what it was for the sample, and gives that. */
  pin(value: Value): unknown {
    if (value.kind === 'constant') return value.sample;
    if (value.kind !== 'dynamic' && value.kind !== 'slice')
      throw new Unsupported(`a new ${typeOf(value)} as a key or an option`);
    if (value.kind === 'slice') throw new Unsupported("a field's text as a property name or an option");
    const expected = this.code(constant(value.sample));
    this.assume(
      typeof value.sample === 'number' ? `Object.is(${value.code}, ${expected})` : `${value.code} === ${expected}`,
    );
    return value.sample;
  }

  /** An expression for the value. For a slice, this is where its string is made. */
  code(value: Scalar): string {
    if (value.kind === 'dynamic') return value.code;
    if (value.kind === 'slice') return this.hold(`state.text(${value.start}, ${value.end})`);
    const { sample } = value;
    if (typeof sample === 'number') return sample < 0 || Object.is(sample, -0) ? `(-${-sample})` : String(sample);
    return sample === undefined || sample === null || typeof sample === 'boolean'
      ? String(sample)
      : this.shared.nameOf(sample);
  }
}
