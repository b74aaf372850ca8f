import type { Key, Pair } from './program.js';

// The functions that programs pass to operators. The interpreter in java/ has the same ones.

export const MODULUS = 9973;

/** A value as text that both languages spell alike. A missing value reads as null. */
export function text(value: unknown): string {
  if (Array.isArray(value)) return `(${value.map(text).join(',')})`;
  return typeof value === 'string' ? `'${value}'` : String(value ?? null);
}

/** Folds any value into a small integer that depends on all of it. */
export function weigh(value: unknown): number {
  const spelled = text(value);
  let weight = 0;
  for (let i = 0; i < spelled.length; i++) weight = (weight * 131 + spelled.charCodeAt(i)) % MODULUS;
  return weight;
}

/** The weight of a group, whose order Spark does not define. */
export function weighGroup(values: readonly unknown[]): number {
  return weigh(values.toSorted(byText));
}

export function byText(a: unknown, b: unknown): number {
  const [left, right] = [text(a), text(b)];
  return left < right ? -1 : Number(left > right);
}

export function add(a: number, b: number): number {
  return (a + b) % MODULUS;
}

export function keyFor(value: unknown, keys: readonly Key[]): Key {
  return keys[weigh(value) % keys.length];
}

export function rekeyed(value: unknown, keys: readonly Key[]): Pair {
  return [keyFor(value, keys), weigh(value)];
}

export function upToTwo(value: unknown, keys: readonly Key[]): Pair[] {
  return [rekeyed(value, keys), rekeyed([value], keys)].slice(0, weigh(value) % 3);
}

export function tagged([key, value]: Pair, tag: unknown): Pair {
  return [key, weigh([value, tag])];
}

/** These two change their first argument, so a zero value that is shared and not copied gives a wrong answer. */
export function append(list: number[], value: number): number[] {
  list.push(value);
  return list;
}

export function concat(list: number[], more: number[]): number[] {
  list.push(...more);
  return list;
}

export class WeightPartitioner {
  constructor(readonly numPartitions: number) {}

  getPartition(key: unknown): number {
    return weigh(key) % this.numPartitions;
  }
}
