import { KindlingError, type RDD } from 'kindling-rdd';
import { DEVICE_TRANSFERS, type Transfer } from './cli/input/transfers.js';
import type { Job, Ranking } from './cli/job.js';
import type { Result } from './cli/output/result.js';
import { type Overall, trafficSections } from './cli/runners/traffic.js';

class TrafficKey {
  constructor(
    readonly up: number,
    readonly down: number,
    readonly firstSeen: number,
    readonly name: string,
  ) {}

  /** Names compare backwards, so that a descending sort breaks ties by ascending name. */
  compareTo(other: TrafficKey): number {
    const byName = this.name === other.name ? 0 : this.name < other.name ? 1 : -1;
    return this.up - other.up || this.down - other.down || this.firstSeen - other.firstSeen || byName;
  }
}

export const traffic: Job<Ranking> = async (input, options) =>
  rankTraffic((await input.table(DEVICE_TRANSFERS)).records, 'device', options);

/** `noun` is the field that names who made a transfer. */
export async function rankTraffic<Noun extends string>(
  transfers: RDD<Transfer & Record<Noun, string>>,
  noun: Noun,
  options: Ranking,
): Promise<Result> {
  const sums = transfers
    .mapToPair((transfer) => [
      transfer[noun] as string,
      { up: transfer.up, down: transfer.down, firstSeen: transfer.time },
    ])
    .reduceByKey(
      (a, b) => ({ up: a.up + b.up, down: a.down + b.down, firstSeen: Math.min(a.firstSeen, b.firstSeen) }),
      options.partitions,
    );
  const heaviest = await sums
    .mapToPair(([name, total]) => [new TrafficKey(total.up, total.down, total.firstSeen, name), name])
    .sortByKey(false)
    .take(options.top);
  const totals = heaviest.map(([key]) => key);
  for (const total of totals) requireExact(total, noun);
  return present(totals, noun, options.report === undefined ? undefined : await overallOf(sums.values()));
}

/** It finds the shuffle output of the ranking, so the input is not read again. */
function overallOf(sums: RDD<{ up: number; down: number }>): Promise<Overall> {
  return sums
    .map(({ up, down }) => ({ count: 1, up, down }))
    .fold({ count: 0, up: 0, down: 0 }, (a, b) => ({
      count: a.count + b.count,
      up: a.up + b.up,
      down: a.down + b.down,
    }));
}

/** Sums only grow, so one that was rounded stays past the limit, and any that changed the ranking is in it. */
function requireExact({ name, up, down }: TrafficKey, noun: string): void {
  if (Number.isSafeInteger(up) && Number.isSafeInteger(down)) return;
  throw new KindlingError(`The traffic of ${noun} ${name} passes 2^53, where sums are rounded. Split the input.`);
}

function present(totals: TrafficKey[], noun: string, overall: Overall | undefined): Result {
  return {
    columns: [noun, 'up', 'down', 'firstSeen'],
    rows: totals.map(({ name, up, down, firstSeen }) => [name, up, down, firstSeen]),
    json: () => totals.map(({ name, up, down, firstSeen }) => ({ [noun]: name, up, down, firstSeen })),
    text: () => totals.map(({ name, up, down }) => `${name} : ${up} : ${down}`),
    title: `Traffic by ${noun}`,
    sections: () => trafficSections(totals, noun, overall),
  };
}
