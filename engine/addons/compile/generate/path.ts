/** Traces one sample line through the steps of a stage. */

import type { LiveStep } from '../../../core/executor/step.js';
import { notPromise } from '../trace/built-ins.js';
import { fieldAt, lineSlice } from '../trace/fields.js';
import { Interpreter } from '../trace/interpreter.js';
import { isTruthy } from '../trace/operators.js';
import { Trace } from '../trace/trace.js';
import { constant, type Fields, type Tuple, Unsupported, type Value } from '../trace/values.js';
import { cacheCode } from './caching.js';
import { commitCode, type Sink } from './commit.js';
import { materialise } from './records.js';
import { indented } from './tree.js';

/**
 * The loop over a flatMap's records. Uncompiled, the flatMap's function runs to its end, and then each record goes all
 * the way before the next starts. Generated code may stray from that order only where no function can tell.
 */
interface Loop {
  /** The count of reads when the flatMap's function had returned. */
  stateReads: number;
  /**
   * The flatMap's function is not over when the loop starts, or would not give the same if the line were run again.
   * So no function of the user's may be called before the line's end.
   */
  delicate: boolean;
  /** For a later field, the flatMap's function could take an untraced branch and change what it captured. */
  mayChangeState: boolean;
}

const EARLY_READ = "a captured object that other code could change between a flatMap's records";

export class Path {
  /** The step that is being traced, and so the one to blame for an `Unsupported`. */
  step = 0;
  dropped = false;
  private loop: Loop | undefined;
  /** What other paths had read before this one began. */
  private readonly earlierReads: number;
  /** Whether the flatMap gave a record on this path. */
  private produced = false;
  private readonly interpreter: Interpreter;

  constructor(
    readonly trace: Trace,
    private readonly steps: LiveStep[],
    /** If a flatMap makes several records of the line, the one that this path follows. */
    private readonly item: number,
    /** Whether the last step's records go to `state.reservoir`, or to `state.cache`. */
    private readonly end?: 'sample' | 'cache',
  ) {
    this.interpreter = new Interpreter(trace);
    this.earlierReads = trace.shared.stateReads;
  }

  /** Goes through the first `count` steps. Then the record goes into the writer, or is handed over as a real value. */
  follow(line: string, count: number, sink?: Sink): void {
    const { trace } = this;
    let value: Value | undefined = lineSlice(line);
    for (; value && this.step < count; this.step++) {
      value = this.apply(this.steps[this.step], value);
      // Handed-over records wait for the line's end, so this step would not see what the later ones did for them.
      if (this.loopReadsState && (!sink || this.loop?.mayChangeState)) throw new Unsupported(EARLY_READ);
    }
    // If a later record of the line does not fit, the line is run again, and only its output can be skipped.
    if (this.loop && trace.effects.length > 0) throw new Unsupported('an accumulator in a stage with a flatMap');
    if (this.loopReadsState) trace.assume('out.length === 0');

    this.dropped = !value;
    const lines = !value ? ['continue;'] : sink ? this.commit(value, count, sink) : this.handOver(value, count);
    trace.emit([...trace.effects, ...(this.produced ? ['done++;'] : []), ...lines].join('\n'));
  }

  /** Whether the steps after the flatMap have read something that other code could change. */
  private get loopReadsState(): boolean {
    return this.loop !== undefined && this.trace.shared.stateReads > this.loop.stateReads;
  }

  private commit(pair: Value, count: number, sink: Sink): string[] {
    const { trace, loop } = this;
    if (loop && !loop.delicate) trace.assume('out.length === 0');
    const lines = commitCode(trace, pair, sink, loop?.delicate === true);
    if (!loop?.delicate) return lines;
    if (loop.mayChangeState && this.loopReadsState) throw new Unsupported(EARLY_READ);
    return ['if (out.length === 0) {', ...indented(lines), '}', ...this.handOver(pair, count)];
  }

