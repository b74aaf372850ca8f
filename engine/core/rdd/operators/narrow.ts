/** Operators whose partitions each depend on one partition of the parent. */

import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import { asPair, type Pair } from '../../../values/pair.js';
import { iterableFrom, settled } from '../../../values/returned.js';
import { pipeThrough } from '../../executor/pipe.js';
import type { Wrapping } from '../../executor/step.js';
import type { Fn } from '../../lineage/compute.js';
import { narrowNode } from '../../lineage/narrow.js';
import type { RddNode } from '../../lineage/rdd-node.js';
import { checkedFunction } from '../arguments.js';

export interface PartitionPlace {
  index: number;
  count: number;
}

export function map(label: string, parent: RddNode, fn: Fn, keepsKeys = false): RddNode {
  return narrowNode(label, parent, { kind: 'map', fn: checkedFunction(label, fn) }, keepsKeys);
}

export function flatMap(label: string, parent: RddNode, fn: Fn, keepsKeys = false): RddNode {
  return narrowNode(label, parent, { kind: 'flatMap', fn: checkedFunction(label, fn) }, keepsKeys);
}

export function filter(label: string, parent: RddNode, fn: Fn): RddNode {
  return narrowNode(label, parent, { kind: 'filter', fn: checkedFunction(label, fn) }, true);
}

export function partitions<T>(
  label: string,
  parent: RddNode,
  fn: (place: PartitionPlace, records: IterableIterator<T>) => unknown,
  keepsKeys = false,
): RddNode {
  return narrowNode(label, parent, { kind: 'partitions', fns: { fn } }, keepsKeys);
}

export function mapPartitions<T>(
  label: string,
  parent: RddNode,
  fn: (records: IterableIterator<T>) => unknown,
  keepsKeys = false,
): RddNode {
  checkedFunction(label, fn);
  return partitions<T>(label, parent, (_, records) => fn(records), keepsKeys);
}

export function mapPartitionsWithIndex<T>(
  parent: RddNode,
  fn: (index: number, records: IterableIterator<T>) => unknown,
  keepsKeys: boolean,
): RddNode {
  checkedFunction('mapPartitionsWithIndex', fn);
  return partitions<T>('mapPartitionsWithIndex', parent, ({ index }, records) => fn(index, records), keepsKeys);
}

/** One record for each partition. */
export function fold<T, U>(
  label: string,
  parent: RddNode,
  create: () => U,
  add: (total: U, record: T) => unknown,
  awaits = false,
): RddNode {
  return narrowNode(label, parent, { kind: 'fold', fns: { create, add }, awaits });
}

export function glom(parent: RddNode): RddNode {
  return fold<unknown, unknown[]>(
    'glom',
    parent,
    () => [],
    (records, record) => {
      records.push(record);
      return records;
    },
  );
}

function wrapping(wrapper: Fn, kind: Wrapping['kind'], fn: Fn): Fn {
  return Object.assign(wrapper, { kindlingWraps: { kind, fn } });
}

export function keyBy<T>(label: string, parent: RddNode, fn: (record: T) => unknown): RddNode {
  checkedFunction(label, fn);
  const withKey = (record: T): Pair => [settled(fn(record)), record];
  return map(label, parent, wrapping(withKey, 'keyBy', fn));
}

const keyOf = (pair: Pair): unknown => asPair(pair)[0];
const valueIn = (pair: Pair): unknown => asPair(pair)[1];

export function keys(parent: RddNode, label = 'keys'): RddNode {
  return map(label, parent, keyOf);
}

export function values(parent: RddNode, label = 'values'): RddNode {
  return map(label, parent, valueIn);
}

export function mapValues<V>(label: string, parent: RddNode, fn: (value: V) => unknown): RddNode {
  checkedFunction(label, fn);
  const onPair = (pair: Pair<unknown, V>): Pair => [asPair(pair)[0], settled(fn(pair[1]))];
  return narrowNode(label, parent, { kind: 'map', fn: wrapping(onPair, 'mapValues', fn), given: fn }, true);
}

export function flatMapValues<V>(label: string, parent: RddNode, fn: (value: V) => Iterable<unknown>): RddNode {
  checkedFunction(label, fn);
  function* withKey(pair: Pair<unknown, V>): Generator<Pair> {
    const key = asPair(pair)[0];
    for (const value of iterableFrom(settled(fn(pair[1])), label)) yield [key, value];
  }
  return flatMap(label, parent, withKey, true);
}

/** As in Spark, a string is split at white space, and no shell reads it. */
export function pipe(parent: RddNode, command: string | readonly string[], env: Record<string, string>): RddNode {
  const words = typeof command === 'string' ? command.trim().split(/\s+/) : Array.from(command ?? []);
  if (!words[0] || words.some((word) => typeof word !== 'string')) {
    throw new KindlingError(`pipe needs a command, as a string or an array of strings, but got ${describe(command)}.`);
  }
  const program = { words, env: { ...env }, cwd: process.cwd() };
  return partitions('pipe', parent, (_, records) => pipeThrough(program, records));
}
