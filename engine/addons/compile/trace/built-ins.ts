/** The built-in functions that change nothing and cannot throw, and so may be called before a line is known to fit. */

import { isNameHelper } from '../../../closure/unpack.js';
import { Accumulator, CollectionAccumulator, NumberAccumulator } from '../../../core/executor/accumulator.js';
import { keyMapMethods } from '../../../values/key-map.js';
import { asPair } from '../../../values/pair.js';
import { settled } from '../../../values/returned.js';
import { arrayMethod } from './arrays.js';
import { literals } from './expressions.js';
import { limited, matchRuns, split } from './fields.js';
import { type Caller, itemsOf } from './members.js';
import { parsed } from './numbers.js';
import { toBoolean, toNumber } from './operators.js';
import { testSlice } from './patterns.js';
import { concatenate, sliceMethod } from './slices.js';
import type { Trace } from './trace.js';
import { constant, isPrimitive, primitive, type Scalar, typeOf, UNDEFINED, Unsupported, type Value } from './values.js';

type Native = (...args: unknown[]) => unknown;

function named(holder: object, names: string[]): Map<unknown, string> {
  return new Map(names.map((name) => [Reflect.get(holder, name), name]));
}

const functionsOf = (holder: object): string[] =>
  Object.getOwnPropertyNames(holder).filter((name) => typeof Reflect.get(holder, name) === 'function');

const MATH = named(
  Math,
  functionsOf(Math).filter((name) => name !== 'random'),
);
const NUMBER_TESTS = named(Number, ['isFinite', 'isInteger', 'isNaN', 'isSafeInteger']);
const ARRAY_METHODS = named(Array.prototype, functionsOf(Array.prototype));
const DATE_GETTERS = named(
  Date.prototype,
  functionsOf(Date.prototype).filter((name) => name.startsWith('get')),
);
const STRING_METHODS = named(String.prototype, [
  ...['trim', 'trimStart', 'trimEnd', 'toLowerCase', 'toUpperCase', 'toString', 'slice', 'substring', 'substr'],
  ...['startsWith', 'endsWith', 'includes', 'indexOf', 'lastIndexOf', 'charAt', 'charCodeAt', 'codePointAt', 'at'],
  ...['replace', 'replaceAll', 'split', 'match'],
]);
const LOOKUPS = new Map<unknown, abstract new () => unknown>([
  [Map.prototype.get, Map],
  [Map.prototype.has, Map],
  [keyMapMethods.get, Map],
  [keyMapMethods.has, Map],
  [Set.prototype.has, Set],
  [Array.prototype.includes, Array],
  [Array.prototype.indexOf, Array],
]);
const ADDS = new Set<unknown>(
  [Accumulator, NumberAccumulator, CollectionAccumulator].map(({ prototype }) => prototype.add),
);

/** The result of calling `fn`, or undefined if it is not a built-in that the compiler knows. */
export function callBuiltIn(caller: Caller, fn: unknown, self: Value | undefined, args: Value[]): Value | undefined {
  return plainFunction(caller, fn, args) ?? (self && method(caller, fn as Native, self, args));
}

function plainFunction(caller: Caller, fn: unknown, args: Value[]): Value | undefined {
  const { trace } = caller;
  const [first = UNDEFINED, second = UNDEFINED] = args;
  if (fn === Number && args.length > 0) return toNumber(trace, first);
  if (fn === String && args.length > 0) return first.kind === 'slice' ? first : concatenate(trace, [primitive(first)]);
  if (fn === Boolean) return toBoolean(trace, first);
  if (fn === parseFloat)
    return first.kind === 'slice' ? parsed(trace, first, 'toFloat') : direct(trace, 'parseFloat', fn, [first]);
  if (fn === parseInt) {
    const decimal =
      second.kind === 'constant' && (second.sample === undefined || second.sample === 0 || second.sample === 10);
    return first.kind === 'slice' && decimal
      ? parsed(trace, first, 'toInteger', Number(second.sample ?? 0))
      : direct(trace, 'parseInt', fn, [first, second]);
  }
  // biome-ignore lint/suspicious/noGlobalIsNan: the user's function is what is being recognised
  if (fn === isNaN) return direct(trace, 'Number.isNaN', fn, [toNumber(trace, first)]);
  // biome-ignore lint/suspicious/noGlobalIsFinite: as above
  if (fn === isFinite) return direct(trace, 'Number.isFinite', fn, [toNumber(trace, first)]);
  if (NUMBER_TESTS.has(fn))
    return typeOf(first) === 'number' ? direct(trace, `Number.${NUMBER_TESTS.get(fn)}`, fn, [first]) : constant(false);
  if (MATH.has(fn))
    return direct(
      trace,
      `Math.${MATH.get(fn)}`,
      fn,
      args.map((arg) => toNumber(trace, arg)),
    );
  if (fn === Array.isArray && first.kind !== 'dynamic') {
    return constant(
      first.kind === 'constant' ? Array.isArray(first.sample) : first.kind === 'tuple' || first.kind === 'fields',
    );
  }
  if (isNameHelper(fn) && first.kind === 'lambda') return first;
  if (fn === settled) return notPromise(trace, first);
  if (fn === asPair && itemsOf(caller, first).length === 2) return first;
  return undefined;
}

/** Traced code makes no promise, but it could find one in what it captured. */
export function notPromise(trace: Trace, value: Value): Value {
  if (value.kind === 'dynamic' && typeOf(value) === 'object') trace.assume(`!(${value.code} instanceof Promise)`);
  if (value.kind === 'constant' && value.sample instanceof Promise) throw new Unsupported('a promise');
  return value;
}

