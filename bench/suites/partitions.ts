import type { Suite } from '../harness/suite.js';
import { peakUnder, ratio } from '../harness/targets.js';

export const partitions: Suite = {
  name: 'partitions',
  summary: 'one small shuffle, in more and more partitions',
  runs: 3,
  slowRuns: 0,
  workloads: [300, 3000, 10_000].map((count) => ({
    name: `partitions-${count}`,
    question: 'partitions',
    inputs: [],
    partitions: count,
    kindling: { program: 'partitions' },
    // It has no partitions, and is here for its answer.
    rivals: ['duckdb'],
  })),
  targets: [
    {
      workload: 'partitions-3000',
      claim: 'time, relative to a tenth of the partitions',
      measure: (read) => ratio(read('partitions-3000', 'kindling'), read('partitions-300', 'kindling')),
      relation: 'at most',
      limit: 12,
      unit: 'x',
    },
    peakUnder('partitions-3000', 400),
    {
      workload: 'partitions-10000',
      claim: 'finishes (1 for yes)',
      measure(read) {
        const time = read('partitions-10000', 'kindling');
        return { value: time && !time.bound ? 1 : 0 };
      },
      relation: 'at least',
      limit: 1,
      unit: '',
    },
  ],
};
