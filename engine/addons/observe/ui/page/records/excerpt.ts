/** A few records of each partition, so that several partitions fit on a screen. They are the same from step to step. */

import type { TracedRecord } from '../../../job-trace.js';
import type { Scene } from './scenes.js';

/** A partition with no more records than this is shown whole. */
const SMALL = 12;
const FEW = 8;

export function excerptOf(scenes: Scene[]): Set<TracedRecord> {
  const crossing = seenCrossing(scenes);
  const chosen = new Set<TracedRecord>();
  for (const { links, after } of scenes) {
    for (const [from, to] of links) if (chosen.has(from)) chosen.add(to);
    for (const { count, records } of after.traced.partitions) {
      if (count > SMALL && records.some((record) => chosen.has(record))) continue;
      const best = records.toSorted((a, b) => Number(crossing.has(b)) - Number(crossing.has(a)));
      for (const record of best.slice(0, count > SMALL ? FEW : SMALL)) chosen.add(record);
    }
  }
  return chosen;
}

/** The records that lead to one which the trace has on both sides of a shuffle. */
function seenCrossing(scenes: Scene[]): Set<TracedRecord> {
  const found = new Set<TracedRecord>();
  for (const { kind, links } of scenes.toReversed()) {
    for (const [from, to] of links) if (kind === 'shuffle' || found.has(to)) found.add(from);
  }
  return found;
}