function direct(trace: Trace, name: string, fn: unknown, args: Value[]): Value {
  const scalars = args.map(primitive);
  const sample = (fn as Native)(...scalars.map((arg) => arg.sample));
  if (scalars.every(({ kind }) => kind === 'constant')) return constant(sample);
  return trace.dynamic(`${name}(${scalars.map((arg) => trace.code(arg)).join(', ')})`, sample);
}

/** Calls the real method on real values. */
function native(trace: Trace, fn: Native, self: Scalar, args: Scalar[]): Value {
  const code = `${trace.shared.nameOf(fn)}.call(${[self, ...args].map((value) => trace.code(value)).join(', ')})`;
  return trace.unknown(
    code,
    fn.apply(
      self.sample,
      args.map((arg) => arg.sample),
    ),
  );
}

function method(caller: Caller, fn: Native, self: Value, args: Value[]): Value | undefined {
  const { trace } = caller;
  if (typeOf(self) === 'string' && STRING_METHODS.has(fn)) return stringMethod(trace, fn, self as Scalar, args);
  if (self.kind === 'constant' || self.kind === 'dynamic') {
    const kind = DATE_GETTERS.has(fn) ? Date : LOOKUPS.get(fn);
    if (kind && self.sample instanceof kind) {
      if (self.kind === 'dynamic') trace.assume(`${self.code} instanceof ${kind.name}`);
      trace.shared.stateReads++;
      return native(trace, fn, self, args.map(primitive));
    }
    if (fn === RegExp.prototype.test && args.length === 1) return test(trace, self, primitive(args[0]));
    if (ADDS.has(fn) && args.length === 1) return add(trace, fn, self, primitive(args[0]));
  }
  const name = ARRAY_METHODS.get(fn);
  return name === undefined ? undefined : arrayMethod(caller, self, name, args);
}

/** The call is put off until the line is known to fit, so it must neither throw nor run a function of the user's. */
function add(trace: Trace, fn: Native, self: Scalar, amount: Scalar): Value {
  const code = trace.code(self);
  if (fn !== CollectionAccumulator.prototype.add && typeOf(amount) !== 'number') {
    throw new Unsupported('an accumulator of something other than numbers');
  }
  if (fn === Accumulator.prototype.add) {
    const { zero, addInPlace } = self.sample as Record<string, unknown>;
    if (typeof zero !== 'number' || addInPlace) throw new Unsupported('an accumulator with its own way to add');
    if (self.kind === 'dynamic') trace.assume(`typeof ${code}.zero === 'number' && !${code}.addInPlace`);
  }
  trace.effects.push(`${code}.add(${trace.code(amount)});`);
  return UNDEFINED;
}

function stringMethod(trace: Trace, fn: Native, self: Scalar, args: Value[]): Value {
  const name = STRING_METHODS.get(fn) as string;
  if (name === 'split' || name === 'match') {
    if (self.kind !== 'slice' || args.length === 0) throw new Unsupported(`${name}() of a computed string`);
    if (name === 'match') return matchRuns(trace, self, constant(rewound(trace, args[0])));
    return args.length === 1 ? split(trace, self, args[0]) : limited(trace, split(trace, self, args[0]), args[1]);
  }
  const onBytes = self.kind === 'slice' && args.every(isPrimitive) ? sliceMethod(trace, self, name, args) : undefined;
  if (onBytes) return onBytes;
  const [pattern, ...rest] = args;
  if (!name.startsWith('replace') || !pattern || isPrimitive(pattern))
    return native(trace, fn, self, args.map(primitive));
  const regex = rewound(trace, pattern);
  if (name === 'replaceAll' && !regex.global) throw new Unsupported('replaceAll without the g flag');
  return native(trace, fn, self, [constant(regex), ...rest.map(primitive)]);
}

function plainRegex(trace: Trace, value: Value): RegExp {
  const regex = trace.pin(value);
  if (regex instanceof RegExp && Object.getPrototypeOf(regex) === RegExp.prototype && !regex.sticky) return regex;
  throw new Unsupported('a sticky or custom pattern');
}

/** `match` and `replace` set a global pattern's `lastIndex` to 0, which changes nothing only if it is there already. */
function rewound(trace: Trace, value: Value): RegExp {
  const regex = plainRegex(trace, value);
  if (!regex.global || literals.has(regex)) return regex;
  if (regex.lastIndex !== 0) throw new Unsupported('a global pattern that other code has left midway');
  trace.shared.stateReads++;
  trace.assume(`${trace.shared.nameOf(regex)}.lastIndex === 0`);
  return regex;
}

function test(trace: Trace, self: Scalar, text: Scalar): Value {
  const regex = plainRegex(trace, self);
  if (regex.global) throw new Unsupported('test() of a global pattern, which remembers where it stopped');
  const onBytes = text.kind === 'slice' ? testSlice(trace, regex, text) : undefined;
  return (
    onBytes ??
    trace.dynamic(`${trace.shared.nameOf(regex)}.test(${trace.code(text)})`, regex.test(text.sample as string))
  );
}

export function newDate(trace: Trace, args: Value[]): Value {
  if (args.length !== 1) throw new Unsupported('the current time, or a date from parts');
  const time = primitive(args[0]);
  const code = trace.variable();
  trace.emit(`const ${code} = new Date(${trace.code(time)});`);
  return { kind: 'dynamic', code, sample: new Date(time.sample as number) };
}
