import type { Section } from '../output/result.js';

/** There is at least one group, and each has its scores from the highest down. */
export function scoreSections(groups: [group: string, scores: number[]][]): Section[] {
  const ranked = groups.toSorted(([, a], [, b]) => b[0] - a[0]);
  const [[leader, [highest]]] = ranked;
  return [
    {
      kind: 'figures',
      figures: [
        { label: 'Groups', value: groups.length, unit: 'count' },
        { label: 'Highest score', value: highest, unit: 'number', note: `in ${leader}` },
        {
          label: 'Median best score',
          value: median(ranked.map(([, [best]]) => best)),
          unit: 'number',
          note: 'of the groups',
        },
      ],
    },
    {
      kind: 'ranking',
      title: 'Groups by their best score',
      columns: [
        { label: 'Group', unit: 'text' },
        { label: 'Best', unit: 'number', charted: true },
        { label: 'Next best', unit: 'text' },
      ],
      rows: ranked.map(([group, [best, ...others]]) => [group, best, others.join(', ')]),
    },
  ];
}

function median(sorted: number[]): number {
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
