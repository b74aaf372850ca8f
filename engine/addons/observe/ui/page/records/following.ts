import type { TracedRecord } from '../../../job-trace.js';
import type { Side } from './links.js';
import type { Scene } from './scenes.js';

const MOST_KEYS = 500;

export function recordsOf({ traced }: Side): TracedRecord[] {
  return traced.partitions.flatMap(({ records }) => records);
}

/** In the order in which they first appear. */
export function keysOf(scenes: Scene[]): string[] {
  const keys = scenes.flatMap(({ after }) => recordsOf(after).flatMap(({ key }) => key ?? []));
  return [...new Set(keys)].slice(0, MOST_KEYS);
}

/** The records with this key, those that they came from, and those that they became. */
export function followed(scenes: Scene[], key: string | undefined): Set<TracedRecord> {
  if (key === undefined) return new Set();
  const keyed = scenes.flatMap(({ after }) => recordsOf(after).filter((record) => record.key === key));
  const [earlier, later] = [new Set(keyed), new Set(keyed)];
  for (const { links } of scenes.toReversed()) for (const [from, to] of links) if (earlier.has(to)) earlier.add(from);
  for (const { links } of scenes) for (const [from, to] of links) if (later.has(from)) later.add(to);
  return new Set([...earlier, ...later]);
}

/** The key to follow for a record: its own, or else that of the pair that it became or came from. */
export function keyFor(scenes: Scene[], record: TracedRecord): string | undefined {
  let [earlier, later] = [record, record];
  for (const { links } of scenes) {
    if (later.key === undefined) later = links.find(([from]) => from === later)?.[1] ?? later;
  }
  for (const { links } of scenes.toReversed()) {
    if (earlier.key === undefined) earlier = links.find(([, to]) => to === earlier)?.[0] ?? earlier;
  }
  return later.key ?? earlier.key;
}
