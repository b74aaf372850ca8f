import type { Read, Suite, Target } from '../harness/suite.js';
import { ratio } from '../harness/targets.js';
import { TINY_LOG } from './traffic.js';

const gauge = (read: Read, figure: string) => read('many-jobs', 'kindling', figure);

function noMoreOf(what: string, name: string): Target {
  return {
    workload: 'many-jobs',
    claim: `more ${what} in the last fifth than in the second`,
    measure(read) {
      const [early, late] = [gauge(read, `${name}-early`), gauge(read, `${name}-late`)];
      return early && late && { value: late.value - early.value };
    },
    relation: 'at most',
    limit: 0,
    unit: '',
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
    {
      workload: 'many-jobs',
      claim: 'resident memory in the last fifth, relative to the second',
      measure: (read) => ratio(gauge(read, 'memory-late'), gauge(read, 'memory-early')),
      relation: 'at most',
      limit: 1.1,
      unit: 'x',
    },
    noMoreOf('file handles', 'handles'),
    noMoreOf('temporary files', 'files'),
  ],
};
