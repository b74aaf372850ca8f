import { types } from 'node:util';
import type { Store } from '../../values/classes.js';
import { TaskNotSerializableError, Unshippable } from '../../values/errors.js';
import { refuseStoredState } from '../../values/hidden-state.js';
import type { Packed, PackedClass, Reference, Shell } from '../format.js';
import { Internals } from '../inspect/internals.js';
import { type Callable, constructorOf, isClass, isNative, nameOf, prototypeOf } from '../reflect.js';
import { WHOLE } from '../source/usage.js';
import { storesOf } from '../stores.js';
import { companions, copies, idOfSymbol, knownToken, owners, providedName, THIS_ORIGIN } from '../tokens.js';
import type { PackOptions, Root } from '../types.js';
import { ancestryOf, privateStateRefusal, recordRefusal } from './ancestry.js';
import { builtInNamespace, builtInObject, standardStream } from './built-ins.js';
import { Substitute } from './captures.js';
import { partsOf } from './data.js';
import { Excerpts } from './excerpts.js';
import { Functions, type TokenSource } from './functions.js';
import { type Description, descriptorsOf, Graph } from './graph.js';
import { loweredPrivateStore } from './lowered-private.js';
import { packageMember, packageObject, refreshPackages } from './packages.js';
import { provenanceOf } from './provenance.js';
import { refusalMessage, type Step } from './trail.js';
import { warnOfLostUpdates } from './variables.js';

const SHIPPED_PROTOTYPE: Shell = { kind: 'class prototype', shipped: true };
const REFERENCED_PROTOTYPE: Shell = { kind: 'class prototype', shipped: false };

let packageCount = 0;

/** Walks from the roots to all that they need, and decides how each value travels. Good for one package. */
export class Packer {
  private readonly graph = new Graph();
  private readonly functions = new Functions(this.graph);
  private readonly excerpts = new Excerpts(this.graph, this.functions);
  private readonly classes: PackedClass[] = [];
  /** The instances that `replace` has seen or returned. */
  private readonly vetted = new Set<unknown>();
  private readonly weakStores = new Map<object, Store[]>();
  private knowsPackages = false;

  constructor(
    private readonly options: Omit<PackOptions, 'provided'>,
    private readonly tokenOf: TokenSource,
  ) {}

  pack(roots: Root[]): Packed {
    const { graph, functions, classes } = this;
    for (const { value, label } of roots) graph.writeRoot(value, label);
    do {
      for (let step = graph.next(); step; step = graph.next()) {
        try {
          this.visit(step);
        } catch (error) {
          if (!(error instanceof Unshippable)) throw error;
          this.refuse(step, error, functions.speculating);
        }
      }
    } while (functions.followMembers());
    this.excerpts.write();
    functions.write(this.tokenOf, (step, reason) => this.refuse(step, reason, false));
    warnOfLostUpdates(functions.bindings(), (message) => this.options.warn(message));
    return { id: `${THIS_ORIGIN}-${packageCount++}`, origin: THIS_ORIGIN, ...graph.tape.finish(), classes };
  }

  private refuse(step: Step, reason: Unshippable, onlyIfUsed: boolean): void {
    const message = refusalMessage(step, reason, !onlyIfUsed);
    if (!onlyIfUsed) throw new TaskNotSerializableError(message);
    this.write(step, { shell: { kind: 'refused', message } });
  }

  private write(step: Step, description: Description): void {
    this.graph.finish(step.node);
    this.graph.write(step.node, description, step);
  }

  private writeReference(step: Step, reference: Reference): void {
    this.write(step, { shell: { kind: 'reference', reference } });
  }

  private writeKnown(step: Step, prototype: object, part: 'class' | 'prototype'): void {
    this.write(step, { shell: { kind: 'known', token: knownToken(prototype) as string, part } });
    for (const companion of companions.get(prototype) ?? []) this.graph.need(companion, WHOLE, step, undefined);
  }

  /** Writes a node that stands for, or hangs on, one other value, which adds nothing to the path in a message. */
  private writeThrough(step: Step, other: unknown, description: Description): void {
    this.graph.need(other, WHOLE, step, undefined);
    this.write(step, { ...description, contents: [other] });
  }

