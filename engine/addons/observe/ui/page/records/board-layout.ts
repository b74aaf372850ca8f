/** Where the cards and records of a scene go. Heights are in rems, so that lines can be drawn without measuring. */

import type { TracedPartition, TracedRecord } from '../../../job-trace.js';
import type { Side } from './links.js';
import { type Scene, staysInPlace } from './scenes.js';

export const ROW = 1.4;
const HEAD = 1.8;
const FOOT = 0.35;
const GAP = 0.6;
const MOST_CARDS = 24;
const MOST_ROWS = 40;

/** One partition of one side. */
export interface Card {
  side: Side;
  isAfter: boolean;
  partition: TracedPartition;
  records: TracedRecord[];
  top: number;
  height: number;
}

export interface Row {
  card: Card;
  record: TracedRecord;
  top: number;
}

export interface Layout {
  cards: Card[];
  /** Those before, then those after. */
  rows: Row[];
  height: number;
}

/** Marked records are shown even if they are not in the excerpt. */
export function layoutOf(scene: Scene, marked: Set<TracedRecord>, excerpt: Set<TracedRecord> | undefined): Layout {
  const isMarked = (record: TracedRecord): boolean => marked.has(record);
  const cardsOf = (side: Side, isAfter: boolean): Card[] =>
    cut(side.traced.partitions, MOST_CARDS, ({ records }) => records.some(isMarked)).map((partition) => {
      const wanted = partition.records.filter((record) => !excerpt || excerpt.has(record) || isMarked(record));
      const records = cut(wanted, MOST_ROWS, isMarked);
      if (side.inBuckets) records.sort((a, b) => (a.bucket ?? 0) - (b.bucket ?? 0));
      const height = HEAD + (records.length > 0 ? records.length * ROW + FOOT : 0);
      return { side, isAfter, partition, records, top: 0, height };
    });
  const cards = [...scene.before.flatMap((side) => cardsOf(side, false)), ...cardsOf(scene.after, true)];
  const bandOf = staysInPlace(scene) ? ({ partition }: Card) => partition.partition : () => 0;
  let height = 0;
  for (const band of [...new Set(cards.map(bandOf))].sort((a, b) => a - b)) {
    const bottoms = [height, height];
    for (const card of cards.filter((candidate) => bandOf(candidate) === band)) {
      const column = Number(card.isAfter);
      card.top = bottoms[column];
      bottoms[column] += card.height + GAP;
    }
    height = Math.max(...bottoms);
  }
  const rows = cards.flatMap((card) =>
    card.records.map((record, place) => ({ card, record, top: card.top + HEAD + place * ROW })),
  );
  return { cards, rows, height };
}

/** The first `most` items, and up to as many more that are wanted. */
function cut<T>(items: T[], most: number, isWanted: (item: T) => boolean): T[] {
  return items.filter((item, place) => place < most || isWanted(item)).slice(0, 2 * most);
}
