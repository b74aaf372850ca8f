import { NUMBER_PAIRS } from './cli/input/number-pairs.js';
import type { Job, JobOptions } from './cli/job.js';
import type { Result } from './cli/output/result.js';
import { pairSections } from './cli/runners/secondary-sort.js';

class PairKey {
  constructor(
    readonly first: number,
    readonly second: number,
  ) {}

  compareTo(other: PairKey): number {
    return this.first - other.first || this.second - other.second;
  }
}

export const secondarySort: Job<JobOptions & { ascending?: boolean }> = async (input, options) => {
  const { records: pairs } = await input.table(NUMBER_PAIRS);
  const sorted = pairs
    .mapToPair(({ first, second }) => [new PairKey(first, second), null])
    .sortByKey(options.ascending ?? false, options.partitions);
  const entries = await (options.top === undefined ? sorted.collect() : sorted.take(options.top));
  return present(
    entries.map(([key]) => [key.first, key.second]),
    options.ascending ?? false,
  );
};

function present(pairs: number[][], ascending: boolean): Result {
  return {
    columns: ['first', 'second'],
    rows: pairs,
    json: () => pairs,
    text: () => pairs.map((pair) => pair.join(' ')),
    title: 'Sorted pairs',
    sections: () => pairSections(pairs, ascending),
  };
}