  private visit(step: Step): void {
    const { value } = step;
    const name = providedName(value);
    if (typeof value === 'symbol') this.write(step, { shell: symbolShell(value) });
    else if (typeof value === 'function') this.visitFunction(step, value);
    else if (name !== undefined) this.writeReference(step, { from: 'provided', name });
    else this.visitObject(step, value);
  }

  private visitFunction(step: Step, fn: Callable): void {
    if (types.isProxy(fn) && providedName(fn) === undefined) throw proxyRefusal();
    const prototype = prototypeOf(fn);
    if (prototype && copies.has(prototype) && constructorOf(prototype) === fn) {
      this.writeKnown(step, prototype, 'class');
      return;
    }
    const internals = new Internals(fn);
    const provenance = provenanceOf(fn, internals);
    if (provenance.reference) {
      this.writeReference(step, provenance.reference);
      // Its prototype brings the token by which tasks name the instances that they make.
      const isClassLike = prototype && (isClass(fn) || Reflect.ownKeys(prototype).length > 1);
      const isNamedAlready =
        provenance.owner === 'node' || (prototype && knownToken(prototype)?.includes('#provided:'));
      if (isClassLike && !isNamedAlready && constructorOf(prototype))
        this.graph.need(prototype, WHOLE, step, undefined);
    } else if (isNative(fn)) {
      this.visitBound(step, internals);
    } else if (this.functions.speculating && provenance.owner === 'engine' && this.isNamedByUser(step)) {
      // A job's class often has a method that creates the context. Following that would ship the whole engine.
      throw new Unshippable(`Kindling's ${nameOf(fn)}`, 'Call this method by its name, or use it only on the driver.');
    } else {
      this.functions.visit(step, internals, provenance);
      this.graph.finish(step.node);
    }
  }

  private isNamedByUser({ from }: Step): boolean {
    if (typeof from?.value !== 'object') return from?.isUserCode === true;
    return this.excerpts.isModule(from.value) && from.from?.isUserCode === true;
  }

  private visitBound(step: Step, internals: Internals): void {
    const binding = internals.binding();
    if (!binding) {
      throw new Unshippable(
        `the native function ${nameOf(internals.fn) || '(anonymous)'}`,
        'Call it through its owner, as in (a, b) => collator.compare(a, b), or load it inside the function.',
      );
    }
    const [target, receiver, ...leading] = binding;
    step.isUserCode = provenanceOf(target as Callable).owner === 'user';
    const usage = this.functions.receiverOf(target as Callable);
    this.graph.need(target, WHOLE, step, undefined);
    if (usage) this.graph.need(receiver, usage, step, { variable: 'this' });
    for (const [i, value] of leading.entries())
      this.graph.need(value, WHOLE, step, { variable: `bound argument ${i + 1}` });
    this.graph.finish(step.node);
    this.graph.write(step.node, { shell: { kind: 'bound' }, contents: [target, usage && receiver, ...leading] });
  }

  private visitObject(step: Step, value: object): void {
    const reference = builtInObject(value) ?? this.packageObject(value);
    const store = types.isProxy(value) ? undefined : loweredPrivateStore(step);
    if (reference) this.writeReference(step, reference);
    else if (this.excerpts.isModule(value)) this.visitModule(step, value);
    else if (types.isProxy(value)) throw proxyRefusal();
    else if (value instanceof Substitute) this.writeReference(step, value.reference);
    else if (constructorOf(value) || owners.has(value) || knownToken(value)) this.visitPrototype(step, value);
    else if (store) this.write(step, store);
    else this.visitData(step, value);
  }

  private visitModule(step: Step, module: object): void {
    const reference = step.usage.whole ? builtInNamespace(module) : undefined;
    if (reference) this.writeReference(step, reference);
    else this.excerpts.addFromModule(step, module);
  }

  private packageObject(value: object): Reference | undefined {
    if (!this.knowsPackages) refreshPackages();
    this.knowsPackages = true;
    return packageObject(value);
  }

