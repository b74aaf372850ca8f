import type { Read, Suite, Target } from '../harness/suite.js';
import { ratio } from '../harness/targets.js';
import { TINY_LOG } from './traffic.js';

/** A steady leak from nothing would give 2.5. */
function flat(what: string, gauge: string, limit: number): Target {
  const peak = (read: Read, when: string) => read('many-jobs', 'kindling', `${gauge}-${when}`);
  return {
    workload: 'many-jobs',
    claim: `${what} in the last fifth of the jobs, relative to the second`,
    measure: (read) => ratio(peak(read, 'late'), peak(read, 'early')),
    relation: 'at most',
    limit,
    unit: 'x',
  };
}

export const smallJobs: Suite = {
  name: 'small-jobs',
  summary: 'what one small job costs, and what it leaves behind',
  runs: 3,
  slowRuns: 3,
  workloads: [
    {
      name: 'small-actions',
      question: 'small-actions',
      inputs: [],
      repeats: 100,
      kindling: { program: 'small-actions' },
      rivals: ['spark'],
    },
    {
      name: 'many-jobs',
      question: 'many-jobs',
      inputs: [TINY_LOG],
      repeats: 10_000,
      kindling: { program: 'many-jobs' },
      rivals: [],
    },
  ],
  targets: [
    {
      workload: 'small-actions',
      claim: "time of the actions alone, relative to Spark's",
      measure: (read) => ratio(read('small-actions', 'kindling', 'job'), read('small-actions', 'spark', 'job')),
      relation: 'under',
      limit: 0.1,
      unit: 'x',
    },
    flat('resident memory', 'memory', 1.1),
    flat('file handles', 'handles', 1.1),
    // Files go when the garbage collector finds their RDD, so their number rises and falls.
    flat('temporary files', 'files', 1.5),
  ],
};
