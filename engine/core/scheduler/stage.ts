import type { Code, Sink, Work } from '../executor/work.js';
import type { Source } from '../lineage/compute.js';
import type { NarrowDependency } from '../lineage/dependency.js';
import { inputsFirst } from '../lineage/inputs-first.js';
import type { RddNode } from '../lineage/rdd-node.js';

/** RDDs that are joined by narrow dependencies alone. Each partition is one task. */
export interface Stage {
  id: number;
  label: string;
  code: Code;
  /** From the end backwards: the first gives the stage's output, and the others are what that is computed from. */
  operators: Operator[];
  /** Where each task puts its records: into a shuffle, into a file, or back to the driver. */
  sink: Sink;
  /** If the sink is a shuffle: the RDD that reads it. */
  reader?: RddNode;
}

/** One RDD of a stage, or several that are fused, or the reading of a shuffle or a cache. */
export interface Operator {
  /** What a task does for it. This is an RDD's `compute`, as plain data. */
  work: Work;
  numPartitions: number;
  /** Indexes into the stage's operators, and how it depends on each. */
  inputs: number[];
  dependencies: NarrowDependency[];
  /** The RDDs that it computes. */
  rdds: RddNode[];
  source?(): Source;
  /** For a shuffle: the stage that writes it. */
  writer?: Stage;
}

export type PartitionOf = [operator: number, partition: number];

/** Which partitions of which operators a partition is computed from. */
export function inputsOf(operators: Operator[], [index, partition]: PartitionOf): PartitionOf[] {
  const operator = operators[index];
  const { inputs, dependencies } = operator;
  const found: PartitionOf[] = [];
  const ask = (i: number): void => {
    for (const parent of dependencies[i].getParents(partition)) found.push([inputs[i], parent]);
  };
  if (inputs.length > FEW_INPUTS) neededInputs(operator)[partition].forEach(ask);
  else for (let i = 0; i < inputs.length; i++) ask(i);
  return found;
}

const FEW_INPUTS = 8;
const needed = new WeakMap<Operator, number[][]>();

/** The inputs that each partition may need, so that no task of a union has to ask each of its thousands of RDDs. */
function neededInputs(operator: Operator): number[][] {
  let table = needed.get(operator);
  if (table) return table;
  const { numPartitions, dependencies } = operator;
  table = Array.from({ length: numPartitions }, (): number[] => []);
  for (const [i, { range }] of dependencies.entries()) {
    const { start = 0, length = numPartitions } = range ?? {};
    for (let partition = start; partition < start + length; partition++) table[partition].push(i);
  }
  needed.set(operator, table);
  return table;
}

/** The indexes of a stage's operators, each after its inputs. */
export function operatorOrder({ operators, sink }: Stage): number[] {
  const roots = sink.kind === 'shuffle' && sink.bounds !== undefined ? [sink.bounds, 0] : [0];
  return inputsFirst(roots, (index) => operators[index].inputs);
}

/** The stages whose shuffles this one reads. */
export function parentsOf(stage: Stage): Stage[] {
  return operatorOrder(stage).flatMap((index) => stage.operators[index].writer ?? []);
}