  private handOver(value: Value, count: number): string[] {
    const lines = this.loop ? ['if (out.length === 0) state.doneBeforeOut = done - 1;'] : [];
    if (this.end === 'sample' && count === this.steps.length)
      lines.unshift('if (out.length === 0 && state.reservoir.skips()) continue;');
    if (this.end === 'cache' && !this.loop && count === this.steps.length) lines.push(...cacheCode(this.trace, value));
    const record = materialise(this.trace, value, (code) => lines.push(code));
    const wait = `out.push(${record}, ${count});`;
    if (this.loop) return [...lines, wait, 'continue;'];
    // The line's only record need not wait, if someone will take it at once.
    const push = `if (state.pushFrom) rt.callApart(state.pushFrom(${count}), ${record});`;
    return [...lines, push, `else ${wait}`, 'continue;'];
  }

  private apply({ kind, fn }: LiveStep, record: Value): Value | undefined {
    const { trace } = this;
    const result = notPromise(trace, this.interpreter.call(constant(fn), undefined, [record], kind === 'flatMap'));
    if (kind === 'map') return result;
    if (kind === 'filter') return isTruthy(trace, result) ? record : undefined;
    if (result.kind === 'tuple' && result.items.length <= 1) return result.items[0];
    if (result.kind !== 'tuple' && result.kind !== 'fields') throw new Unsupported('an iterable that is no array');
    if (this.loop) throw new Unsupported('a second flatMap of several records');
    const item = this.enterLoop(result);
    this.produced = item !== undefined;
    return item;
  }

  private enterLoop(records: Tuple | Fields): Value | undefined {
    const { trace } = this;
    const { length } = records.kind === 'tuple' ? records.items : records.sample;
    const item = Math.min(this.item, length - 1);
    const perField = records.kind === 'fields' ? records.perField : [];
    const delicate = perField.length > 0 || trace.shared.stateReads > this.earlierReads;
    trace.emit(`state.loopStep = ${this.step};`);
    trace.emit(`for (; item < ${records.kind === 'tuple' ? length : records.count}; item++)`, 'loop');
    if (records.kind === 'tuple') trace.assume(`item === ${item}`);
    const value = records.kind === 'tuple' ? records.items[item] : fieldRecord(this.interpreter, records, item);

    // Whatever two runs of the functions for each field have in common, they took from the flatMap's own function.
    const again = (fields: Fields): Value =>
      fieldRecord(new Interpreter(new Trace(trace.shared)), fields, item) as Value;
    const all = records.kind === 'tuple' ? records.items : value ? [value, again(records)] : [];
    if (sharesObjects({ kind: 'tuple', items: all })) throw new Unsupported('records that share an object');

    const mayChangeState = !perField.every(({ fn }) => this.interpreter.isSelfContained(fn));
    this.loop = { stateReads: trace.shared.stateReads, delicate, mayChangeState };
    return value;
  }
}

/** The record that one field becomes, unless a filter drops it. */
function fieldRecord(interpreter: Interpreter, fields: Fields, item: number): Value | undefined {
  const { trace } = interpreter;
  let value: Value = fieldAt(trace, fields, 'item', fields.sample[item]);
  trace.frozen = fields.perField.length > 0;
  for (const { method, fn } of fields.perField) {
    const result = interpreter.call(fn, undefined, [value]);
    if (method === 'map') value = result;
    else if (!isTruthy(trace, result)) return undefined;
  }
  return value;
}

/** A later step could change such an object for one record, and the next record's path would not know. */
function sharesObjects(root: Value, seen = new Set<Value>()): boolean {
  if (root.kind === 'lambda') return true;
  if (root.kind !== 'tuple' && root.kind !== 'struct' && root.kind !== 'fields') return false;
  if (seen.has(root)) return true;
  seen.add(root);
  const parts = root.kind === 'tuple' ? root.items : root.kind === 'struct' ? [...root.fields.values()] : [];
  return parts.some((part) => sharesObjects(part, seen));
}
