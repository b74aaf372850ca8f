import type { RDD } from 'kindling-rdd';

export type Count = [group: string, count: number];

/** Ranks groups by page views (PV) and by distinct IPs (UV). `by` is the field that names a group, such as `site`. */
export async function pvUv<By extends string>(
  visits: RDD<Record<By | 'ip', string>>,
  { by, top, partitions, withOverall }: { by: By; top: number; partitions?: number; withOverall?: boolean },
) {
  const viewsByVisitor = visits
    .mapToPair((visit): [[group: string, ip: string], number] => [[visit[by], visit.ip], 1])
    .reduceByKey((a, b) => a + b, partitions);
  const totals = viewsByVisitor
    .mapToPair(([[group], views]) => [group, { pv: views, uv: 1 }])
    .reduceByKey((a, b) => ({ pv: a.pv + b.pv, uv: a.uv + b.uv }), partitions);

  // Each later action finds the shuffle output of the first, so the input is read once.
  const pv = await totals.mapValues((total) => total.pv).takeOrdered(top, byCountThenName);
  const uv = await totals.mapValues((total) => total.uv).takeOrdered(top, byCountThenName);
  if (!withOverall) return { pv, uv };

  const groups = await totals.count();
  const views = await totals.map(([, total]) => total.pv).sum();
  const ips = viewsByVisitor.map(([[, ip]]) => ip).distinct();
  return { pv, uv, overall: { groups, views, visitors: await ips.count() } };
}

function byCountThenName([name, count]: Count, [otherName, otherCount]: Count): number {
  return otherCount - count || (name === otherName ? 0 : name < otherName ? -1 : 1);
}
