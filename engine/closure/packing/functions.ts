import { Unshippable } from '../../values/errors.js';
import { ALIAS, type Code, type MethodPlace } from '../format.js';
import type { Internals } from '../inspect/internals.js';
import { type Callable, chainOf, isNative, ownFunctions, prototypeOf, sourceOf } from '../reflect.js';
import { type Analysis, analyse, type Capture, type Part } from '../source/analyse.js';
import { type Usage, WHOLE } from '../source/usage.js';
import { owners } from '../tokens.js';
import { type Found, lookUp } from './captures.js';
import { isOwnNameRebound, type Placement, placementOf } from './code.js';
import { type Description, descriptorsOf, type Graph } from './graph.js';
import { type Provenance, provenanceOf } from './provenance.js';
import type { Step } from './trail.js';
import { assignedVariables, type Binding } from './variables.js';

/** Gives no token where classes need not keep their identity from one package to the next. */
export type TokenSource = (prototype: object) => string | undefined;

/** A function or class that travels as source. */
interface Shipped {
  step: Step;
  internals: Internals;
  analysis: Analysis;
  text: string;
  placement: Placement;
  bindings: Map<string, Binding>;
  outside: Omit<Description, 'shell'>;
}

/** The engine and the language call these, so no shipped code needs to mention them. */
const IMPLICIT_METHODS = 'compareTo equals hashCode getPartition numPartitions toString valueOf toJSON next'.split(' ');
const IMPORTED_MODULE = /^(__vite_ssr_import_\d|__vi_import_\d|import_\w)/;
const NATURAL_PROTOTYPES = [() => {}, async () => {}, function* () {}, async function* () {}].map(
  Object.getPrototypeOf,
);

/** Follows functions to what they capture. They are written last, when it is known which variables they share. */
export class Functions {
  /** Objects that a compiler made to stand for an imported module. */
  readonly modules = new Set<unknown>();
  /** True once all that is left to follow is what uncalled methods capture. */
  speculating = false;
  private readonly shipped = new Map<Callable, Shipped>();
  private readonly methods = new Map<Callable, { owner: Callable; place: MethodPlace }>();
  private readonly homes = new Map<Callable, object>();
  private readonly mentioned = new Set(IMPLICIT_METHODS);
  /** Methods and static fields that no code has mentioned so far. */
  private unmentioned: { name: string; follow(): void }[] = [];
  private readonly methodSteps: Step[] = [];

  constructor(private readonly graph: Graph) {}

  visit(step: Step, internals: Internals, { owner, url }: Provenance): void {
    const fn = internals.fn;
    step.isUserCode = owner === 'user';
    if (this.methods.has(fn)) {
      this.methodSteps.push(step);
      return;
    }
    const analysis = analyse(sourceOf(fn));
    if (analysis.form === 'arrow' && analysis.usesSuper) {
      throw new Unshippable('an arrow function that uses `super`', 'Move the use of `super` into a method.');
    }
    const placement = placementOf(internals, analysis, url);
    const outside = this.outsideOf(fn, analysis);
    const shipped = { step, internals, analysis, text: analysis.text, placement, bindings: new Map(), outside };
    const isConstructed = analysis.early.length > 0 || !isOnlyClassOfInstance(step);
    for (const part of analysis.parts) {
      if (part.method === undefined || (part.method === 'constructor' && isConstructed)) this.follow(shipped, part);
      else this.unmentioned.push({ name: part.method, follow: () => this.follow(shipped, part) });
    }
    if (analysis.form === 'class') this.visitClass(shipped);
    if (analysis.self && isOwnNameRebound(internals, analysis.self.capture.name)) {
      const { start, capture } = analysis.self;
      shipped.text =
        shipped.text.slice(0, start) +
        ' '.repeat(capture.name.length) +
        shipped.text.slice(start + capture.name.length);
      this.capture(shipped, capture);
    }
    this.graph.need(outside.prototype, WHOLE, step, undefined);
    for (const property of outside.properties ?? []) {
      const [name, { enumerable }] = property;
      const follow = (): void => this.graph.needProperty(step, property);
      if (analysis.form === 'class' && enumerable && typeof name === 'string') this.unmentioned.push({ name, follow });
      else follow();
    }
    this.shipped.set(fn, shipped);
  }

  /** Follows the members of classes that shipped code mentions, and then the rest. False when all are done. */
  followMembers(): boolean {
    const waiting = this.unmentioned;
    if (waiting.length === 0) return false;
    this.speculating ||= !waiting.some(({ name }) => this.mentioned.has(name));
    const isDue = ({ name }: { name: string }): boolean => this.speculating || this.mentioned.has(name);
    this.unmentioned = waiting.filter((member) => !isDue(member));
    for (const member of waiting.filter(isDue)) member.follow();
    return true;
  }

  /** Notes the object in which a method was found, which is where its `super` starts. */
  noteHome({ value, get, set }: PropertyDescriptor, home: object): void {
    if (typeof value !== 'function' && !get && !set) return;
    for (const method of [value, get, set]) if (method && !this.homes.has(method)) this.homes.set(method, home);
  }

  /** What a function does with `this`. Undefined if nothing. */
  receiverOf(fn: Callable): Usage | undefined {
    if (provenanceOf(fn).reference) return WHOLE;
    return isNative(fn) ? undefined : analyse(sourceOf(fn)).receiver;
  }

  bindings(): Binding[] {
    const alone = [...this.shipped].filter(([fn]) => !this.methods.has(fn));
    return alone.flatMap(([, { bindings }]) => [...bindings.values()]);
  }

