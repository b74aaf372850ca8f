/**
 * Code that writes a traced pair straight into a shuffle's row, with the bytes that the codec would write.
 *
 * Bytes gather in the variable `carry` and are stored a whole word at a time, and a key's words are hashed as they go.
 * Copying first and hashing afterwards reads words that straddle two recent stores, which stalls the processor.
 */

import { HEADER, KEY_SIZE, MULTIPLIER, VALUE_INFO } from '../../../core/shuffle/rows.js';
import type { ShuffleWriter } from '../../../core/shuffle/writer.js';
import { ByteWriter } from '../../../values/codec/byte-writer.js';
import { writePrimitive } from '../../../values/codec/encoder.js';
import { ARRAY, FALSE, FLOAT64, INT32, OBJECT, TRUE, UTF8 } from '../../../values/codec/tags.js';
import { Unshippable } from '../../../values/errors.js';
import { sizeOf } from '../trace/slices.js';
import { isPrimitive, type Slice, typeOf, Unsupported, type Value } from '../trace/values.js';

/** A row builder has at least this much room, after the header and the largest packed value. */
const ROOM = 3500;
/** Longer constants would make too much code. */
const LONGEST_FIXED = 128;

const STORE = 'row.setInt32(at, carry, true); at += 4;';
const HASH = ` hash = Math.imul(hash ^ carry, ${MULTIPLIER}); hash ^= hash >>> 15;`;

export class RowCode {
  readonly lines = ['const row = builder.out.view;', `let at = ${HEADER}, carry = 0, bits = 0, word = 0, hash = 0;`];
  private readonly sizes: string[] = [];
  private fixedSize = 0;
  private seen = new Set<Value>();
  private store = STORE + HASH;

  constructor(private readonly writer: ShuffleWriter) {}

  /** The condition on which the row fits. */
  get fits(): string {
    return `${['0', ...this.sizes].join(' + ')} < ${ROOM - this.fixedSize}`;
  }

  key(key: Value): void {
    this.write(key, this.writer.grouping);
    this.lines.push(
      `if (bits > 0) { ${this.store} }`,
      'row.setInt32(0, rt.finishHash(hash), true);',
      `row.setInt32(${KEY_SIZE}, at - ${HEADER}, true);`,
      'const valueAt = at;',
    );
  }

  value(value: Value): void {
    this.seen = new Set();
    this.store = STORE;
    this.lines.push('carry = bits = 0;');
    this.write(value, false);
    this.lines.push(`if (bits > 0) { ${STORE} }`, `row.setInt32(${VALUE_INFO}, at - valueAt, true);`);
  }

  /** Appends the low `count` bits of an integer whose other bits are 0. */
  private put(integer: string | number, count: string | number): string {
    const full = `${this.store} bits -= 32; carry = word >>> 1 >>> (${count} - 1 - bits);`;
    return `word = ${integer}; carry |= word << bits; if ((bits += ${count}) >= 32) { ${full} }`;
  }

  private write(value: Value, grouping: boolean): void {
    this.fixedSize += 9;
    if (value.kind === 'slice') {
      this.slice(value);
    } else if (value.kind === 'constant' && isPrimitive(value)) {
      this.fixed((out) => writePrimitive(grouping && value.sample === 0 ? 0 : value.sample, out));
    } else if (value.kind === 'dynamic' && typeOf(value) === 'number') {
      this.number(value.code, grouping);
    } else if (value.kind === 'dynamic' && typeOf(value) === 'boolean') {
      this.lines.push(this.put(`${value.code} ? ${TRUE} : ${FALSE}`, 8));
    } else if (value.kind === 'tuple' && !this.seen.has(value)) {
      this.seen.add(value);
      this.fixed((out) => {
        out.byte(ARRAY);
        out.count(value.items.length);
      });
      for (const item of value.items) this.write(item, grouping);
    } else if (value.kind === 'struct' && !grouping && !this.seen.has(value)) {
      this.seen.add(value);
      this.fixed((out) => {
        out.byte(OBJECT);
        this.writer.workspace.encoder.shapes.write(value.prototype, [...value.fields.keys()], out);
      });
      for (const field of value.fields.values()) this.write(field, grouping);
    } else {
      throw new Unsupported('a key or value that only the codec can write');
    }
  }

  private slice(slice: Slice): void {
    this.sizes.push(sizeOf(slice));
    const length = 'size < 128 ? size : (size & 127) | 128 | ((size >> 7) << 8)';
    this.lines.push(
      '{',
      `  const size = ${sizeOf(slice)}, head = size < 128 ? 16 : 24, tail = (size & 3) << 3;`,
      `  ${this.put(`${UTF8} | ((${length}) << 8)`, 'head')}`,
      `  let from = ${slice.start};`,
      `  for (; from + 4 <= ${slice.end}; from += 4) {`,
      `    word = view.getInt32(from, true); carry |= word << bits; ${this.store} carry = word >>> 1 >>> (31 - bits);`,
      '  }',
      `  ${this.put('view.getInt32(from, true) & ~(-1 << tail)', 'tail')}`,
      '}',
    );
  }

  private number(code: string, grouping: boolean): void {
    this.lines.push(
      `if ((${code} | 0) === ${code}${grouping ? '' : ` && !Object.is(${code}, -0)`}) {`,
      `  ${this.put(INT32, 8)}`,
      `  ${this.put(`${code} | 0`, 32)}`,
      '} else {',
      `  ${this.put(FLOAT64, 8)}`,
      `  rt.double[0] = ${code};`,
      // NaN has many bit patterns, and the codec writes one of them.
      `  ${this.put(`${code} === ${code} ? rt.halves[0] : 0`, 32)}`,
      `  ${this.put(`${code} === ${code} ? rt.halves[1] : 0x7ff80000`, 32)}`,
      '}',
    );
  }

  /** Bytes that are the same in every row. */
  private fixed(write: (out: ByteWriter) => void): void {
    const out = new ByteWriter(16);
    try {
      write(out);
    } catch (error) {
      throw error instanceof Unshippable ? new Unsupported(error.what) : error;
    }
    if (out.length > LONGEST_FIXED) throw new Unsupported('a long constant in a key or value');
    this.fixedSize += out.length;
    for (let at = 0; at < out.length; at += 4) {
      const count = Math.min(4, out.length - at);
      this.lines.push(this.put(out.bytes.readUIntLE(at, count) | 0, 8 * count));
    }
  }
}
