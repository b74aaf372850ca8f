import type { Batch } from '../../../core/executor/records.js';
import type { LiveStep } from '../../../core/executor/step.js';
import { applySteps, Stepped } from '../../../core/executor/steps.js';
import { loopOf, type Sink, type Visit } from './loop.js';

/** V8 inlines only so much into one function, and nesting has a limit. */
const MOST_STEPS = 48;

/** Steps that push their records through one generated loop, for a reader who wants them all. */
class Fused implements Batch {
  constructor(
    private readonly input: Batch,
    private readonly steps: LiveStep[],
  ) {}

  [Symbol.iterator](): Iterator<unknown> {
    return applySteps(this.input, this.steps);
  }

  pushTo(fn: Visit): void {
    this.run({ kind: 'visit', fn });
  }

  fold(total: unknown, fn: (total: unknown, record: unknown) => unknown): unknown {
    const sink = { kind: 'fold' as const, fn, total };
    this.run(sink);
    return sink.total;
  }

  private run(sink: Sink): void {
    const { input } = this;
    const loop = loopOf(this.steps, sink);
    if (input.pushTo) input.pushTo(loop.one);
    else loop.all(input[Symbol.iterator]());
  }
}

export function fuse(batch: Batch): Batch {
  // What an async function gives comes in arrays of one record, which would not repay finding the loop.
  if (!(batch instanceof Stepped) || Array.isArray(batch.input) || batch.steps.length > MOST_STEPS) return batch;
  return new Fused(batch.input, batch.steps);
}