  private visitData(step: Step, value: object): void {
    const prototype: object | null = Object.getPrototypeOf(value);
    const isInstance = prototype !== null && prototype !== Object.prototype && prototype !== Array.prototype;
    if (isInstance && this.isTakenOver(step, value)) return;
    const ancestry = ancestryOf(prototype);
    if (ancestry.secretive) throw privateStateRefusal(ancestry.secretive);
    // A prototype that names no class is recognised by its token.
    if (isInstance && ancestry.base === 'Object' && !constructorOf(prototype)) this.tokenOf(prototype);
    if (!this.graph.isWhole(step.node) && ancestry.isUsers && !Array.isArray(value)) {
      this.excerpts.add(step, value);
      return;
    }
    if (isInstance) refuseStoredState(value, this.weakStoresOf(prototype));
    const { shell, contents, keys, natural } = partsOf(value, ancestry);
    const properties = this.propertiesOf(value, keys);
    const extensible = Object.isExtensible(value);
    this.write(step, {
      shell,
      prototype: prototype === natural ? undefined : prototype,
      contents,
      properties,
      extensible,
    });
  }

  /** A Map is no obstacle here: it travels with its keys, and so goes on knowing their copies. */
  private weakStoresOf(prototype: object): Store[] {
    const stores =
      this.weakStores.get(prototype) ?? storesOf(prototype).filter(({ collection }) => !types.isMap(collection));
    this.weakStores.set(prototype, stores);
    return stores;
  }

  /** Writes an instance that does not travel as its fields: a standard stream, or one that the engine replaces. */
  private isTakenOver(step: Step, instance: object): boolean {
    if (this.vetted.has(instance)) return false;
    const stream = standardStream(instance);
    const substitute = stream ? instance : this.options.replace(instance);
    this.vetted.add(instance).add(substitute);
    if (stream) this.writeReference(step, stream);
    else if (substitute !== instance) this.writeThrough(step, substitute, { shell: { kind: 'replaced' } });
    else return false;
    return true;
  }

  private propertiesOf(value: object, keys: PropertyKey[]): Description['properties'] {
    const properties = descriptorsOf(value, keys);
    for (const [, descriptor] of properties) this.functions.noteHome(descriptor, value);
    return properties;
  }

  private visitPrototype(step: Step, prototype: object): void {
    if (copies.has(prototype)) {
      this.writeKnown(step, prototype, 'prototype');
      return;
    }
    const owner = constructorOf(prototype);
    const provenance = owner && provenanceOf(owner);
    const parent: object | null = Object.getPrototypeOf(prototype);
    if (provenance?.owner === 'node') {
      // Node's hidden classes, such as those of its errors, give way to the nearest one that has a name.
      if (provenance.reference) this.writeThrough(step, owner, { shell: REFERENCED_PROTOTYPE });
      else this.writeThrough(step, parent, { shell: { kind: 'replaced' } });
      return;
    }
    const token = this.tokenOf(prototype);
    const exported = provenance?.owner === 'package' && !provenance.reference ? packageMember(prototype) : undefined;
    const own = (): Omit<Description, 'shell'> => ({
      prototype: parent === Object.prototype ? undefined : parent,
      properties: this.propertiesOf(prototype, Reflect.ownKeys(prototype)),
    });
    if (provenance?.reference) this.writeThrough(step, owner, { shell: REFERENCED_PROTOTYPE });
    else if (exported) this.writeReference(step, exported);
    else if (owner && isClass(owner)) this.writeThrough(step, owner, { shell: SHIPPED_PROTOTYPE, ...own() });
    else this.write(step, { shell: token ? { kind: 'prototype', token } : { kind: 'object' }, ...own() });
    if (token === undefined) return;
    const refusal = recordRefusal(prototype);
    this.classes.push({ token, node: step.node, refusal: refusal && { what: refusal.what, advice: refusal.advice } });
  }
}

function proxyRefusal(): Unshippable {
  return new Unshippable('a Proxy', 'Capture the object behind it, or create the proxy inside the function.');
}

const WELL_KNOWN = new Map(Object.getOwnPropertyNames(Symbol).map((name) => [Reflect.get(Symbol, name), name]));

function symbolShell(symbol: symbol): Shell {
  const { description } = symbol;
  if (Symbol.keyFor(symbol) !== undefined) return { kind: 'symbol', id: '', description, registered: true };
  const name = WELL_KNOWN.get(symbol);
  if (name) return { kind: 'reference', reference: { from: 'global', path: ['Symbol', name] } };
  return { kind: 'symbol', id: idOfSymbol(symbol), description, registered: false };
}
