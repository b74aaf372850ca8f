import { Module } from 'node:module';
import { types } from 'node:util';
import { chainOf, ownValue } from '../reflect.js';
import { type Usage, WHOLE } from '../source/usage.js';
import type { Functions } from './functions.js';
import type { Graph } from './graph.js';
import type { Step } from './trail.js';

interface Excerpt {
  prototype: object | null | undefined;
  extensible: boolean;
  properties: Map<string, PropertyDescriptor>;
  covered: Set<Usage>;
}

/**
 * Objects of which code reads only some members, and of which only those travel. So `this.factor` does not drag
 * along `this.context`, nor one import the rest of its module.
 */
export class Excerpts {
  private readonly excerpts = new Map<number, Excerpt>();

  constructor(
    private readonly graph: Graph,
    private readonly functions: Functions,
  ) {}

  isModule(value: object): boolean {
    if (this.functions.modules.has(value) || types.isModuleNamespaceObject(value)) return true;
    if (types.isProxy(value)) return false;
    return (
      Object.hasOwn(value, '__esModule') || ownValue(value, Symbol.toStringTag) === 'Module' || value instanceof Module
    );
  }

  /** A module's exports are often getters, which are read now. */
  addFromModule(step: Step, module: object): void {
    const excerpt = this.excerptOf(step, undefined, true);
    const { whole, members } = step.usage;
    for (const [name, usage] of whole ? Object.keys(module).map((name) => [name, WHOLE] as const) : members) {
      const value = excerpt.properties.has(name) ? excerpt.properties.get(name)?.value : exportOf(module, name);
      excerpt.properties.set(name, { value, writable: true, enumerable: true, configurable: true });
      this.graph.need(value, usage, step, name);
      if (!usage.called || typeof value !== 'function') continue;
      const receiver = this.functions.receiverOf(value);
      if (receiver && !receiver.whole) this.needOnce(step, excerpt, receiver);
    }
  }

  add(step: Step, object: object): void {
    const prototype: object | null = Object.getPrototypeOf(object);
    const excerpt = this.excerptOf(
      step,
      prototype === Object.prototype ? undefined : prototype,
      Object.isExtensible(object),
    );
    this.graph.need(excerpt.prototype, WHOLE, step, undefined);
    for (const [name, usage] of step.usage.members) {
      const holder = chainOf(object).find((link) => Object.hasOwn(link, name));
      if (!holder) continue;
      const descriptor = Object.getOwnPropertyDescriptor(holder, name) as PropertyDescriptor;
      const { value, get, set } = descriptor;
      if (holder === object) {
        excerpt.properties.set(name, descriptor);
        this.functions.noteHome(descriptor, object);
        this.graph.need(value, usage, step, name);
        for (const accessor of [get, set]) this.graph.need(accessor, WHOLE, step, name);
      }
      // What a getter returns is not known, so if that is called as a method it may read anything.
      if (get && usage.called) this.needOnce(step, excerpt, WHOLE);
      for (const method of [usage.called && value, get, set]) {
        const receiver = typeof method === 'function' ? this.functions.receiverOf(method) : undefined;
        if (receiver) this.needOnce(step, excerpt, receiver);
      }
    }
  }

  /** Writes the excerpts of objects that nothing turned out to need in full. */
  write(): void {
    for (const [node, { prototype, properties, extensible }] of this.excerpts) {
      if (this.graph.isFinished(node)) continue;
      this.graph.write(node, { shell: { kind: 'object' }, prototype, properties: [...properties], extensible });
    }
  }

  private excerptOf({ node }: Step, prototype: Excerpt['prototype'], extensible: boolean): Excerpt {
    const excerpt = this.excerpts.get(node) ?? { prototype, extensible, properties: new Map(), covered: new Set() };
    this.excerpts.set(node, excerpt);
    return excerpt;
  }

  /** Methods may call each other in a circle. */
  private needOnce({ value, from, edge }: Step, { covered }: Excerpt, usage: Usage): void {
    if (!covered.has(usage)) this.graph.need(value, usage, from, edge);
    covered.add(usage);
  }
}

function exportOf(module: object, name: string): unknown {
  try {
    return Reflect.get(module, name);
  } catch {
    // An export that its module has not reached yet.
    return undefined;
  }
}
