/** The words for a scene. */

import type { PlanStep } from '../../../job-plan.js';
import type { TracedRecord } from '../../../job-trace.js';
import { counted, number, sentence } from '../format.js';
import { isJoin, type Side } from './links.js';
import type { Scene } from './scenes.js';

const WORK: Record<NonNullable<PlanStep['work']>, string> = {
  map: 'Each record becomes one new record, in the same partition.',
  filter: 'Each record is kept or dropped, in its own partition.',
  flatMap: 'Each record becomes any number of records, in the same partition.',
  partitions: 'A function sees each partition as a whole.',
  fold: 'Each partition is folded into one record.',
  concat: 'Partitions are put together as they are, with no shuffle.',
  move: 'The records are where the partitioner wants them.',
  combine: 'All the values of a key are in one partition, where they are merged into one.',
  group: 'All the values of a key are in one partition, where they are brought together.',
  sort: 'Each partition sorts its own records.',
};

const JOIN = 'Equal keys are in one partition, where each record of one input is paired with each of the other.';

export function titleOf({ kind, after: { step } }: Scene): string {
  return { combine: 'map-side combine', buckets: 'buckets', shuffle: 'shuffle' }[kind as string] ?? step.label;
}

export function captionOf({ kind, before, after: { step, traced } }: Scene): string {
  const had = before.reduce((sum, side) => sum + side.traced.count, 0);
  const records = counted(traced.count, 'record');
  const partitions = counted(traced.computed, 'partition');
  const detail = step.detail ? ` ${sentence(step.detail)}` : '';
  switch (kind) {
    case 'source':
      return `Reads ${records} into ${partitions}${step.detail ? `, from ${step.detail}` : ''}.`;
    case 'cached':
      return `Reads ${records} from the cache, so the steps before it do not run.`;
    case 'combine': {
      const saving = had > traced.count ? `${number(traced.count)} of ${number(had)}` : `all ${number(had)}`;
      return `Before the shuffle, each partition merges the values of its own keys. Records left to move: ${saving}.`;
    }
    case 'buckets': {
      const buckets = counted(step.shuffle?.buckets ?? 0, 'bucket');
      const choice =
        step.shuffle?.buckets === 1
          ? 'Every record goes into the one bucket'
          : `${step.partitioner} puts each key into one of ${buckets}`;
      return `${choice}${step.detail ? `, because ${step.detail}` : ''}.`;
    }
    case 'shuffle':
      return before.length > 0
        ? `Each partition fetches the bucket with its number from every partition of stage ${before[0].stage}. That moves ${records}.`
        : `Each partition fetches its buckets, which an earlier job wrote. That moves ${records}.`;
    case 'transform': {
      const counts =
        before.length > 0 ? `${counted(had, 'record')} in, ${number(traced.count)} out.` : `${records} out.`;
      const what = step.rewritten ? sentence(step.rewritten) : isJoin(step) ? JOIN : step.work && WORK[step.work];
      return `${what ?? ''}${detail} ${counts}`;
    }
  }
}

/** Where the followed records are, before and after. */
export function whereabouts({ before, after }: Scene, marked: Set<TracedRecord>, isSample: boolean): string {
  const [from, to] = [placesOf(before, marked), placesOf([after], marked)];
  if (!from && !to) return 'No record of this step can be traced to it.';
  const way = before.length === 0 ? to : `${from || 'none traced'} → ${to || 'none traced'}`;
  return sentence(isSample ? `In the sample: ${way}` : way);
}

function placesOf(sides: Side[], marked: Set<TracedRecord>): string {
  const found = sides.flatMap(({ traced }) =>
    traced.partitions.flatMap(({ partition, records }) =>
      records.filter((record) => marked.has(record)).map(({ bucket }) => ({ partition, bucket })),
    ),
  );
  if (found.length === 0) return '';
  const list = (noun: 'partition' | 'bucket'): string => {
    const numbers = [...new Set(found.map((place) => place[noun] ?? 0))].sort((a, b) => a - b);
    return numbers.length > 6
      ? counted(numbers.length, noun)
      : `${noun}${numbers.length > 1 ? 's' : ''} ${numbers.join(', ')}`;
  };
  return `${counted(found.length, 'record')} in ${sides[0].inBuckets ? `${list('bucket')} of ` : ''}${list('partition')}`;
}
