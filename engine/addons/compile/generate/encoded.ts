/** Code that reads a value where the codec wrote it, for values that are built like a sample. It builds no object. */

import type { ClassTable } from '../../../values/classes.js';
import { ByteWriter } from '../../../values/codec/byte-writer.js';
import { ShapeWriter } from '../../../values/codec/shapes.js';
import * as tag from '../../../values/codec/tags.js';
import { Unshippable } from '../../../values/errors.js';
import { defineField } from '../trace/members.js';
import type { Trace } from '../trace/trace.js';
import { constant, type Struct, Unsupported, type Value } from '../trace/values.js';

/** This also ends the reading of a sample that holds itself. */
const MOST_PARTS = 48;

/**
 * The code reads `bytes` and `view`, and assumes every tag, length and shape that it meets. Each value starts with its
 * assumption, so that the paths for different samples can part there.
 */
export class EncodedCode {
  /** Where the UTF-8 of each string lies, by its variable. */
  readonly ranges = new Map<string, { start: string; size: string }>();
  private at = '';
  private parts = 0;

  constructor(
    private readonly trace: Trace,
    private readonly classes: ClassTable,
  ) {}

  read(at: string, sample: unknown): Value {
    this.at = this.trace.hold(at);
    return this.value(sample);
  }

  private value(sample: unknown): Value {
    if (++this.parts > MOST_PARTS) throw new Unsupported('a record of many parts');
    if (typeof sample === 'number') return this.number(sample);
    if (typeof sample === 'string') return this.string(sample);
    if (typeof sample === 'boolean') {
      this.trace.assume(`bytes[${this.at}] === ${tag.TRUE} || bytes[${this.at}] === ${tag.FALSE}`);
      return this.trace.dynamic(`bytes[${this.advance(1)}] === ${tag.TRUE}`, sample);
    }
    if (sample === undefined || sample === null) {
      this.expect(sample === null ? tag.NULL : tag.UNDEFINED);
      return constant(sample);
    }
    if (Array.isArray(sample)) {
      this.expect(tag.ARRAY, (out) => out.count(sample.length));
      return { kind: 'tuple', items: Array.from(sample, (item) => this.value(item)) };
    }
    if (sample instanceof Date) {
      this.expect(tag.DATE);
      return this.trace.dynamic(`new Date(view.getFloat64(${this.advance(8)}, true))`, sample);
    }
    return this.struct(sample);
  }

  private number(sample: number): Value {
    const { trace, at } = this;
    trace.assume(`bytes[${at}] === ${tag.INT32} || bytes[${at}] === ${tag.FLOAT64}`);
    const isSmall = trace.hold(`bytes[${at}] === ${tag.INT32}`);
    this.advance(`(${isSmall} ? 5 : 9)`);
    return trace.dynamic(`${isSmall} ? view.getInt32(${at} + 1, true) : view.getFloat64(${at} + 1, true)`, sample);
  }

  private string(sample: string): Value {
    const { trace } = this;
    this.expect(tag.UTF8);
    const { at } = this;
    const size = trace.hold(`bytes[${at}] < 128 ? bytes[${at}] : rt.countAt(bytes, ${at})`);
    this.at = trace.hold(`${size} < 128 ? ${at} + 1 : rt.afterCount(bytes, ${at})`);
    const start = this.advance(size);
    const text = trace.dynamic(`rt.utf8At(bytes, ${start}, ${this.at})`, sample);
    this.ranges.set(text.code, { start, size });
    return text;
  }

  private struct(sample: object): Struct {
    const prototype = Object.getPrototypeOf(sample);
    if (!prototype || Object.prototype.toString.call(sample) !== '[object Object]')
      throw new Unsupported('a value that only the codec can read');
    // A writer of its own, since the task's notes each class that it has written.
    this.expect(tag.OBJECT, (out) => new ShapeWriter(this.classes).write(prototype, Object.keys(sample), out));
    const struct: Struct = { kind: 'struct', prototype, fields: new Map() };
    for (const [name, field] of Object.entries(sample)) defineField(struct, name, this.value(field));
    return struct;
  }

  /** Steps over some bytes, and gives their start. */
  private advance(size: number | string): string {
    const { at } = this;
    this.at = this.trace.hold(`${at} + ${size}`);
    return at;
  }

  /** Bytes that are the same in every value. A word is read only once those before it have matched. */
  private expect(kind: number, rest?: (out: ByteWriter) => void): void {
    const out = new ByteWriter(16);
    out.byte(kind);
    try {
      rest?.(out);
    } catch (error) {
      throw error instanceof Unshippable ? new Unsupported(error.what) : error;
    }
    const { at } = this;
    const tests: string[] = [];
    let i = 0;
    for (; i + 4 <= out.length; i += 4)
      tests.push(`view.getInt32(${at} + ${i}, true) === ${out.view.getInt32(i, true)}`);
    for (; i < out.length; i++) tests.push(`bytes[${at} + ${i}] === ${out.bytes[i]}`);
    this.trace.assume(tests.join(' && '));
    this.advance(out.length);
  }
}

/** Leaves out the variables that nothing reads. V8 cannot tell that making a string has no other effect. */
export function withoutUnused(lines: string[]): string[] {
  const used = new Set<string>();
  const kept: string[] = [];
  for (const line of lines.toReversed()) {
    const declared = /^\s*const (t\d+) = /.exec(line)?.[1];
    if (declared && !used.has(declared)) continue;
    for (const name of line.match(/\bt\d+\b/g) ?? []) used.add(name);
    kept.push(line);
  }
  return kept.reverse();
}
