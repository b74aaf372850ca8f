import { iterableFrom, settled } from '../../values/returned.js';
import type { Batch } from './records.js';
import type { LiveStep } from './step.js';

/** A batch that has yet to go through some steps. */
export class Stepped {
  constructor(
    readonly input: Batch,
    readonly steps: LiveStep[],
  ) {}

  [Symbol.iterator](): Iterator<unknown> {
    return applySteps(this.input, this.steps);
  }
}

/** Takes each record through all the steps before reading the next, so no step ever holds a partition. */
export function* applySteps(input: Iterable<unknown>, steps: LiveStep[], first = 0): Generator<unknown> {
  // The iterators that are not used up: the input, and one for each flatMap that is under way.
  const outer: { records: Iterator<unknown>; from: number }[] = [];
  let records = input[Symbol.iterator]();
  let from = first;
  try {
    next: for (;;) {
      const item = records.next();
      if (item.done) {
        const resumed = outer.pop();
        if (!resumed) return;
        ({ records, from } = resumed);
        continue;
      }
      let record = item.value;
      for (let i = from; i < steps.length; i++) {
        const { kind, fn } = steps[i];
        const result = fn(record);
        if (typeof result === 'object') settled(result);
        if (kind === 'map') {
          record = result;
        } else if (kind === 'flatMap') {
          outer.push({ records, from });
          records = iterableFrom(result, steps[i].label)[Symbol.iterator]();
          from = i + 1;
          continue next;
        } else if (!result) {
          continue next;
        }
      }
      yield record;
    }
  } finally {
    // A flatMap's generator may hold a file, and has to hear that no more is wanted. The input is the caller's.
    for (const open of [...outer, { records }].slice(1).reverse()) open.records.return?.();
  }
}
