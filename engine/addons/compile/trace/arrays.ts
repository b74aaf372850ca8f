import { type Caller, itemsOf, ownArray, readMember } from './members.js';
import { binary, isTruthy } from './operators.js';
import { concatenate } from './slices.js';
import { constant, isNullish, primitive, typeOf, UNDEFINED, Unsupported, type Value } from './values.js';

const tuple = (items: Value[]): Value => ({ kind: 'tuple', items });

/** An array method, written out for the number of elements that this path has. */
export function arrayMethod(caller: Caller, array: Value, method: string, args: Value[]): Value {
  const { trace } = caller;
  const option = (index: number): unknown => args[index] && trace.pin(primitive(args[index]));
  if (method === 'at' && Number.isInteger(option(0))) {
    const from = (option(0) as number) < 0 ? readMember(caller, array, constant('length')) : constant(0);
    return readMember(caller, array, binary(trace, '+', from, args[0]));
  }
  if (method === 'push' || method === 'pop' || method === 'shift') trace.change();
  if (method === 'push') return constant(ownArray(caller, array).items.push(...args));
  if (method === 'pop' || method === 'shift') return ownArray(caller, array).items[method]() ?? UNDEFINED;

  const items = itemsOf(caller, array);
  const { length } = items;
  const unchanged = <T>(result: T): T => {
    if (items.length !== length) throw new Unsupported('a change to an array while it is being read');
    return result;
  };
  const visit = (item: Value, index: number): Value =>
    unchanged(caller.call(args[0], undefined, [item, constant(index), array]));
  const passes = (item: Value, index: number): boolean => isTruthy(trace, visit(item, index));
  if (method === 'slice') return tuple(items.slice(option(0) as number, option(1) as number));
  if (method === 'join') {
    const separator = constant(option(0) === undefined ? ',' : String(option(0)));
    return concatenate(
      trace,
      items.flatMap((item) => [separator, isNullish(item) ? constant('') : primitive(item)]).slice(1),
    );
  }
  if (method === 'includes' && args.length === 1 && typeOf(args[0]) !== 'number') {
    return constant(items.some((item) => isTruthy(trace, binary(trace, '===', item, args[0]))));
  }
  if (!args[0] || typeOf(args[0]) !== 'function') throw new Unsupported(`${method}() of an array`);
  if (method === 'reduce' && args.length === 2) {
    return items.reduce(
      (total, item, index) => unchanged(caller.call(args[0], undefined, [total, item, constant(index), array])),
      args[1],
    );
  }
  if (args.length === 1) {
    if (method === 'map') return tuple(items.map(visit));
    if (method === 'filter') return tuple(items.filter(passes));
    if (method === 'some' || method === 'every') return constant(items[method](passes));
    if (method === 'find') return items.find(passes) ?? UNDEFINED;
    if (method === 'forEach') return constant(items.forEach(visit));
  }
  throw new Unsupported(`${method}() of an array`);
}
