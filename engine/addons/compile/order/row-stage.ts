import type { Runtime } from '../../../core/executor/runtime.js';
import type { LiveStep } from '../../../core/executor/step.js';
import { applySteps } from '../../../core/executor/steps.js';
import type { Specialisation } from '../../../core/executor/task.js';
import { decodePair, HEADER, KEY_SIZE } from '../../../core/shuffle/rows.js';
import type { Stretch } from '../../../core/shuffle/sorter.js';
import { Lines, textOf } from '../../../io/part-file.js';
import type { ByteReader } from '../../../values/codec/byte-reader.js';
import { EncodedCode, withoutUnused } from '../generate/encoded.js';
import { compile, declareConstants } from '../generate/program.js';
import { materialise } from '../generate/records.js';
import { lineCode, TextWriter } from '../generate/text.js';
import { indented, TraceTree } from '../generate/tree.js';
import { notPromise } from '../trace/built-ins.js';
import { Interpreter } from '../trace/interpreter.js';
import { isTruthy } from '../trace/operators.js';
import { Shared, Trace } from '../trace/trace.js';
import { constant, Unsupported, type Value } from '../trace/values.js';
import type { WriteLine } from './line-sorter.js';

/** The generated code gives one of these, or the number of steps that the record in `stage.record` has been through. */
const MISFIT = -1;
const DROPPED = -2;
const WRITTEN = -3;

type RowCode = (
  stage: RowStage,
  bytes: Buffer,
  view: DataView,
  row: number,
  text: TextWriter,
  constants: unknown[],
) => number;

const LONGEST_CODE = 24_000;
export const TEXT_BATCH = 256 * 1024;

/**
 * Takes sorted rows through the maps and filters that follow, reading only the parts that those use. As with lines, a
 * row that does not fit goes to the original functions, and is learnt from.
 */
export class RowStage {
  record: unknown;
  rows = 0;
  private readonly text = new TextWriter();
  private readonly shared = new Shared();
  private readonly tree = new TraceTree();
  private run: RowCode = () => MISFIT;
  private source: string | undefined;
  /** The most steps that any path covers. One more than there are means that it also writes the line. */
  private reach = 0;
  private refusal = '';
  private misfits = 0;
  /** Whether any path adds to an accumulator. */
  private hasEffects = false;
  /** How many are in `text`. */
  private lines = 0;

  constructor(
    private readonly steps: LiveStep[],
    private readonly runtime: Runtime,
    /** Whether the records are saved as text. Then they come out as `Lines`. */
    private readonly saved: boolean,
  ) {}

  report(): Specialisation {
    const done = [...this.steps.map(({ label }) => label), 'the writing of text'].slice(0, this.reach).join(', ');
    const share = this.source ? ` (${this.rows - this.misfits} of ${this.rows} rows fitted)` : '';
    return { summary: `specialised ${done || 'nothing'}${this.refusal}${share}`, code: this.source };
  }

  *records(stretches: Iterable<Stretch>): Generator<unknown> {
    const { steps, text, saved } = this;
    for (const { rows, offsets } of stretches) {
      this.rows += offsets.length;
      for (let i = 0; i < offsets.length; i++) {
        let done = this.run(this, rows.bytes, rows.view, offsets[i], text, this.shared.constants);
        if (done === WRITTEN) this.lines++;
        if (done < MISFIT) continue;
        if (done === MISFIT) done = this.misfit(rows, offsets[i]);
        if (!saved) {
          if (done === steps.length) yield this.record;
          else yield* applySteps([this.record], steps, done);
          continue;
        }
        for (const record of done === steps.length ? [this.record] : applySteps([this.record], steps, done)) {
          text.utf8(`${textOf(record)}\n`);
          this.lines++;
          if (text.length >= TEXT_BATCH) yield this.takeLines();
        }
      }
      if (text.length >= TEXT_BATCH) yield this.takeLines();
    }
    if (text.length > 0) yield this.takeLines();
  }

  /** No function of the user's is called, and nothing changes but `text`, so the rows may come in any order. */
  readonly writeEarly: WriteLine = (rows, row, text) => {
    const { constants } = this.shared;
    let done = this.run(this, rows.bytes, rows.view, row, text, constants);
    if (done === MISFIT && this.tree.size < LONGEST_CODE) {
      this.learn(decodePair(rows, row, this.runtime.workspace.decoder));
      if (!this.hasEffects) done = this.run(this, rows.bytes, rows.view, row, text, constants);
    }
    return done === WRITTEN || done === DROPPED;
  };

  private takeLines(): Lines {
    const lines = new Lines(this.text.written());
    // The sink counts one record.
    this.runtime.metrics.output.records += this.lines - 1;
    this.lines = this.text.length = 0;
    return lines;
  }

  private misfit(rows: ByteReader, row: number): 0 {
    const pair = decodePair(rows, row, this.runtime.workspace.decoder);
    this.misfits++;
    // The 1st, 2nd, 4th and so on, unless they are so rare that new code would not repay itself.
    const isLesson = (this.misfits & (this.misfits - 1)) === 0 && this.misfits * 200 > this.rows;
    if (isLesson && this.tree.size < LONGEST_CODE) this.learn(pair);
    this.record = pair;
    return 0;
  }

  /** Adds the longest path that can be had for this pair. */
  private learn(pair: unknown[]): void {
    const { steps, shared } = this;
    for (let reach = steps.length + Number(this.saved); reach > 0; ) {
      const trace = new Trace(shared);
      const at = { step: 0 };
      try {
        const reached = this.follow(trace, pair, reach, at);
        if (!this.tree.add(trace.statements)) return;
        this.reach = Math.max(this.reach, reached);
        this.hasEffects ||= trace.effects.length > 0;
        const body = withoutUnused(this.tree.print(`return ${MISFIT};`));
        const lines = indented([...declareConstants(shared, body), ...body]);
        this.source = ['function sortedRow(stage, bytes, view, row, text, constants) {', ...lines, '}'].join('\n');
        this.run = compile(this.source);
        return;
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        this.refusal ||= `; not ${steps[at.step]?.label ?? 'the writing of text'}, which uses ${error.message}`;
        reach = Math.min(reach - 1, at.step);
      }
    }
  }

  /** Gives how far the pair went, which is less than `reach` if a filter drops it. */
  private follow(trace: Trace, [key, value]: unknown[], reach: number, at: { step: number }): number {
    const { steps } = this;
    const interpreter = new Interpreter(trace);
    const encoded = new EncodedCode(trace, this.runtime.workspace.classes);
    const valueAt = `row + ${HEADER} + view.getInt32(row + ${KEY_SIZE}, true)`;
    let record: Value = { kind: 'tuple', items: [encoded.read(`row + ${HEADER}`, key), encoded.read(valueAt, value)] };
    const end = (lines: string[], outcome: number): void =>
      trace.emit([...trace.effects, ...lines, `return ${outcome};`].join('\n'));
    for (; at.step < Math.min(reach, steps.length); at.step++) {
      const { kind, fn } = steps[at.step];
      if (kind === 'flatMap') throw new Unsupported('a loop over its records');
      const result = notPromise(trace, interpreter.call(constant(fn), undefined, [record]));
      if (kind === 'map') {
        record = result;
      } else if (!isTruthy(trace, result)) {
        end([], DROPPED);
        return at.step + 1;
      }
    }
    if (reach > steps.length) {
      end(lineCode(interpreter, record, encoded), WRITTEN);
    } else {
      const lines: string[] = [];
      const real = materialise(trace, record, (code) => lines.push(code));
      end([...lines, `stage.record = ${real};`], reach);
    }
    return reach;
  }
}
