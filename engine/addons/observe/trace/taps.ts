import { mapBatches } from '../../../core/executor/records.js';
import type { LiveStep } from '../../../core/executor/step.js';
import type { Task } from '../../../core/executor/task.js';
import { type Block, blockOf } from '../../../core/shuffle/block.js';
import { readFrames } from '../../../core/shuffle/frames.js';
import { Packing } from '../../../core/shuffle/packing.js';
import { decodeAt, decodePair, HEADER, PACKED, rowEnd, valueForm, valueStart } from '../../../core/shuffle/rows.js';
import type { Workspace } from '../../../core/shuffle/workspace.js';
import { Sample } from './sample.js';
import type { Sampled, Taps, TraceRequest } from './task-trace.js';

/** Both ends of a shuffle are read from its blocks, so a trace shows the very rows that crossed it. */
export function tapsFor({ pieces }: Task, { limit, followed }: TraceRequest, workspace: Workspace): Taps {
  const samples = pieces.map((): Sample[] => []);
  const sampleFor = (piece: number): Sample => {
    const sample = new Sample(limit, followed);
    samples[piece].push(sample);
    return sample;
  };
  let written: Sampled | undefined;

  for (const [piece, { work, data }] of pieces.entries()) {
    if (work.kind !== 'shuffle') continue;
    const sample = sampleFor(piece);
    for (const block of data as Block[]) {
      for (const pair of pairsIn(block, workspace)) sample.add(pair, { from: block.from });
    }
  }

  return {
    records(piece, records) {
      const { kind } = pieces[piece].work;
      if (kind === 'steps' || kind === 'shuffle') return records;
      const sample = sampleFor(piece);
      return mapBatches(records, (batch) => tapped(batch, sample));
    },
    steps: (piece, steps) => steps.flatMap((step) => [step, tap(sampleFor(piece))]),
    written(output) {
      const before = samples[0].at(-1)?.finish().records ?? [];
      const keys = before.flatMap(({ fingerprint }) => fingerprint ?? []);
      const sample = new Sample(limit, new Map(keys.map((key) => [key, []])));
      for (const bucket of output.buckets.keys()) {
        if (output.buckets[bucket].length === 0) continue;
        for (const pair of pairsIn(blockOf(output, bucket), workspace)) sample.add(pair, { bucket });
      }
      written = sample.finish();
    },
    finish: () => ({ pieces: samples.map((ofPiece) => ofPiece.map((sample) => sample.finish())), written }),
  };
}

/** A filter that lets everything through. */
function tap(sample: Sample): LiveStep {
  const fn = (record: unknown): boolean => {
    sample.add(record);
    return true;
  };
  return { kind: 'filter', label: 'trace', fn };
}

function* tapped(records: Iterable<unknown>, sample: Sample): Generator<unknown> {
  for (const record of records) {
    sample.add(record);
    yield record;
  }
}

function* pairsIn(block: Block, { decoder, classes }: Workspace): Generator<[unknown, unknown]> {
  const packing = block.layout && new Packing(block.layout, classes);
  for (const { input, start, end } of readFrames([block])) {
    const { view } = input;
    for (let row = start; row < end; row = rowEnd(view, row)) {
      yield packing && valueForm(view, row) === PACKED
        ? [decodeAt(input, row + HEADER, decoder), packing.read(view, valueStart(view, row))]
        : decodePair(input, row, decoder);
    }
  }
}
