/** What a plan remembers of the lineage, so that it can be explained. Tasks never see it. */

import type { Partitioner } from '../../core/lineage/partitioner.js';
import { rangesOf } from '../../core/lineage/ranges.js';
import type { RddNode } from '../../core/lineage/rdd-node.js';
import type { Call } from './call.js';
import type { PlanStep } from './job-plan.js';

export interface RddNote {
  id: number;
  label: string;
  name: string | undefined;
  /** Undefined for a part of an operator or of an action, which the user never holds as an RDD. */
  call: Call | undefined;
  partitioner: string | undefined;
  work: PlanStep['work'];
  rewritten: string | undefined;
  /** The text of the user's function, if it is one that is given groups. */
  code: string | undefined;
}

/** The shuffle that a stage writes. */
export interface ShuffleNote {
  reader: RddNote;
  buckets: number;
}

export function noteOf(node: RddNode): RddNote {
  const { recipe, parents, label, standIn } = node;
  const { id, name, call } = standIn?.of ?? node;
  const { partitioner } = node.division;
  const getsGroups = recipe.kind === 'map' && (isGrouped(parents[0]) || isGrouped(parents[0].parents[0]));
  return {
    id,
    label,
    name,
    call,
    partitioner: partitioner && nameOf(partitioner),
    work: recipe.kind === 'byKey' ? recipe.gathering.kind : recipe.kind === 'source' ? undefined : recipe.kind,
    rewritten: standIn?.why,
    code: getsGroups ? Function.prototype.toString.call(recipe.given ?? recipe.fn) : undefined,
  };
}

/** Whether it brings the records of each key together, and so may need a shuffle. */
export function isByKey({ work }: Pick<RddNote, 'work'>): boolean {
  return work === 'move' || work === 'combine' || work === 'group' || work === 'sort';
}

export function isGrouped(rdd: { label: string } | undefined): boolean {
  return rdd?.label === 'groupByKey' || rdd?.label === 'groupBy';
}

function nameOf(partitioner: Partitioner): string {
  const ranges = rangesOf(partitioner);
  const { numPartitions, constructor: kind } = partitioner;
  if (ranges) return `RangePartitioner(${numPartitions}${ranges.ascending ? '' : ', descending'})`;
  return `${(kind !== Object && kind?.name) || 'Partitioner'}(${numPartitions})`;
}
