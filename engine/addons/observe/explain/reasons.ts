/** The sentences of an explained plan. */

import type { Operator, Stage } from '../../../core/scheduler/stage.js';
import type { Split } from '../../../io/splits.js';
import { describeBytes, plural } from '../../../values/describe.js';
import type { PlanStep } from '../job-plan.js';
import { isByKey, type RddNote } from '../notes.js';

export function sourceDetail(operator: Operator, { label }: RddNote): string | undefined {
  const { work, partitions = [] } = operator;
  if (work.kind !== 'source') return undefined;
  if (work.format === 'objects' && label !== 'objectFile') return 'read from its checkpoint';
  if (work.format !== 'text') return undefined;
  const files = new Set((partitions as Split[][]).flatMap((splits) => splits.map(({ path }) => path)));
  const bytes = splitSizes(operator).reduce((sum, size) => sum + size, 0);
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

/** The rule of task/specialised.ts, as far as it can be told before any line has been seen. */
export function compilerVerdict(
  operator: Operator,
  stage: Stage,
  compileFrom: number | 'traced',
): PlanStep['compiler'] {
  if (operator.work.kind !== 'steps') return undefined;
  const not = (reason: string): PlanStep['compiler'] => ({ offered: false, reason });
  const input = stage.operators[operator.inputs[0]];
  if (compileFrom === Number.POSITIVE_INFINITY) return not('kindling.compile is false');
  if (!isText(input)) return not('only steps straight after a textFile are compiled');
  if (compileFrom === 'traced') return not('the job is traced');
  const large = splitSizes(input).filter((size) => size >= compileFrom).length;
  if (large === 0) return not(`the splits are under kindling.compile.minSize, ${describeBytes(compileFrom)}`);
  const where = large < input.partitionCount ? ` in ${large} of ${input.partitionCount} partitions` : '';
  return { offered: true, reason: `one loop over the bytes${where}, as far as the functions and the lines allow` };
}

export const MERGE_VERDICT = { offered: true, reason: 'its merge function, if the values are many and all numbers' };

export function isText({ work }: Operator): boolean {
  return work.kind === 'source' && work.format === 'text';
}

function splitSizes({ partitions = [] }: Operator): number[] {
  return (partitions as Split[][]).map((splits) => splits.reduce((sum, { start, end }) => sum + end - start, 0));
}
