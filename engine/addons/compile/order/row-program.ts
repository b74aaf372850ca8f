import type { LiveStep } from '../../../core/executor/step.js';
import { HEADER, KEY_SIZE } from '../../../core/shuffle/rows.js';
import type { ClassTable } from '../../../values/classes.js';
import { EncodedCode, withoutUnused } from '../generate/encoded.js';
import { compile, declareConstants } from '../generate/program.js';
import { materialise } from '../generate/records.js';
import { lineCode, type TextWriter } from '../generate/text.js';
import { indented, TraceTree } from '../generate/tree.js';
import { notPromise } from '../trace/built-ins.js';
import { Interpreter } from '../trace/interpreter.js';
import { isTruthy } from '../trace/operators.js';
import { Shared, Trace } from '../trace/trace.js';
import { constant, Unsupported, type Value } from '../trace/values.js';

/** What the generated code gives where it has no record to give. */
export const MISFIT = Symbol('misfit');
export const DROPPED = Symbol('dropped');
export const WRITTEN = Symbol('written');

type RowCode = (bytes: Buffer, view: DataView, row: number, text: TextWriter, constants: unknown[]) => unknown;

/** V8 does not optimise a function that is much longer. */
const LONGEST_CODE = 24_000;

/**
 * The generated code for the maps and filters that follow a sort. It reads only the parts of a row that those use, and
 * grows by a path for each new kind of row that it is shown.
 */
export class RowProgram {
  readonly shared = new Shared();
  run: RowCode = () => MISFIT;
  source: string | undefined;
  /** How many steps the code covers. One more than there are means that it also writes the line. */
  reach: number;
  /** Whether any path adds to an accumulator. */
  hasEffects = false;
  private readonly tree = new TraceTree();
  private refusal = '';
  /** The step that is being traced, and so the one to blame for an `Unsupported`. */
  private step = 0;

  /** The reach is what can be had for the first of the `samples` that no filter drops. */
  constructor(
    readonly steps: LiveStep[],
    saved: boolean,
    private readonly classes: ClassTable,
    samples: Iterable<unknown[]>,
  ) {
    this.reach = steps.length + Number(saved);
    for (const pair of samples) if (this.shorten(pair)) break;
  }

  describe(): string {
    return `specialised ${this.labels.slice(0, this.reach).join(', ') || 'nothing'}${this.refusal}`;
  }

  learn(pair: unknown[]): void {
    if (this.tree.size > LONGEST_CODE) return;
    const trace = new Trace(this.shared);
    try {
      this.follow(trace, pair);
    } catch (error) {
      if (error instanceof Unsupported) return;
      throw error;
    }
    if (!this.tree.add(trace.statements)) return;
    this.hasEffects ||= trace.effects.length > 0;
    const body = withoutUnused(this.tree.print(`return ${this.shared.nameOf(MISFIT)};`));
    const lines = indented([...declareConstants(this.shared, body), ...body]);
    this.source = ['function sortedRow(bytes, view, row, text, constants) {', ...lines, '}'].join('\n');
    this.run = compile(this.source);
  }

  private get labels(): string[] {
    return [...this.steps.map(({ label }) => label), 'the writing of text'];
  }

  /** Cuts the reach to what this pair allows. False if a filter hid the steps after it. */
  private shorten(pair: unknown[]): boolean {
    while (this.reach > 0) {
      try {
        return this.follow(new Trace(new Shared()), pair);
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        this.refusal ||= `; not ${this.labels[Math.min(this.step, this.reach - 1)]}, which uses ${error.message}`;
        this.reach = Math.min(this.reach - 1, this.step);
      }
    }
    return true;
  }

  /** False if a filter drops the pair. */
  private follow(trace: Trace, [key, value]: unknown[]): boolean {
    const { steps, reach } = this;
    const { shared } = trace;
    const end = (...lines: string[]): void => trace.emit([...trace.effects, ...lines].join('\n'));
    const interpreter = new Interpreter(trace);
    const encoded = new EncodedCode(trace, this.classes);
    const valueAt = `row + ${HEADER} + view.getInt32(row + ${KEY_SIZE}, true)`;
    this.step = 0;
    let record: Value = { kind: 'tuple', items: [encoded.read(`row + ${HEADER}`, key), encoded.read(valueAt, value)] };
    for (; this.step < Math.min(reach, steps.length); this.step++) {
      const { kind, fn } = steps[this.step];
      if (kind === 'flatMap') throw new Unsupported('a loop over its records');
      const result = notPromise(trace, interpreter.call(constant(fn), undefined, [record]));
      if (kind === 'map') {
        record = result;
      } else if (!isTruthy(trace, result)) {
        end(`return ${shared.nameOf(DROPPED)};`);
        return false;
      }
    }
    const lines = reach > steps.length ? lineCode(interpreter, record, encoded) : [];
    const result =
      reach > steps.length ? shared.nameOf(WRITTEN) : materialise(trace, record, (code) => lines.push(code));
    end(...lines, `return ${result};`);
    return true;
  }
}
