import type { Section } from '../output/result.js';

/** `pairs` are sorted, and there is at least one. */
export function pairSections(pairs: number[][], ascending: boolean): Section[] {
  const ends = [pairs[0][0], pairs[pairs.length - 1][0]];
  return [
    {
      kind: 'figures',
      figures: [
        { label: 'Pairs listed', value: pairs.length, unit: 'count' },
        { label: 'Distinct first numbers', value: new Set(pairs.map(([first]) => first)).size, unit: 'count' },
        { label: 'Smallest first number', value: Math.min(...ends), unit: 'number' },
        { label: 'Largest first number', value: Math.max(...ends), unit: 'number' },
      ],
    },
    {
      kind: 'table',
      title: 'Pairs',
      note: `By the first number and then the second, from the ${ascending ? 'smallest' : 'largest'}.`,
      columns: [
        { label: 'Rank', unit: 'count' },
        { label: 'First', unit: 'number', charted: true },
        { label: 'Second', unit: 'number', charted: true },
      ],
      rows: pairs.map((pair, index) => [index + 1, ...pair]),
    },
  ];
}
