/** The sentences of an explained plan. */

import type { Operator, Stage } from '../../../core/scheduler/stage.js';
import type { Split } from '../../../io/splits.js';
import { describeBytes, plural } from '../../../values/describe.js';
import { isByKey, type RddNote } from '../notes.js';

export function sourceDetail({ work, source }: Operator, { label }: RddNote): string | undefined {
  if (work.kind !== 'source') return undefined;
  if (work.format === 'objects' && label !== 'objectFile') return 'read from its checkpoint';
  if (work.format !== 'text') return undefined;
  const splits = ((source?.().partitions ?? []) as Split[][]).flat();
  const files = new Set(splits.map(({ path }) => path));
  const bytes = splits.reduce((sum, { start, end }) => sum + end - start, 0);
  return `${describeBytes(bytes)} in ${plural(files.size, 'file')}`;
}

export function whyShuffle({ label, work, partitioner }: RddNote, buckets: number, before?: string): string {
  if (label === 'range sample') return 'one task must see a sample of all the keys, to choose the ranges of the sort';
  if (label === 'range bounds') return 'every task that sorts needs the same ranges';
  if (work === 'sort') {
    if (buckets === 1) return 'one task must see all the records, to put them in order';
    return partitioner?.startsWith('RangePartitioner(')
      ? 'each partition must get one range of the keys'
      : 'each key must reach its partition before that is sorted';
  }
  if (work === 'move' && label !== 'partitionBy') {
    return label === 'repartition' || label === 'coalesce'
      ? 'records are dealt out evenly to the new partitions'
      : 'every task needs what was found in all the partitions';
  }
  const need = work === 'move' ? 'each key must reach its partition' : 'equal keys must meet in one partition';
  return `${need}, and the input ${before ? `has another partitioner, ${before}` : 'has no partitioner'}`;
}

export function whyNoShuffle({ inputs }: Operator, note: RddNote, { operators }: Stage): string | undefined {
  const staying = isByKey(note) ? inputs.flatMap((input, side) => (operators[input].writer ? [] : side + 1)) : [];
  if (staying.length === 0) return undefined;
  if (inputs.length === 1) return 'no shuffle, since its input has this partitioner already';
  if (staying.length === inputs.length) return 'no shuffle, since its inputs have this partitioner already';
  const [which, have] = staying.length === 1 ? ['input', 'it has'] : ['inputs', 'they have'];
  return `no shuffle for ${which} ${staying.join(' and ')}, since ${have} this partitioner already`;
}

export const MERGE_VERDICT = { offered: true, reason: 'its merge function, if the values are many and all numbers' };

export function isText({ work }: Operator): boolean {
  return work.kind === 'source' && work.format === 'text';
}
