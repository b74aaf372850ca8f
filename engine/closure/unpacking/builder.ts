import type { ClassTable } from '../../values/classes.js';
import { setField } from '../../values/copy.js';
import { TaskNotSerializableError } from '../../values/errors.js';
import { keyMap } from '../../values/key-map.js';
import type { Layout, Packed, Shell } from '../format.js';
import { type Callable, constructorOf, prototypeOf } from '../reflect.js';
import { copies, rebuilt, symbolOfId } from '../tokens.js';
import { Closure, Variable } from './closure.js';
import { memberAt, resolve } from './references.js';

/** The closure behind each class, by its prototype. A class is made once on a thread, and then only bound again. */
const classes = new WeakMap<object, Closure>();

/**
 * Makes one copy of part of a package. Each node is first made as an empty shell and later filled, from a queue, so
 * that neither cycles nor long chains matter.
 */
export class Builder {
  /** The class instances made so far. */
  readonly instances: object[] = [];
  private readonly made: unknown[];
  private readonly closures = new Map<number, Closure>();
  private readonly unfilled: number[] = [];
  private readonly lastSteps: (() => void)[] = [];

  constructor(
    private readonly packed: Packed,
    private readonly known: ClassTable,
  ) {
    this.made = new Array(packed.nodes.length / 3);
  }

  /** The value in a cell. It is complete only after `finish`. */
  cell(at: number): unknown {
    const { cells, links } = this.packed;
    return links[at] === 1 ? this.node(cells[at] as number) : cells[at];
  }

  node(node: number): unknown {
    if (this.made[node] !== undefined) return this.made[node];
    const value = this.make(node, this.layoutOf(node).shell);
    this.made[node] = value;
    this.unfilled.push(node);
    return value;
  }

  finish(): void {
    this.fillFrom(0);
    for (const step of this.lastSteps.splice(0)) step();
  }

  private fillFrom(start: number): void {
    while (this.unfilled.length > start) this.fill(this.unfilled.pop() as number);
  }

  private layoutOf(node: number): Layout {
    return this.packed.layouts[this.packed.nodes[3 * node]];
  }

  private firstCell(node: number): number {
    return this.packed.nodes[3 * node + 1];
  }

  private contentsOf(node: number, into: unknown[] = []): unknown[] {
    const start = this.firstCell(node) + 1;
    const end = start + this.packed.nodes[3 * node + 2];
    for (let at = start; at < end; at++) into.push(this.cell(at));
    return into;
  }

  private make(node: number, shell: Shell): unknown {
    switch (shell.kind) {
      case 'object': {
        const prototype = this.cell(this.firstCell(node)) as object | null | undefined;
        return prototype === undefined ? {} : Object.create(prototype);
      }
      case 'array':
        return [];
      case 'map':
        return shell.byValue ? keyMap() : new Map();
      case 'set':
        return new Set();
      case 'native': {
        // A constructor reads its options at once, so they cannot wait in the queue.
        const waiting = this.unfilled.length;
        const values = this.contentsOf(node);
        this.fillFrom(waiting);
        return Reflect.construct(memberAt(globalThis, shell.path) as Callable, values);
      }
      case 'bytes':
        return bytesOf(shell);
      case 'symbol':
        return shell.registered ? Symbol.for(shell.description as string) : symbolOfId(shell.id, shell.description);
      case 'reference':
        return resolve(shell.reference);
      case 'code':
        return this.makeClosure(node, shell).fn;
      case 'method':
        return classes.get(prototypeOf(this.contentsOf(node)[0] as Callable) as object)?.methodAt(shell.place);
      case 'bound': {
        const [target, ...bound] = this.contentsOf(node);
        return Reflect.apply(Function.prototype.bind, target, bound);
      }
      case 'class prototype':
        return prototypeOf(this.contentsOf(node)[0] as Callable);
      case 'prototype': {
        const known = rebuilt.get(shell.token);
        return known && copies.has(known) ? known : register(shell.token, {});
      }
      case 'known': {
        const prototype = this.known.prototypeOf(shell.token);
        return shell.part === 'class' ? constructorOf(prototype) : prototype;
      }
      case 'variable':
        return new Variable();
      case 'replaced':
        return this.contentsOf(node)[0];
      case 'refused':
        return refusing(shell.message);
    }
  }

