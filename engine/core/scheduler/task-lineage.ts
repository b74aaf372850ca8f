import type { Piece } from '../executor/task.js';
import { inputsOf, type PartitionOf } from '../lineage/dependency.js';
import type { BlockStore } from './block-manager.js';
import type { Inputs, Provenance } from './provenance.js';
import type { Stage } from './stage.js';

/** What one task has to compute, given what is stored at this moment. */
export interface Needs {
  pieces: Piece[];
  bounds: number | undefined;
  /** The stage that writes each shuffle piece. */
  shuffles: Map<Piece, Stage>;
  inputs: Inputs;
}

/** Follows narrow dependencies back from a partition, as far as a source, a shuffle or a cached block. */
export function needsOf({ operators, sink }: Stage, partition: number, store: BlockStore): Needs {
  const wanted: PartitionOf[] = [[0, partition]];
  const bounds = sink.kind === 'shuffle' && sink.bounds !== undefined ? wanted.push([sink.bounds, 0]) - 1 : undefined;
  const needs: Needs = { pieces: [], bounds, shuffles: new Map(), inputs: new Map() };
  const reads = ({ provenance }: { provenance: Provenance }): unknown =>
    needs.inputs.set(provenance, provenance.version);
  for (let at of wanted) {
    let inputs = inputsOf(operators, at);
    // A shuffle stays behind the operator it was written for: any other would take its rows for its own kind.
    while (inputs.length === 1 && passesThrough(operators[at[0]].work) && !operators[inputs[0][0]].writer) {
      at = inputs[0];
      inputs = inputsOf(operators, at);
    }
    const { work, partitionCount, partitions, writer } = operators[at[0]];
    const piece: Piece = { work, partition: at[1], partitionCount, inputs: [], data: partitions?.[at[1]] };
    needs.pieces.push(piece);
    if (writer) {
      needs.shuffles.set(piece, writer);
      reads(store.shuffle(writer));
    }
    if (work.kind === 'cache') {
      piece.data = store.use(work.request, piece.partition);
      if (piece.data) {
        reads(store.cache(work.request));
        continue;
      }
      piece.room = store.roomForCache(work.request);
    }
    piece.inputs = inputs.map((input) => wanted.push(input) - 1);
  }
  return needs;
}

function passesThrough(work: Piece['work']): boolean {
  return work.kind === 'concat' || (work.kind === 'cache' && !work.request.active);
}

export function attachBlocks({ shuffles }: Needs, store: BlockStore): void {
  for (const [piece, writer] of shuffles) piece.data = store.blocksFor(writer, piece.partition);
}
