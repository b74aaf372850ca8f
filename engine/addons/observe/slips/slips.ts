/** Warns of calls that would mean something else to an Array, or in PySpark, and here give a wrong answer quietly. */

import { RecentMap } from '../../../closure/caches.js';
import { type Callable, sourceOf } from '../../../closure/reflect.js';
import type { Engine } from '../../../core/rdd/context/engine.js';
import type { RDD } from '../../../core/rdd/rdd.js';
import type { Call } from '../call.js';
import { currentCall, siteOf } from '../call-site.js';
import { placeOf } from '../explain/wording.js';
import { endsInValue, extraParameter, isInline, missingResult, parse } from './reading.js';

/** Looks at one argument, and says what is wrong with it and what to do. */
type Check = (argument: unknown, method: string) => string | undefined;

const INDEX = /^(i|ix|idx|index)$/;
const OTHER_RECORD = /^(b|y|r|right|rhs|other|second|\w+[2B])$/;

/** A helper may have further parameters for other callers, so only the usual names give it away. */
function takes(given: number, usualName: RegExp, advice: (method: string) => string): Check {
  return (fn, method) => {
    const parsed = typeof fn === 'function' && fn.length > given ? parse(fn) : undefined;
    const extra = parsed && extraParameter(parsed, given);
    if (!extra) return undefined;
    if (!(usualName.test(extra.name) && !extra.isOptional) && !isInline(fn as Callable, currentCall()))
      return undefined;
    const name = extra.name ? `its parameter ${extra.name}` : 'its last parameter';
    return `${method} calls its function with ${given === 1 ? 'one argument' : 'two arguments'}, so ${name} is always undefined. ${advice(method)}`;
  };
}

const endings = new RecentMap<string, { missing: ReturnType<typeof missingResult>; endsInValue: boolean }>(2000);

function endingOf(fn: unknown) {
  const source = typeof fn === 'function' ? sourceOf(fn) : '';
  // Most functions are one plain expression, and need not be parsed for this.
  if (!/(\)|=>)\s*\{|\.(forEach|push|unshift)\(/.test(source)) return undefined;
  const known = endings.get(source);
  const parsed = known ? undefined : parse(fn as Callable);
  return parsed ? endings.set(source, { missing: missingResult(parsed), endsInValue: endsInValue(parsed) }) : known;
}

const either =
  (...checks: Check[]): Check =>
  (argument, method) =>
    checks.reduce<string | undefined>((found, check) => found ?? check(argument, method), undefined);

const noResult = (method: string): string =>
  `The function given to ${method} returns nothing. A body in braces needs a return, and an object needs parentheses: (x) => ({ ... }).`;
const answers: Check = (fn, method) => (endingOf(fn)?.missing === 'always' ? noResult(method) : undefined);
/** A `map` may be there only for what it does on the side. */
const gives: Check = (fn, method) => (endingOf(fn)?.endsInValue ? answers(fn, method) : undefined);

const record = takes(
  1,
  INDEX,
  () => 'For an index, call zipWithIndex first. To take a pair apart, write ([key, value]) => ...',
);
const partition = takes(1, INDEX, () => "For the partition's number, use mapPartitionsWithIndex.");
const sortKey = takes(
  1,
  OTHER_RECORD,
  () =>
    'It takes a key: sortBy((x) => x, false) sorts descending. For a comparator, use keyBy and sortByKey(comparator).',
);
const merge = either(
  takes(2, INDEX, () => 'For an index, call zipWithIndex first.'),
  (fn, method) =>
    endingOf(fn)?.missing &&
    `A function given to ${method} can end without returning the merged value. It may change its first argument, but must then return it.`,
);

const ignored =
  (advice: string): Check =>
  (argument, method) =>
    argument === undefined ? undefined : `${method} ignores its last argument. ${advice}`;
const start = (instead: string): Check =>
  ignored(`It takes no starting value. Use ${instead}, whose zero is used once for each partition.`);
const filterFirst = ignored('Call filter or map first.');
const direction = ignored('Use top for the largest records, and takeOrdered for the smallest.');
const keyLast: Check = (fn) =>
  typeof fn === 'function' ? 'sortByKey ignores a function that comes last. Put it first.' : undefined;

/** The checks of each method's arguments, by their place. */
const CHECKS: [methods: string, ...checks: (Check | undefined)[]][] = [
  ['map mapValues', either(record, gives)],
  ['mapToPair mapToDouble filter keyBy groupBy', either(record, answers)],
  ['flatMap flatMapToPair flatMapToDouble flatMapValues foreach', record],
  ['mapPartitions mapPartitionsToPair mapPartitionsToDouble foreachPartition', partition],
  ['sortBy', either(sortKey, record, answers)],
  ['sortByKey', answers, undefined, keyLast],
  ['reduce', merge, start('fold(zero, fn) or aggregate')],
  ['reduceByKeyLocally', merge, start('foldByKey(zero, fn)')],
  ['reduceByKey treeReduce', merge],
  ['fold foldByKey', undefined, merge],
  ['aggregate treeAggregate aggregateByKey', undefined, merge, merge],
  ['combineByKey', answers, merge, merge],
  ['top takeOrdered', undefined, answers, direction],
  ['max min', answers],
  ['collect count countByKey countByValue first isEmpty sum mean stats stdev variance', filterFirst],
];

const told = new WeakMap<Engine, Set<string>>();

function tell(engine: Engine, call: Call, slip: string): void {
  const message = call.frame ? `${placeOf(siteOf(call))}: ${slip}` : slip;
  const said = told.get(engine) ?? new Set();
  if (!said.has(message)) engine.warn(message);
  told.set(engine, said.add(message));
}

export function watchForSlips(prototype: RDD<unknown>): void {
  for (const [methods, ...checks] of CHECKS) {
    for (const method of methods.split(' ')) {
      const original: Callable = Reflect.get(prototype, method);
      function value(this: RDD<unknown>, ...args: unknown[]): unknown {
        for (const [place, check] of checks.entries()) {
          const slip = check?.(args[place], method);
          if (slip) tell(this.target.engine, currentCall(), slip);
        }
        return Reflect.apply(original, this, args);
      }
      Object.defineProperties(value, { name: { value: method }, length: { value: original.length } });
      Object.defineProperty(prototype, method, { value, writable: true, configurable: true });
    }
  }
}
