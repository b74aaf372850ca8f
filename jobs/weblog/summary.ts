import { type Count, type Measure, type Name, Tally } from './tally.js';

export type Entry = [name: Name, amount: number];

/** Visitors are kept as their number, under each day and under this name. */
export const ALL_DAYS = 'all';

/** These can have millions of names, of which only the highest are kept. */
const RANKED: Measure[] = ['page', 'source'];

function byAmountThenName([name, amount]: Entry, [otherName, otherAmount]: Entry): number {
  return otherAmount - amount || (name === otherName ? 0 : name < otherName ? -1 : 1);
}

/** All that the findings need, in bounded space. Each key must be added once, with its whole amount. */
export class Summary extends Tally {
  /** For a ranking that is full: its last entry, which any other has to beat. */
  private readonly lowest = new Map<Measure, Entry>();

  constructor(private readonly top: number) {
    super();
  }

  add([[measure, name, day], amount]: Count): this {
    if (measure === 'visitor') this.increase(measure, day ?? ALL_DAYS);
    else this.keep(measure, [name, amount]);
    return this;
  }

  merge(other: Summary): this {
    for (const [[measure, name], amount] of other.counts()) this.keep(measure, [name, amount]);
    return this;
  }

  amount(measure: Measure, name: Name): number {
    return this.measures.get(measure)?.get(name) ?? 0;
  }

  /** The highest first. */
  entries(measure: Measure): Entry[] {
    return [...(this.measures.get(measure) ?? [])].sort(byAmountThenName);
  }

  highest(measure: Measure): Entry[] {
    return this.entries(measure).slice(0, this.top);
  }

  private keep(measure: Measure, entry: Entry): void {
    const lowest = this.lowest.get(measure);
    if (lowest && byAmountThenName(entry, lowest) > 0) return;
    this.increase(measure, ...entry);
    if (!RANKED.includes(measure) || (this.measures.get(measure)?.size ?? 0) <= 2 * this.top) return;
    const highest = this.highest(measure);
    this.measures.set(measure, new Map(highest));
    this.lowest.set(measure, highest[this.top - 1]);
  }
}