  private makeClosure(node: number, { code, token }: Extract<Shell, { kind: 'code' }>): Closure {
    const prototype = token === undefined ? undefined : rebuilt.get(token);
    let closure = prototype && classes.get(prototype);
    if (!closure) {
      const first = this.firstCell(node);
      const superclass = code.form === 'class' ? (this.cell(first) ?? null) : undefined;
      const early = code.early.map((name) => this.cell(first + 1 + code.names.indexOf(name)));
      closure = new Closure(code, superclass, early);
      if (code.form === 'class') classes.set(prototypeOf(closure.fn) as object, closure);
      if (token !== undefined) register(token, prototypeOf(closure.fn) as object);
    }
    this.closures.set(node, closure);
    return closure;
  }

  private fill(node: number): void {
    const { shell, extensible } = this.layoutOf(node);
    const value = this.made[node] as object;
    switch (shell.kind) {
      case 'array':
        this.contentsOf(node, value as unknown[]);
        break;
      case 'map': {
        const contents = this.contentsOf(node);
        for (let i = 0; i < contents.length; i += 2) Map.prototype.set.call(value, contents[i], contents[i + 1]);
        break;
      }
      case 'set':
        for (const member of this.contentsOf(node)) (value as Set<unknown>).add(member);
        break;
      case 'code':
        this.bind(node, shell);
        break;
      case 'variable':
        (value as Variable).set(this.contentsOf(node)[0]);
        return;
      case 'class prototype':
        if (!shell.shipped) return;
        break;
      case 'object':
      case 'native':
      case 'bytes':
      case 'prototype':
        break;
      default:
        return;
    }
    const isLasting =
      shell.kind === 'prototype' ||
      shell.kind === 'class prototype' ||
      (shell.kind === 'code' && shell.code.form === 'class');
    const prototype = this.cell(this.firstCell(node)) as object | null | undefined;
    if (prototype !== undefined && Object.getPrototypeOf(value) !== prototype) Object.setPrototypeOf(value, prototype);
    if (prototype && !isLasting && shell.kind !== 'code') this.instances.push(value);
    this.defineProperties(node, value, isLasting);
    if (!extensible) Object.preventExtensions(value);
  }

  private bind(node: number, { code }: Extract<Shell, { kind: 'code' }>): void {
    const closure = this.closures.get(node) as Closure;
    const values = this.contentsOf(node);
    closure.bind(code, values);
    const home = values[code.names.length];
    if (home) this.lastSteps.push(() => Object.setPrototypeOf(closure.holder, Object.getPrototypeOf(home)));
  }

  private defineProperties(node: number, target: object, isLasting: boolean): void {
    const leftOver = isLasting ? new Set(Reflect.ownKeys(target)) : undefined;
    let at = this.firstCell(node) + 1 + this.packed.nodes[3 * node + 2];
    for (const { key: name, accessor, writable, enumerable, configurable } of this.layoutOf(node).properties) {
      const key = name ?? (this.cell(at++) as symbol);
      const value = this.cell(at++);
      if (!isLasting && name !== undefined && writable && enumerable && configurable) {
        setField(target, name, value);
        continue;
      }
      const content = accessor
        ? { get: value as () => unknown, set: this.cell(at++) as () => void }
        : { value, writable };
      // What outlives the task is never frozen, so that the next task can give it fresh static fields.
      Reflect.defineProperty(target, key, { ...content, enumerable, configurable: configurable || isLasting });
      leftOver?.delete(key);
    }
    for (const key of leftOver ?? []) Reflect.deleteProperty(target, key);
  }
}

function register(token: string, prototype: object): object {
  copies.add(prototype);
  rebuilt.add(token, prototype);
  return prototype;
}

function bytesOf({ as, bytes }: Extract<Shell, { kind: 'bytes' }>): object {
  if (as === 'Buffer') return Buffer.from(bytes);
  const buffer = new globalThis[as](bytes.length);
  new Uint8Array(buffer).set(bytes);
  return buffer;
}

function refusing(message: string): unknown {
  const refuse = (): never => {
    throw new TaskNotSerializableError(message);
  };
  return new Proxy(class {}, {
    get: refuse,
    set: refuse,
    has: refuse,
    ownKeys: refuse,
    apply: refuse,
    construct: refuse,
  });
}
