import type { RDD } from 'kindling-rdd';

export type Transfer<By extends string> = Record<By, string> & { time: number; up: number; down: number };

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

/** Ranks senders by their bytes. `by` is the field that names a sender, such as `device` or `phone`. */
export async function traffic<By extends string>(
  transfers: RDD<Transfer<By>>,
  { by, top, partitions, withOverall }: { by: By; top: number; partitions?: number; withOverall?: boolean },
) {
  const sums = transfers
    .mapToPair((each) => [each[by] as string, { up: each.up, down: each.down, firstSeen: each.time }])
    .reduceByKey(
      (a, b) => ({ up: a.up + b.up, down: a.down + b.down, firstSeen: Math.min(a.firstSeen, b.firstSeen) }),
      partitions,
    );
  const ranked = await sums
    .mapToPair(([name, sum]) => [new TrafficKey(sum.up, sum.down, sum.firstSeen, name), name])
    .sortByKey(false)
    .take(top);
  const heaviest = ranked.map(([{ name, up, down, firstSeen }]) => ({ name, up, down, firstSeen }));
  if (!withOverall) return { heaviest };

  // This action finds the shuffle output of the first, so the input is read once.
  const overall = await sums
    .values()
    .map(({ up, down }) => ({ count: 1, up, down }))
    .fold({ count: 0, up: 0, down: 0 }, (a, b) => ({
      count: a.count + b.count,
      up: a.up + b.up,
      down: a.down + b.down,
    }));
  return { heaviest, overall };
}