  /** Writes every function. `refuse` is told of those that turn out not to work outside their class. */
  write(tokenOf: TokenSource, refuse: (step: Step, reason: Unshippable) => void): void {
    const variables = new Map<Binding, object | undefined>();
    for (const group of assignedVariables(this.bindings())) {
      const variable = group.length > 1 ? {} : undefined;
      if (variable)
        this.graph.write(this.graph.add(variable), { shell: { kind: 'variable' }, contents: [group[0].value] });
      for (const binding of group) variables.set(binding, variable);
    }
    for (const step of [...this.methodSteps, ...[...this.shipped.values()].map((shipped) => shipped.step)]) {
      const fn = step.value as Callable;
      const method = this.methods.get(fn);
      const shipped = this.shipped.get(fn) as Shipped;
      if (method) {
        this.graph.write(step.node, { shell: { kind: 'method', place: method.place }, contents: [method.owner] });
      } else if (shipped.analysis.usesPrivate || (shipped.analysis.usesSuper && !this.homes.has(fn))) {
        const what = `a function that uses ${shipped.analysis.usesPrivate ? '#private members' : '`super`'} of its class`;
        refuse(step, new Unshippable(what, 'Copy the values you need to locals, and use those.'));
      } else {
        this.graph.write(step.node, this.describe(shipped, variables, tokenOf));
      }
    }
  }

  private describe(
    { step, analysis, text, placement, bindings, outside }: Shipped,
    variables: Map<Binding, object | undefined>,
    tokenOf: TokenSource,
  ): Description {
    const fn = step.value as Callable;
    const { form, early, usesSuper } = analysis;
    const all = [...bindings.values()];
    const namesOf = (some: Binding[]): string[] => some.map(({ name }) => name);
    // A class is compiled once for all packages, and so must be ready to share whatever it assigns to.
    const shared = namesOf(all.filter((each) => each.assigns && (form === 'class' || variables.get(each))));
    const assigned = namesOf(all.filter((each) => variables.has(each)));
    const code: Code = { form, text, ...placement, names: namesOf(all), assigned, shared, early: [...early] };
    const contents = all.map((binding) => variables.get(binding) ?? binding.value);
    if (usesSuper) contents.push(this.homes.get(fn));
    const token = form === 'class' ? tokenOf(prototypeOf(fn) as object) : undefined;
    return { ...outside, shell: { kind: 'code', code, token }, contents };
  }

  /** What a function has as an object: a parent, properties, and a prototype if it serves as a constructor. */
  private outsideOf(fn: Callable, { form, receiver }: Analysis): Omit<Description, 'shell'> {
    const parent = Object.getPrototypeOf(fn);
    const isNatural =
      NATURAL_PROTOTYPES.includes(parent) ||
      (typeof parent === 'function' && sourceOf(parent) === sourceOf(Function.prototype));
    const keys = Reflect.ownKeys(fn).filter((key) => key !== 'prototype' && key !== 'caller' && key !== 'arguments');
    const prototype = prototypeOf(fn);
    if (prototype && !/^(async\s+)?(function\s*)?\*/.test(sourceOf(fn))) {
      const isPlain =
        Reflect.ownKeys(prototype).every((key) => key === 'constructor') && chainOf(prototype).length === 2;
      if (form === 'class' || receiver || !isPlain) {
        if (!owners.has(prototype)) owners.set(prototype, fn);
        keys.push('prototype');
      }
    }
    return { prototype: isNatural ? undefined : parent, properties: descriptorsOf(fn, keys) };
  }

  private visitClass(shipped: Shipped): void {
    const { internals, analysis, bindings } = shipped;
    const owner = internals.fn;
    for (const isStatic of [false, true]) {
      for (const method of ownFunctions(isStatic ? owner : (prototypeOf(owner) as object))) {
        const source = sourceOf(method);
        const found = analysis.methods.find((each) => each.static === isStatic && each.source === source);
        if (found) this.methods.set(method, { owner, place: { start: found.start, end: found.end, static: isStatic } });
      }
    }
    for (const name of analysis.privateStatics)
      this.bind(shipped, name, { value: internals.privateStatic(name) }, WHOLE);
    const lost = analysis.early.find((name) => !bindings.has(name));
    if (lost) {
      throw new Unshippable(`a class with the computed field [${lost}]`, 'Assign the field in the constructor.');
    }
  }

  private follow(shipped: Shipped, { captures, mentions }: Part): void {
    for (const name of mentions) this.mentioned.add(name);
    for (const capture of captures) this.capture(shipped, capture);
  }

  private capture(shipped: Shipped, { name, usage, assigned, onlyWritten }: Capture): void {
    const found = shipped.bindings.get(name) ?? lookUp(shipped.internals, name, provenanceOf(shipped.internals.fn));
    if (!found) return;
    if (IMPORTED_MODULE.test(name)) this.modules.add(found.value);
    const binding = this.bind(shipped, name, found, usage);
    binding.assigns ||= assigned;
    binding.onlyWrites &&= onlyWritten;
    if (assigned || onlyWritten) binding.isUsed ||= !this.speculating;
  }

  private bind({ step, internals, bindings }: Shipped, name: string, { value, scope }: Found, usage: Usage): Binding {
    const scriptId = internals.location()?.scriptId as string;
    const fresh = { step, scriptId, name, value, scope, assigns: false, onlyWrites: true, isUsed: false };
    const binding = bindings.get(name) ?? fresh;
    bindings.set(name, binding);
    const variable = name === ALIAS.this ? 'this' : name === ALIAS.arguments ? 'arguments' : name;
    this.graph.need(binding.value, usage, step, { variable });
    return binding;
  }
}

/** Whether a class was reached from an instance, through prototypes, rather than named by code that may construct it. */
function isOnlyClassOfInstance(step: Step): boolean {
  let start = step;
  while (start.edge === undefined && start.from) start = start.from;
  return typeof start.value !== 'function';
}
