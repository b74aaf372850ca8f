import { unsupported } from '../errors.js';
import type { Grammar } from './calls.js';
import type { Expression, GroupBy } from './tree.js';

const MOST_CUBE_KEYS = 12;
const MOST_SETS = 2 ** MOST_CUBE_KEYS;

function checkSetCount(count: number): void {
  if (count > MOST_SETS)
    throw unsupported(`Grouping by more than ${MOST_SETS} sets`, 'Use fewer columns in ROLLUP and CUBE.');
}

function product(sets: number[][], more: number[][]): number[][] {
  checkSetCount(sets.length * more.length);
  return sets.flatMap((set) => more.map((last) => [...set, ...last]));
}

export function rollup(indexes: number[]): number[][] {
  checkSetCount(indexes.length + 1);
  return [indexes, ...indexes.map((_, i) => indexes.slice(0, i))];
}

export function cube(indexes: number[]): number[][] {
  if (indexes.length > MOST_CUBE_KEYS) throw unsupported(`A cube of more than ${MOST_CUBE_KEYS} columns`);
  return indexes.reduce<number[][]>((sets, index) => sets.flatMap((set) => [[...set, index], set]), [[]]);
}

/** What follows GROUP BY. */
export function readGroupBy(grammar: Grammar): GroupBy | 'all' {
  const { cursor } = grammar;
  if (cursor.takes('ALL')) return 'all';
  const keys: Expression[] = [];
  const key = (): number => keys.push(grammar.expression()) - 1;
  const keyList = (): number[] => cursor.parenthesised(() => (cursor.sees(')') ? [] : cursor.list(key)));
  const explicitSets = (): number[][] =>
    cursor.parenthesised(() => cursor.list(() => (cursor.sees('(') ? keyList() : [key()])));

  let isPlain = true;
  const factors = cursor.list(() => {
    const form = cursor.keyword(1) === '(' ? cursor.takeOneOf('ROLLUP', 'CUBE') : undefined;
    if (!form && !cursor.takes('GROUPING', 'SETS')) return [[key()]];
    isPlain = false;
    return form ? (form === 'CUBE' ? cube : rollup)(keyList()) : explicitSets();
  });
  if (!isPlain) return { keys, sets: factors.reduce(product) };
  if (cursor.takes('WITH', 'ROLLUP')) return { keys, sets: rollup([...keys.keys()]) };
  if (cursor.takes('WITH', 'CUBE')) return { keys, sets: cube([...keys.keys()]) };
  return { keys, sets: cursor.takes('GROUPING', 'SETS') ? explicitSets() : undefined };
}
