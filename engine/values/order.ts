import { describe } from './describe.js';
import { KindlingError } from './errors.js';

/** Negative if `a` comes first, positive if `b` does, zero for a tie. */
export type Comparator<T> = (a: T, b: T) => number;

/** An order as a user gives it: a comparator, or as in PySpark, a function of one parameter that gives a key. */
export type OrderBy<T> = Comparator<T> | KeyFunction<T>;

/** With one signature here, TypeScript would infer no parameter types from the union. With two, it takes the comparator's. */
interface KeyFunction<T> {
  (value: T): unknown;
  <Same extends T>(value: Same): unknown;
}

/** A key class that knows its own order. */
export interface Comparable<T> {
  compareTo(other: T): number;
}

/** The natural order. As on the JVM, NaN comes after every other number. */
export function compare(a: unknown, b: unknown): number {
  if (typeof a === 'string') {
    if (typeof b === 'string') return a < b ? -1 : a > b ? 1 : 0;
  } else if (typeof a === 'number' || typeof a === 'bigint') {
    if (typeof b === 'number' || typeof b === 'bigint') return compareNumbers(a, b);
  } else if (typeof a === 'object' && typeof b === 'object' && a !== null && b !== null) {
    if (isComparable(a)) {
      if (isComparable(b)) return checkedOrder(a.compareTo(b), a, b);
    } else if (Array.isArray(a) && Array.isArray(b)) return compareTuples(a, b);
    else if (a instanceof Date && b instanceof Date) return compareNumbers(a.getTime(), b.getTime());
  }
  throw new KindlingError(
    `Cannot order ${describe(a)} and ${describe(b)}. Numbers, strings, dates and tuples of them have an order ` +
      'among their own kind; for anything else, pass a comparator or give the class a compareTo method.',
  );
}

/** The order that a sort uses: the user's comparator, checked, or else the natural one. */
export function ordering<T>(comparator: Comparator<T> | undefined, ascending = true): Comparator<T> {
  const order: Comparator<T> = comparator ? checked(comparator) : compare;
  return ascending ? order : (a, b) => order(b, a);
}

export const TRIALS = 8;
const trialsLeft = new WeakMap<object, { count: number }>();

/** A key function with a second, optional parameter looks like a comparator. Its first few answers give it away. */
function checked<T>(comparator: Comparator<T>): Comparator<T> {
  const trials = trialsLeft.get(comparator) ?? { count: TRIALS };
  if (trials.count === TRIALS) trialsLeft.set(comparator, trials);
  return (a, b) => {
    const order = checkedOrder(comparator(a, b), a, b);
    if (trials.count === 0) return order;
    if (!givesKeys(comparator, a, b)) {
      trials.count--;
      return order;
    }
    throw new KindlingError(
      `A function of two parameters is taken for a comparator, but this one does not compare ${describe(a)} with ` +
        `${describe(b)}. If it gives a key, pass (x) => fn(x).`,
    );
  };
}

/** What a comparator may say of a value against itself. It need not be 0, as with `a < b ? -1 : 1`. */
const isSign = (result: unknown): boolean => [0, 1, -1, 0n, Number.NaN, Infinity, -Infinity].includes(result as number);

/** Whether the answers go by the first argument in a way that no comparator's do. A random order does not count. */
function givesKeys<T>(fn: Comparator<T>, a: T, b: T): boolean {
  try {
    const [ofA, ofB] = [fn(a, a), fn(b, b)];
    if (Object.is(ofA, ofB) || !Object.is(fn(a, a), ofA) || !Object.is(fn(b, b), ofB)) return false;
    return !isSign(ofA) || !isSign(ofB) || (Object.is(fn(a, b), ofA) && Object.is(fn(b, a), ofB));
  } catch {
    // A comparator may refuse a tie.
    return false;
  }
}

/** For a function that may be a comparator or give a key: whether it is the first, to judge by these two values. */
export function comparesBoth<T>(fn: (a: T, b?: T) => number, a: T, b: T): boolean {
  try {
    return isSign(fn(a, a)) && isSign(fn(b, b)) && !Number.isNaN(fn(a, b)) && !givesKeys(fn, a, b);
  } catch {
    return false;
  }
}

function isComparable(value: object): value is Comparable<unknown> {
  return typeof (value as Partial<Comparable<unknown>>).compareTo === 'function';
}

function compareNumbers(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function compareTuples(a: unknown[], b: unknown[]): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compare(a[i], b[i]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

/** `(a, b) => a > b` would sort wrongly without a word. NaN is a tie, as in `Infinity - Infinity`. */
function checkedOrder(result: unknown, a: unknown, b: unknown): number {
  if (typeof result === 'number') return result || 0;
  if (typeof result === 'bigint') return Number(result);
  throw new KindlingError(
    `Comparing ${describe(a)} and ${describe(b)} gave ${describe(result)}. ` +
      'A comparator or compareTo must return a negative number, zero or a positive number.',
  );
}
