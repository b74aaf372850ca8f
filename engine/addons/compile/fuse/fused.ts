import type { Batch } from '../../../core/executor/records.js';
import type { LiveStep } from '../../../core/executor/step.js';
import { applySteps, Stepped } from '../../../core/executor/steps.js';
import type { ShuffleWriter } from '../../../core/shuffle/writer.js';
import { TypedBlock } from '../batches/typed-block.js';
import { KnownKeys } from './known-keys.js';
import { type Add, loopOf, type Sink, type Visit } from './loop.js';

/** V8 inlines only so much into one function, and nesting has a limit. */
export const MOST_STEPS = 48;

/** Steps that push their records through one generated loop, for a reader who wants them all. */
class Fused implements Batch {
  constructor(
    readonly input: Batch,
    readonly steps: LiveStep[],
    /** If the records go straight to a shuffle. */
    private readonly writer: ShuffleWriter | undefined,
  ) {}

  [Symbol.iterator](): Iterator<unknown> {
    return this.steps.length > 0 ? applySteps(this.input, this.steps) : this.input[Symbol.iterator]();
  }

  pushTo(fn: Visit): void {
    const { writer } = this;
    const combiner = writer?.combiner;
    if (!combiner) this.run({ kind: 'visit', fn });
    else this.run({ kind: 'combine', fn: combiner.aggregator.mergeValue, known: new KnownKeys(writer, combiner) });
  }

  fold(total: unknown, fn: Add): unknown {
    const sink = { kind: 'fold' as const, fn, total };
    this.run(sink);
    return sink.total;
  }

  private run(sink: Sink): void {
    const { input, steps } = this;
    if (input instanceof TypedBlock) input.pour(steps, sink);
    else if (input.pushTo) input.pushTo(loopOf(steps, sink).one);
    else loopOf(steps, sink).all(input[Symbol.iterator]());
  }
}

export function fuse(batch: Batch, writer: ShuffleWriter | undefined): Batch {
  if (batch instanceof TypedBlock) return new Fused(batch, [], writer);
  // What an async function gives comes in arrays of one record, which would not repay finding the loop.
  if (!(batch instanceof Stepped) || Array.isArray(batch.input) || batch.steps.length > MOST_STEPS) return batch;
  const { input, steps } = batch;
  return new Fused(input instanceof Fused && input.steps.length === 0 ? input.input : input, steps, writer);
}
