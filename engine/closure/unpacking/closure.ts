import { ALIAS, type Code, type MethodPlace } from '../format.js';
import { type Callable, ownFunctions, prototypeOf, sourceOf } from '../reflect.js';
import type { FunctionView } from '../types.js';
import { expressionOf, factoryOf, type Setter } from './compile.js';

/** A variable that several functions share. Those that only read it keep a copy, which is as fast as any variable. */
export class Variable {
  value: unknown;
  readonly readers: Setter[] = [];

  set(value: unknown): void {
    this.value = value;
    for (const tell of this.readers) tell(value);
  }
}

export const views = new WeakMap<object, FunctionView>();

/** A function or class made from shipped code, with the handles on its captured variables. */
export class Closure {
  readonly fn: Callable;
  /** For a method: the object that holds it, whose prototype is its `super`. */
  readonly holder: object;
  private readonly setters: Record<string, Setter> = Object.create(null);
  private readonly variables = new Map<string, Variable>();
  /** A class's methods as its text defines them, whatever has been put in their place since. */
  private readonly methods: [instance: Callable[], statics: Callable[]] = [[], []];

  constructor(
    private code: Code,
    superclass: unknown,
    early: unknown[],
  ) {
    const shared = Object.create(null);
    for (const name of code.shared) {
      const get = (): unknown => this.variables.get(name)?.value;
      Object.defineProperty(shared, name, { get, set: (value) => this.variables.get(name)?.set(value) });
    }
    this.holder = factoryOf(code)(this.setters, shared, superclass, ...early);
    this.fn = code.form === 'method' ? ownFunctions(this.holder)[0] : (this.holder as Callable);
    views.set(this.fn, this.view(code.text, code.form));
    if (code.form !== 'class') return;
    this.methods = [ownFunctions(prototypeOf(this.fn) as object), ownFunctions(this.fn)];
    for (const method of this.methods.flat()) {
      if (method !== this.fn) views.set(method, this.view(sourceOf(method), 'method'));
    }
  }

  methodAt({ start, end, static: isStatic }: MethodPlace): Callable | undefined {
    const source = this.code.text.slice(start, end);
    return this.methods[Number(isStatic)].find((method) => sourceOf(method) === source);
  }

  /** Gives each of the code's names a value or a shared variable. A class is bound again for each task. */
  bind(code: Code, values: unknown[]): void {
    this.code = code;
    for (const [i, name] of code.names.entries()) {
      const value = values[i];
      const variable = isVariable(value) ? value : new Variable();
      if (variable !== value) variable.value = value;
      this.variables.set(name, variable);
      const setter = this.setters[name];
      if (!setter) continue;
      variable.readers.push(setter);
      setter(variable.value);
    }
  }

  private view(text: string, form: Code['form']): FunctionView {
    const captured: FunctionView['captured'] = (name) => {
      if (name === ALIAS.superclass) return { value: Object.getPrototypeOf(this.fn), assigned: false };
      // Inside a class, its own name is not a captured variable but always means the class.
      if (name === /^class\s+([\w$]+)/.exec(this.code.text)?.[1]) return { value: this.fn, assigned: false };
      const variable = this.variables.get(name === 'this' ? ALIAS.this : name);
      return variable && { value: variable.value, assigned: this.code.assigned.includes(name) };
    };
    return {
      get source() {
        return expressionOf(text.replaceAll(ALIAS.this, 'this'), form);
      },
      captured,
    };
  }
}

function isVariable(value: unknown): value is Variable {
  return typeof value === 'object' && value instanceof Variable;
}
