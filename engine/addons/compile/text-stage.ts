import type { LiveStep } from '../../core/executor/step.js';
import type { Reservoir } from '../../core/lineage/ranges.js';
import type { ShuffleWriter } from '../../core/shuffle/writer.js';
import { LF } from '../../io/chunks.js';
import type { TextReader } from '../../io/text-reader.js';
import type { BatchWriter } from './batches/batch-writer.js';
import { LineProgram } from './line-program.js';
import { LoopState } from './loop-state.js';

/** Runs records through the original functions, from one step on. */
export type Interpret = (records: Iterable<unknown>, steps: LiveStep[], from?: number) => Iterable<unknown>;

/** Each of the first lines that do not fit is learnt from, and then ever fewer of them. */
const LESSON_SPACING = 1.2;
/** New code has to be optimised anew, which a rare kind of line does not repay. */
const WORTH_LEARNING = 1 / 200;
/** A line that does not fit costs more than it would have without the compiler. */
const TRIAL_LINES = 2048;

/**
 * Takes text through the first steps of a stage, in the manner of Tuplex: generated code deals with the usual lines,
 * and any other line goes to the original functions. Such lines, starting with the first, are the samples to compile from.
 */
export class TextStage {
  private readonly program: LineProgram;
  private state: LoopState | undefined;
  private misfits = 0;
  /** Lines that the generated code never saw. */
  private bypassed = 0;
  private nextLesson = 0;
  private abandoned = false;
  /** For a reader who wants all the records: what takes one from this step on. `records` then gives only the rest. */
  pushFrom: ((step: number) => (record: unknown) => void) | undefined;
  /** If that reader is a cache. */
  cache: BatchWriter | undefined;

  constructor(
    private readonly steps: LiveStep[],
    private readonly interpret: Interpret,
    /** If the steps feed a shuffle. What generated code writes to it does not come out of `records`. */
    private readonly writer?: ShuffleWriter,
    /** If the steps feed a sample. What generated code has it skip does not come out either. */
    private readonly reservoir?: Reservoir<unknown>,
  ) {
    this.program = new LineProgram(steps, writer, reservoir && 'sample');
  }

  get linesRead(): number {
    return (this.state?.fitted ?? 0) + this.misfits + this.bypassed;
  }

  report(): { summary: string; code: string | undefined } {
    const fitted = this.state?.fitted ?? 0;
    const share = this.abandoned
      ? 'too few lines fitted to go on'
      : `${fitted} of ${fitted + this.misfits} lines fitted`;
    const { source } = this.program;
    return { summary: source ? `${this.program.describe()} (${share})` : this.program.describe(), code: source };
  }

  *records(reader: TextReader): Generator<unknown> {
    const { program, steps, interpret, pushFrom } = this;
    this.state ??= new LoopState(reader, this.writer, this.reservoir);
    const { state } = this;
    const { out } = state;
    state.pushFrom = pushFrom;
    state.cache = this.cache;
    if (this.cache) program.end = 'cache';
    while (reader.next()) {
      state.startChunk(reader);
      if (!this.abandoned) state.survey(program.shared);
      while (state.next < reader.end && !this.abandoned) {
        reader.lineStart = state.next;
        const next = program.run ? program.run(state, program.shared.constants) : -1;
        state.next = next >= 0 ? next : state.bytes.indexOf(LF, reader.lineStart) + 1;
        for (let i = 0; i < out.length; i += 2) {
          if (pushFrom) pushFrom(out[i + 1] as number)(out[i]);
          else if (out[i + 1] === steps.length) yield out[i];
          else yield* interpret([out[i]], steps, out[i + 1] as number);
        }
        while (out.length > 0) out.pop();
        if (next < 0) yield* this.misfit(state);
      }
      if (state.next >= reader.end) continue;
      const lines = this.counted(reader.linesOfChunk(state.next));
      if (pushFrom) for (const line of lines) pushFrom(0)(line);
      else yield* interpret(lines, steps);
    }
  }

  private *counted(lines: Iterable<string>): Generator<string> {
    for (const line of lines) {
      this.bypassed++;
      yield line;
    }
  }

  private *misfit(state: LoopState): Generator<unknown> {
    const { steps, interpret } = this;
    const { done, loopStep } = state;
    const line = state.reader.currentLine();
    if (done === 0) yield* interpret([line], steps);
    else yield* interpret(after(done, interpret([line], steps.slice(0, loopStep + 1))), steps, loopStep + 1);

    if (++this.misfits > this.nextLesson && this.misfits > state.fitted * WORTH_LEARNING) {
      this.nextLesson = this.misfits * LESSON_SPACING - 1;
      this.program.learn(line, state.item);
      state.survey(this.program.shared);
    }
    this.abandoned = this.misfits > TRIAL_LINES && this.misfits > state.fitted;
  }
}

function* after(count: number, records: Iterable<unknown>): Generator<unknown> {
  let seen = 0;
  for (const record of records) if (++seen > count) yield record;
}
