import type { Debugger, Runtime } from 'node:inspector';
import type { Callable } from '../reflect.js';
import { idOf, post, valuesOf } from './session.js';

/** A copy of the variables of one scope, as they were when it was read. */
export interface Scope {
  /** "Module", "Block", "Closure (name)" and so on. */
  description: string;
  object: Record<string, unknown>;
}

interface Properties extends Runtime.GetPropertiesReturnType {
  privateProperties?: { name: string; value?: Runtime.RemoteObject }[];
}

const locations = new WeakMap<Callable, Debugger.Location | undefined>();

/** What V8 knows of a function and the language hides. Each part is read when first asked for, within `inspecting`. */
export class Internals {
  private described: Properties | undefined;
  private scopeList: Scope[] | undefined;

  constructor(readonly fn: Callable) {}

  /** Undefined for a native or bound function. */
  location(): Debugger.Location | undefined {
    if (!locations.has(this.fn)) locations.set(this.fn, this.slot('[[FunctionLocation]]')?.value);
    return locations.get(this.fn);
  }

  /** The scopes around the function, innermost first, without the global object. */
  scopes(): Scope[] {
    if (!this.scopeList) {
      const slot = this.slot('[[Scopes]]');
      const all = slot ? Array.from(valuesOf([slot])[0] as ArrayLike<Scope>) : [];
      this.scopeList = all.filter(({ description }) => description !== 'Global');
    }
    return this.scopeList;
  }

  /** For a bound function: its target, its `this` and its leading arguments. */
  binding(): unknown[] | undefined {
    const slots = ['[[TargetFunction]]', '[[BoundThis]]', '[[BoundArgs]]'].flatMap((name) => this.slot(name) ?? []);
    if (slots.length === 0) return undefined;
    const [target, receiver, leading] = valuesOf(slots);
    return [target, receiver, ...Array.from(leading as ArrayLike<unknown>)];
  }

  privateStatic(name: string): unknown {
    const remote = this.properties().privateProperties?.find((property) => property.name === name)?.value;
    return remote && valuesOf([remote])[0];
  }

  private slot(name: string): Runtime.RemoteObject | undefined {
    return this.properties().internalProperties?.find((property) => property.name === name)?.value;
  }

  private properties(): Properties {
    this.described ??= post<Properties>('Runtime.getProperties', { objectId: idOf(this.fn), ownProperties: true });
    return this.described;
  }
}
