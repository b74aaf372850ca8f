import { mapBatches } from '../../../core/executor/records.js';
import type { LiveStep } from '../../../core/executor/step.js';
import type { Task } from '../../../core/executor/task.js';
import type { TaskWrapper } from '../../../core/executor/task-wrapper.js';
import { type Block, blockOf, type MapOutput } from '../../../core/shuffle/block.js';
import { FrameIndex } from '../../../core/shuffle/frame-index.js';
import { readFrames } from '../../../core/shuffle/frames.js';
import { Packing } from '../../../core/shuffle/packing.js';
import { decodeAt, decodePair, HEADER, PACKED, rowEnd, valueForm, valueStart } from '../../../core/shuffle/rows.js';
import type { Workspace } from '../../../core/shuffle/workspace.js';
import { Sample } from './sample.js';
import type { Sampled, TraceRequest } from './task-trace.js';

/** Both ends of a shuffle are read from its blocks, so a trace shows the very rows that crossed it. */
export function tapsFor({ lineage, sink }: Task, { limit, followed }: TraceRequest, workspace: Workspace): TaskWrapper {
  const samples = lineage.map((): Sample[] => []);
  const sampleFor = (part: number): Sample => {
    const sample = new Sample(limit, followed);
    samples[part].push(sample);
    return sample;
  };

  for (const [part, { work, data }] of lineage.entries()) {
    if (work.kind !== 'shuffle') continue;
    const sample = sampleFor(part);
    for (const block of data as Block[]) {
      for (const pair of pairsIn(block, workspace)) sample.add(pair, { from: block.from });
    }
  }

  const sampleWritten = (output: MapOutput): Sampled => {
    const before = samples[0].at(-1)?.finish().records ?? [];
    const keys = before.flatMap(({ fingerprint }) => fingerprint ?? []);
    const sample = new Sample(limit, new Map(keys.map((key) => [key, []])));
    for (const bucket of new FrameIndex(output.index).buckets) {
      for (const pair of pairsIn(blockOf(output, bucket), workspace)) sample.add(pair, { bucket });
    }
    return sample.finish();
  };

  return {
    async iterator(part, plain) {
      const records = await plain();
      const { kind } = lineage[part].work;
      if (kind === 'steps' || kind === 'shuffle') return records;
      const sample = sampleFor(part);
      return mapBatches(records, (batch) => tapped(batch, sample));
    },
    steps: (part, steps) => steps.flatMap((step) => [step, tap(sampleFor(part))]),
    finish(result) {
      const written = sink.kind === 'shuffle' ? sampleWritten(result.output as MapOutput) : undefined;
      result.trace = { lineage: samples.map((ofPart) => ofPart.map((sample) => sample.finish())), written };
    },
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
