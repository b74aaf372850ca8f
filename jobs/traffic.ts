import { KindlingError, type RDD } from 'kindling-rdd';
import { parseDeviceTransfer, type Transfer } from './input/transfers.js';
import type { Job, Ranking } from './job.js';
import type { Result } from './output/result.js';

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

export const traffic: Job<Ranking> = (input, options) =>
  rankTraffic(input.records(parseDeviceTransfer), 'device', options);

export async function rankTraffic(transfers: RDD<Transfer>, noun: string, options: Ranking): Promise<Result> {
  const heaviest = await transfers
    .mapToPair(({ name, time, up, down }) => [name, { up, down, firstSeen: time }])
    .reduceByKey(
      (a, b) => ({ up: a.up + b.up, down: a.down + b.down, firstSeen: Math.min(a.firstSeen, b.firstSeen) }),
      options.partitions,
    )
    .mapToPair(([name, total]) => [new TrafficKey(total.up, total.down, total.firstSeen, name), name])
    .sortByKey(false)
    .take(options.top);
  const totals = heaviest.map(([key]) => key);
  for (const total of totals) requireExact(total, noun);
  return present(totals, noun);
}

/** Sums only grow, so one that was rounded stays past the limit, and any that changed the ranking is in it. */
function requireExact({ name, up, down }: TrafficKey, noun: string): void {
  if (Number.isSafeInteger(up) && Number.isSafeInteger(down)) return;
  throw new KindlingError(`The traffic of ${noun} ${name} passes 2^53, where sums are rounded. Split the input.`);
}

function present(totals: TrafficKey[], noun: string): Result {
  return {
    columns: [noun, 'up', 'down', 'firstSeen'],
    rows: totals.map(({ name, up, down, firstSeen }) => [name, up, down, firstSeen]),
    json: () => totals.map(({ name, up, down, firstSeen }) => ({ [noun]: name, up, down, firstSeen })),
    text: () => totals.map(({ name, up, down }) => `${name} : ${up} : ${down}`),
  };
}
