import { topN } from '../../top-n.js';
import { SCORES } from '../input/scores.js';
import type { Section } from '../output/result.js';
import type { Ranking, Runner } from '../runner.js';

export const runTopN: Runner<Ranking> = async (input, options) => {
  const groups = await topN((await input.table(SCORES)).records, options);
  return {
    columns: ['group', 'rank', 'score'],
    rows: groups.flatMap(([group, scores]) => scores.map((score, index) => [group, index + 1, score])),
    json: () => groups.map(([group, top]) => ({ group, top })),
    text: () => groups.map(([group, scores]) => `${group} : ${scores.join(' ')}`),
    title: 'Highest scores by group',
    sections: () => sectionsOf(groups),
  };
};

/** There is at least one group, and each has its scores from the highest down. */
function sectionsOf(groups: [group: string, scores: number[]][]): Section[] {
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
