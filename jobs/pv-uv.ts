import type { RDD } from 'kindling-rdd';
import { DIMENSIONS, type Dimension, visitsBy } from './cli/input/visits.js';
import type { Job, Ranking } from './cli/job.js';
import type { Result } from './cli/output/result.js';
import { type Overall, visitSections } from './cli/runners/pv-uv.js';

type Count = [group: string, count: number];

export const pvUv: Job<Ranking & { by: Dimension }> = async (input, { by, top, partitions, report }) => {
  const { records: visits } = await input.table(visitsBy(by));
  const key = DIMENSIONS[by];
  const viewsByVisitor = visits
    .mapToPair((visit) => [[visit[key], visit.ip] as const, 1])
    .reduceByKey((a, b) => a + b, partitions);
  const totals = viewsByVisitor
    .mapToPair(([[group], views]) => [group, { pv: views, uv: 1 }])
    .reduceByKey((a, b) => ({ pv: a.pv + b.pv, uv: a.uv + b.uv }), partitions);

  // The second action finds the shuffle output of the first, so the input is read once.
  const highest = (counts: RDD<Count>): Promise<Count[]> => counts.takeOrdered(top, byCountThenName);
  const pv = await highest(totals.mapValues((total) => total.pv));
  const uv = await highest(totals.mapValues((total) => total.uv));
  if (report === undefined) return present(by, pv, uv);
  return present(by, pv, uv, {
    groups: await totals.count(),
    views: await totals.map(([, total]) => total.pv).sum(),
    visitors: await viewsByVisitor
      .map(([[, ip]]) => ip)
      .distinct()
      .count(),
  });
};

function byCountThenName([name, count]: Count, [otherName, otherCount]: Count): number {
  return otherCount - count || (name === otherName ? 0 : name < otherName ? -1 : 1);
}

function present(by: Dimension, pv: Count[], uv: Count[], overall?: Overall): Result {
  const asObject = ([group, count]: Count) => ({ [by]: group, count });
  const asTuple = ([group, count]: Count) => `(${group},${count})`;
  return {
    columns: ['measure', by, 'count'],
    rows: [...pv.map((count) => ['pv', ...count]), ...uv.map((count) => ['uv', ...count])],
    json: () => ({ pv: pv.map(asObject), uv: uv.map(asObject) }),
    text: () => ['PV', ...pv.map(asTuple), '', 'UV', ...uv.map(asTuple)],
    title: `Page views and visitors by ${by}`,
    sections: () => visitSections(by, pv, uv, overall),
  };
}
