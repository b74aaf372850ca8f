import type { Key, Pair, Partitioning, Source } from '../program.js';
import type { Dice } from './dice.js';

/** All the keys of one RDD come from one family, so that joins find matches. */
export interface Family {
  keys: Key[];
  /** Whether the keys have a natural order. */
  sortable: boolean;
}

const INTEGERS = [0, 1, 2, 3, 5, 8, 13, 21, 100, -1, -2, -7, -100, 2 ** 31 - 1, -(2 ** 31)];
// 'Aa' and 'BB' share a hash; 'polygenelubricants' hashes to the least int; the emoji sorts below the last string
// by UTF-16 code unit, and above it by code point.
const STRINGS = ['', 'a', 'b', 'B', 'ab', 'Aa', 'BB', '1', '10', '9', 'polygenelubricants', 'é', '流量', '😀', 'ｚ'];
const WIDE_NUMBERS = [7, -3, 2 ** 31, -(2 ** 31) - 1, 2 ** 40 + 5, -(2 ** 45), 2 ** 53 - 1, 0.5, -2.25, 0.1, 1234.567];
const TUPLES = ['a', 'b', '', 'é'].flatMap((name) => [0, -4, 11].map((number) => [name, number]));
const NESTED = [1, 2, -9].flatMap((number) => ['x', 'y'].map((name) => [[number, name], 2 ** 33, number / 2]));
const MIXED = [null, true, false, 0, 1, '1', 'null', 1.5, [1, '1'], ['1', 1], [null, true], [0.1, -1]];

export const FAMILIES: Family[] = [
  ...[INTEGERS, INTEGERS, STRINGS, STRINGS, TUPLES, TUPLES, WIDE_NUMBERS, NESTED].map((keys) => ({
    keys,
    sortable: true,
  })),
  { keys: MIXED, sortable: false },
];

export const MOST_PARTITIONS = 7;

export function drawSource(dice: Dice, { keys }: Family, length: number): Source {
  const hotKey = dice.pick(keys);
  const skew = dice.pick([0, 0, 0, 0.6, 0.9]);
  const records = Array.from(
    { length },
    (): Pair => [dice.chance(skew) ? hotKey : dice.pick(keys), dice.between(0, 5)],
  );
  const source: Source = { records, partitions: dice.between(1, MOST_PARTITIONS) };
  if (dice.chance(0.25)) source.partitionBy = drawPartitioning(dice, ['hash', 'custom']);
  return source;
}

/** Favours one count, so that two inputs, or two steps, often have equal partitioners. */
export function drawPartitioning(dice: Dice, kinds: Partitioning['kind'][]): Partitioning {
  return { kind: dice.pick(kinds), partitions: dice.chance(0.35) ? 3 : dice.between(1, MOST_PARTITIONS) };
}

export function drawSeed(dice: Dice): number {
  return dice.pick([0, 42, -1, 2 ** 40, dice.between(1, 1e6), dice.between(1, 1e6)]);
}
