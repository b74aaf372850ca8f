import type { ContenderName, Read, Reading, Target } from './suite.js';

export const TITLES: Record<ContenderName, string> = {
  kindling: 'Kindling',
  'one-thread': 'Kindling on one thread',
  'with-ui': 'Kindling with the UI',
  goaccess: 'GoAccess',
  'spark-again': 'Spark, job run twice',
  duckdb: 'DuckDB',
  polars: 'Polars',
  script: 'readline + Map',
  spark: 'Spark',
};

export function ratio(above: Reading | undefined, below: Reading | undefined): Reading | undefined {
  if (!above || !below || (above.bound && below.bound)) return undefined;
  return { value: above.value / below.value, bound: below.bound ? 'upper' : above.bound };
}

/** A bound settles a target only from one side. */
export function verdict({ relation, limit }: Target, reading: Reading | undefined): 'met' | 'missed' | 'not measured' {
  if (!reading) return 'not measured';
  const { value, bound } = reading;
  const holds = { 'at least': value >= limit, 'at most': value <= limit, under: value < limit }[relation];
  const couldImprove = (bound === 'lower') === (relation === 'at least');
  if (bound && holds !== couldImprove) return 'not measured';
  return holds ? 'met' : 'missed';
}

export function timesAsFast(workload: string, rival: ContenderName, limit: number, figure?: 'job'): Target {
  return {
    workload,
    claim: `speed, relative to ${TITLES[rival]}${figure ? "'s job alone" : ''}`,
    measure: (read: Read) => ratio(read(workload, rival, figure), read(workload, 'kindling')),
    relation: 'at least',
    limit,
    unit: 'x',
  };
}

export function timesAsLong(workload: string, rival: ContenderName, limit: number): Target {
  return {
    workload,
    claim: `time, relative to ${TITLES[rival]}`,
    measure: (read: Read) => ratio(read(workload, 'kindling'), read(workload, rival)),
    relation: 'at most',
    limit,
    unit: 'x',
  };
}

/** Bounds that all point one way bound the mean too. */
function geometricMean(readings: (Reading | undefined)[]): Reading | undefined {
  if (!readings.every((reading) => reading !== undefined)) return undefined;
  const [bound, opposite] = new Set(readings.flatMap((reading) => reading.bound ?? []));
  const product = readings.reduce((total, { value }) => total * value, 1);
  return opposite ? undefined : { value: product ** (1 / readings.length), bound };
}

export function meanTimesAsLong(title: string, over: string[], rival: ContenderName, limit: number): Target {
  return {
    workload: title,
    over,
    claim: `geometric mean of the times, relative to ${TITLES[rival]}`,
    measure: (read: Read) => geometricMean(over.map((name) => ratio(read(name, 'kindling'), read(name, rival)))),
    relation: 'at most',
    limit,
    unit: 'x',
  };
}

export function peakUnder(workload: string, limit: number): Target {
  const measure = (read: Read) => read(workload, 'kindling', 'peak');
  return { workload, claim: 'peak resident memory', measure, relation: 'under', limit, unit: ' MB' };
}
