/** What is remembered of the lineage behind a plan, so that it can be explained. */

import type { Partitioner } from '../../core/lineage/partitioner.js';
import { rangesOf } from '../../core/lineage/ranges.js';
import type { RddNode } from '../../core/lineage/rdd-node.js';
import type { Plan } from '../../core/scheduler/planner.js';
import type { Operator, Stage } from '../../core/scheduler/stage.js';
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

/** The call that made each RDD that the user holds. The nodes inside an operator have none. */
export const calls = new WeakMap<RddNode, Call>();
/** A note is taken once, since a later checkpoint changes the nodes and not the stages that were planned from them. */
const ofOperators = new WeakMap<Operator, RddNote[]>();
const ofStages = new WeakMap<Stage, ShuffleNote>();

/** One for each RDD that the operator computes. */
export function notesOf(operator: Operator): RddNote[] {
  const notes = ofOperators.get(operator) ?? operator.rdds.map(noteOf);
  ofOperators.set(operator, notes);
  return notes;
}

export function shuffleOf(stage: Stage): ShuffleNote | undefined {
  const { reader } = stage;
  if (reader && !ofStages.has(stage)) ofStages.set(stage, { reader: noteOf(reader), buckets: reader.numPartitions });
  return ofStages.get(stage);
}

export function takeNotes({ result, fresh }: Plan): void {
  for (const stage of [result, ...fresh.values()]) {
    shuffleOf(stage);
    for (const operator of stage.operators) notesOf(operator);
  }
}

function noteOf(node: RddNode): RddNote {
  const { compute, parents, label, standIn, partitioner } = node;
  const original = standIn?.of ?? node;
  const { id, name } = original;
  const call = calls.get(original);
  const getsGroups = compute.kind === 'map' && (isGrouped(parents[0]) || isGrouped(parents[0].parents[0]));
  return {
    id,
    label,
    name,
    call,
    partitioner: partitioner && nameOf(partitioner),
    work: compute.kind === 'source' ? undefined : compute.kind,
    rewritten: standIn?.why,
    code: getsGroups ? Function.prototype.toString.call(compute.given ?? compute.fn) : undefined,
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
