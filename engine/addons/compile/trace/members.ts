/** Reading and writing properties. */

import { types } from 'node:util';
import { AccumulatorV2 } from '../../../core/executor/accumulator.js';
import { fieldAt, fieldOrUndefined } from './fields.js';
import { characterAt, lengthOf } from './slices.js';
import type { Trace } from './trace.js';
import {
  constant,
  isNullish,
  isPrimitive,
  primitive,
  type Scalar,
  type Struct,
  type Tuple,
  typeOf,
  UNDEFINED,
  Unsupported,
  type Value,
} from './values.js';

/** What tracing a property or a built-in may need of the interpreter. */
export interface Caller {
  trace: Trace;
  call(fn: Value, self: Value | undefined, args: Value[]): Value;
}

/** An array that is longer is not worth writing out element by element. */
export const MOST_ITEMS = 64;

const NAMESPACES = new Set<unknown>([Math, Number, Array]);
const INDEX = /^(0|[1-9]\d*)$/;

export function readMember(caller: Caller, object: Value, key: Value): Value {
  const { trace } = caller;
  const index = typeOf(key) === 'number' ? (key as Scalar) : undefined;
  if (object.kind === 'fields' && index) return fieldOrUndefined(trace, object, index);
  if (object.kind === 'slice' && index) {
    return (
      characterAt(trace, object, index) ??
      trace.unknown(`${trace.code(object)}[${trace.code(index)}]`, object.sample[index.sample as number])
    );
  }
  if (object.kind === 'constant' || object.kind === 'dynamic') return readExisting(caller, object, key);

  const name = String(trace.pin(primitive(key)));
  if (object.kind === 'lambda') throw new Unsupported('a property of a function');
  if (object.kind === 'struct') return object.fields.get(name) ?? inherited(caller, object, object.prototype, name);
  if (INDEX.test(name))
    return object.kind === 'tuple'
      ? (object.items[Number(name)] ?? UNDEFINED)
      : readMember(caller, object, constant(Number(name)));
  if (name !== 'length')
    return inherited(caller, object, object.kind === 'slice' ? String.prototype : Array.prototype, name);
  if (object.kind === 'slice') return lengthOf(trace, object);
  return object.kind === 'tuple' ? constant(object.items.length) : trace.dynamic(object.count, object.sample.length);
}

function descriptorOf(object: unknown, name: string): PropertyDescriptor | undefined {
  for (let holder = Object(object); holder !== null; holder = Object.getPrototypeOf(holder)) {
    if (types.isProxy(holder)) throw new Unsupported('a proxy');
    const descriptor = Object.getOwnPropertyDescriptor(holder, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

function inherited(caller: Caller, self: Value, prototype: object, name: string): Value {
  const descriptor = descriptorOf(prototype, name);
  if (descriptor?.get) return caller.call(constant(descriptor.get), self, []);
  if (descriptor && typeof descriptor.value !== 'function') throw new Unsupported(`the inherited property ${name}`);
  return constant(descriptor?.value);
}

/** A captured object may be changed by code that is not compiled, so its properties are read anew for each line. */
function readExisting(caller: Caller, object: Scalar, key: Value): Value {
  const { trace } = caller;
  if (isNullish(object)) throw new Unsupported(`a property of ${object.sample}`);
  const name = String(primitive(key).sample);
  const descriptor = descriptorOf(object.sample, name);
  const fixed =
    typeOf(object) !== 'object' && typeOf(object) !== 'function'
      ? object.kind === 'constant' || typeof descriptor?.value === 'function'
      : NAMESPACES.has(object.sample);
  if (fixed && key.kind === 'constant' && !descriptor?.get) return constant(descriptor?.value);
  if (!isPrimitive(object)) trace.shared.stateReads++;
  if (trace.effects.length > 0 && object.sample instanceof AccumulatorV2 && typeof descriptor?.value !== 'function') {
    throw new Unsupported('a field of an accumulator after adding to one');
  }
  if (key.kind !== 'constant' && trace.shared.once(`getters ${trace.code(object)}`, () => hasGetters(object.sample))) {
    throw new Unsupported('a computed property of an object that has getters');
  }
  const isSize = name === 'size' && (descriptor?.get === MAP_SIZE || descriptor?.get === SET_SIZE);
  if (descriptor?.get && !isSize) return caller.call(constant(descriptor.get), constant(trace.pin(object)), []);
  return trace.unknown(`(${trace.code(object)})[${trace.code(key as Scalar)}]`, Object(object.sample)[name]);
}

const MAP_SIZE = descriptorOf(Map.prototype, 'size')?.get;
const SET_SIZE = descriptorOf(Set.prototype, 'size')?.get;

function hasGetters(object: unknown): boolean {
  if (Array.isArray(object) || ArrayBuffer.isView(object) || typeof object === 'string') return false;
  const prototype = Object.getPrototypeOf(object);
  if (prototype !== null && prototype !== Object.prototype) return true;
  return Object.getOwnPropertyNames(object).some((name) => descriptorOf(object, name)?.get);
}

export function writeMember(caller: Caller, object: Value, key: Value, value: Value): void {
  const name = String(caller.trace.pin(primitive(key)));
  if (object.kind === 'struct') {
    defineField(object, name, value);
    return;
  }
  const { items } = ownArray(caller, object);
  if (!INDEX.test(name) || Number(name) > items.length)
    throw new Unsupported('an array with holes or named properties');
  items[Number(name)] = value;
}

export function defineField(struct: Struct, name: string, value: Value): void {
  // Integer keys are ordered apart, and a name that the prototype has may belong to a setter.
  if (INDEX.test(name) || name in struct.prototype) throw new Unsupported(`a field named ${name}`);
  struct.fields.set(name, value);
}

/** An array that the traced code made, and so may change. Fields become one by assuming how many they are. */
export function ownArray(caller: Caller, value: Value): Tuple {
  if (value.kind === 'tuple') return value;
  if (value.kind !== 'fields') throw new Unsupported('a change to something that the function captured');
  const { trace } = caller;
  if (value.sample.length > MOST_ITEMS) throw new Unsupported('all of a great many fields');
  trace.assume(`${value.count} === ${value.sample.length}`);
  const items = value.sample.map((sample, index) => fieldAt(trace, value, String(index), sample));
  // In place, since other variables may hold the same array.
  return Object.assign(value as object, { kind: 'tuple', items } as Tuple);
}

/** The elements of any array. */
export function itemsOf(caller: Caller, value: Value): Value[] {
  if (value.kind === 'tuple' || value.kind === 'fields') return ownArray(caller, value).items;
  const array = value.kind === 'constant' || value.kind === 'dynamic' ? value.sample : undefined;
  if (!Array.isArray(array) || Object.getPrototypeOf(array) !== Array.prototype || array.length > MOST_ITEMS) {
    throw new Unsupported('iteration over something other than a short array');
  }
  const code = caller.trace.code(value as Scalar);
  caller.trace.shared.stateReads++;
  caller.trace.assume(`Array.isArray(${code}) && ${code}.length === ${array.length}`);
  return Array.from(array, (_, index) => {
    const item = readMember(caller, value, constant(index));
    if (isNullish(item)) throw new Unsupported('a captured array that may have holes');
    return item;
  });
}
