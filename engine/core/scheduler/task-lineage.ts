import type { Partition } from '../executor/task.js';
import type { BlockManager } from './block-manager.js';
import type { Inputs, Provenance } from './provenance.js';
import { inputsOf, type PartitionOf, type Stage } from './stage.js';

/** What one task has to compute, given what is stored at this moment. */
export interface Needs {
  /** Its own partition, and after it all those that it is computed from. */
  lineage: Partition[];
  /** Only for a task that writes ranges for a sort: the place in `lineage` of their bounds. */
  bounds: number | undefined;
  /** The stage that writes each shuffle that it reads. */
  shuffles: Map<Partition, Stage>;
  /** Only for the rare case that a lost block comes back with other records: see provenance.ts. */
  inputs: Inputs;
}

/** Follows narrow dependencies back from a partition, as far as a source, a shuffle or a cached block. */
export function needsOf({ operators, sink }: Stage, partition: number, blocks: BlockManager): Needs {
  const wanted: PartitionOf[] = [[0, partition]];
  const bounds = sink.kind === 'shuffle' && sink.bounds !== undefined ? wanted.push([sink.bounds, 0]) - 1 : undefined;
  const needs: Needs = { lineage: [], bounds, shuffles: new Map(), inputs: new Map() };
  const reads = ({ provenance }: { provenance: Provenance }): unknown =>
    needs.inputs.set(provenance, provenance.version);
  // `wanted` grows as we go, by the inputs of each partition.
  for (let at of wanted) {
    let inputs = inputsOf(operators, at);
    // What only passes one partition on is left out. Not if that is a shuffle: those are read as rows by the operator
    // above them, which must be the one that they were written for.
    while (inputs.length === 1 && passesThrough(operators[at[0]].work) && !operators[inputs[0][0]].writer) {
      at = inputs[0];
      inputs = inputsOf(operators, at);
    }
    const { work, numPartitions, source, writer } = operators[at[0]];
    const part: Partition = { work, partition: at[1], numPartitions, inputs: [], data: source?.().partitions[at[1]] };
    needs.lineage.push(part);
    if (writer) {
      needs.shuffles.set(part, writer);
      reads(blocks.shuffle(writer));
    }
    if (work.kind === 'cache') {
      part.data = blocks.use(work.request, part.partition);
      // On a hit, what it was computed from is not needed.
      if (part.data) {
        reads(blocks.cache(work.request));
        continue;
      }
      part.room = blocks.roomForCache(work.request);
    }
    part.inputs = inputs.map((input) => wanted.push(input) - 1);
  }
  return needs;
}

function passesThrough(work: Partition['work']): boolean {
  return work.kind === 'concat' || (work.kind === 'cache' && !work.request.active);
}
