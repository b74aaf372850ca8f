/**
 * Which record became which. The engine records only what came out of each step, so a link is drawn only where the
 * kind of step proves it. What a flatMap or a function of whole partitions did with a record cannot be told.
 */

import type { PlanStep } from '../../../job-plan.js';
import type { TracedRecord, TracedStep } from '../../../job-trace.js';

/** A shuffle takes up to three scenes: `combine`, `buckets` and `shuffle`. */
export type SceneKind = 'source' | 'cached' | 'transform' | 'combine' | 'buckets' | 'shuffle';

/** The records of one step. */
export interface Side {
  stage: number;
  step: PlanStep;
  traced: TracedStep;
  /** Whether each partition's records are drawn sorted into their buckets. */
  inBuckets: boolean;
}

export type Link = [from: TracedRecord, to: TracedRecord];

/** Records that belong together have the same name. One without a name belongs to none. */
type Naming = (record: TracedRecord, partition: number) => string | undefined;
type Groups = Map<string, TracedRecord[]>;

const byPlace: Naming = ({ index }, partition) => `${partition} ${index}`;
const byText: Naming = ({ text }, partition) => `${partition} ${text}`;
const byValue: Naming = (record, partition) => `${partition} ${valueIn(record)}`;
const byKey: Naming = ({ key }, partition) => (key === undefined ? undefined : `${partition} ${key}`);

/** These operators wrap each record in a pair for the shuffle, and unwrap it afterwards. */
const UNWRAPS_KEY = ['distinct', 'intersection', 'subtract'];
const UNWRAPS_VALUE = ['sortBy', 'repartition', 'coalesce'];
/** A join matches every record of a key with every other, so only this many of a key get lines. */
const MOST_JOINED = 40;

/** `input` is the place of `before` among the step's inputs. */
export function linksOf(kind: SceneKind, before: Side, input: number, after: Side): Link[] {
  const named = (first: Naming, second = first) => [groups(before, first), groups(after, second)] as const;
  if (kind === 'buckets') return oneToOne(...named(byText));
  if (kind === 'combine') return merged(...named(byKey));
  if (kind === 'shuffle') {
    const sent: Naming = ({ bucket, text }, partition) => `${partition} ${bucket} ${text}`;
    return oneToOne(...named(sent, ({ from, text }, partition) => `${from} ${partition} ${text}`));
  }
  const { work, label, rewritten } = after.step;
  if (work === 'map') return before.traced.count === after.traced.count ? oneToOne(...named(byPlace)) : [];
  if (work === 'concat') {
    const [from, to] = named(({ text }) => text);
    return oneToOne(unrepeated(from), unrepeated(to));
  }
  if (work === 'filter' || work === 'sort' || work === 'move') {
    return oneToOne(...named(UNWRAPS_VALUE.includes(label) ? byValue : byText, byText));
  }
  // The planner's own function only picks the first records of a sort.
  if (work === 'partitions' && rewritten) return oneToOne(...named(byText));
  if (work !== 'combine' && work !== 'group') return [];
  if (isJoin(after.step)) return joined(...named(byKey), input);
  if (label === 'subtractByKey') return oneToOne(...named(byText));
  return merged(...named(byKey, UNWRAPS_KEY.includes(label) ? byText : byKey));
}

export function isJoin({ work, label }: PlanStep): boolean {
  return work === 'group' && /join$/i.test(label);
}

function groups({ traced }: Side, naming: Naming): Groups {
  const found: Groups = new Map();
  for (const { partition, records } of traced.partitions) {
    for (const record of records) {
      const name = naming(record, partition);
      if (name === undefined) continue;
      if (!found.get(name)?.push(record)) found.set(name, [record]);
    }
  }
  return found;
}

function unrepeated(all: Groups): Groups {
  return new Map([...all].filter(([, records]) => records.length === 1));
}

/** The second half of a pair that is written `[ key, value ]`. */
function valueIn({ text, key }: TracedRecord): string | undefined {
  const start = `[ ${key}, `;
  return key !== undefined && text.startsWith(start) ? text.slice(start.length, -' ]'.length) : undefined;
}

function oneToOne(before: Groups, after: Groups): Link[] {
  return [...before].flatMap(([name, records]) =>
    (after.get(name) ?? []).slice(0, records.length).map((to, place): Link => [records[place], to]),
  );
}

function merged(before: Groups, after: Groups): Link[] {
  return [...unrepeated(after)].flatMap(([name, [to]]) => (before.get(name) ?? []).map((from): Link => [from, to]));
}

/** A joined record is `[ key, [ first, second ] ]`, with one value from each input. */
function joined(before: Groups, after: Groups, input: number): Link[] {
  const holds = (to: TracedRecord, from: TracedRecord) =>
    input === 0 ? valueIn(to)?.startsWith(`[ ${valueIn(from)}, `) : valueIn(to)?.endsWith(`, ${valueIn(from)} ]`);
  return [...before].flatMap(([name, records]) =>
    records.slice(0, MOST_JOINED).flatMap((from) => {
      const candidates = (after.get(name) ?? []).slice(0, MOST_JOINED);
      return candidates.filter((to) => holds(to, from)).map((to): Link => [from, to]);
    }),
  );
}
