import { SCORES } from './cli/input/scores.js';
import type { Job, Ranking } from './cli/job.js';
import type { Result } from './cli/output/result.js';
import { scoreSections } from './cli/runners/top-n.js';

export const topN: Job<Ranking> = async (input, { top, partitions }) => {
  const { records } = await input.table(SCORES);
  // Unlike groupByKey, topByKey holds only `top` scores of a group at any time.
  const groups = await records
    .mapToPair(({ group, score }) => [group, score])
    .topByKey(top)
    .sortByKey(true, partitions)
    .collect();
  return present(groups);
};

function present(groups: [group: string, scores: number[]][]): Result {
  return {
    columns: ['group', 'rank', 'score'],
    rows: groups.flatMap(([group, scores]) => scores.map((score, index) => [group, index + 1, score])),
    json: () => groups.map(([group, top]) => ({ group, top })),
    text: () => groups.map(([group, scores]) => `${group} : ${scores.join(' ')}`),
    title: 'Highest scores by group',
    sections: () => scoreSections(groups),
  };
}
