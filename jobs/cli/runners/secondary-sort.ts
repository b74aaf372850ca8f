import { secondarySort } from '../../secondary-sort.js';
import { NUMBER_PAIRS } from '../input/number-pairs.js';
import type { Section } from '../output/result.js';
import type { JobOptions, Runner } from '../runner.js';

export const runSecondarySort: Runner<JobOptions & { ascending?: boolean }> = async (input, options) => {
  const pairs = await secondarySort((await input.table(NUMBER_PAIRS)).records, options);
  return {
    columns: ['first', 'second'],
    rows: pairs,
    json: () => pairs,
    text: () => pairs.map((pair) => pair.join(' ')),
    title: 'Sorted pairs',
    sections: () => sectionsOf(pairs, options.ascending ?? false),
  };
};

/** `pairs` are sorted, and there is at least one. */
function sectionsOf(pairs: number[][], ascending: boolean): Section[] {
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
