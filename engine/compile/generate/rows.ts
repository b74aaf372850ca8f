/** Code that writes a traced pair straight into a shuffle's row, with the bytes that the codec would write. */

import { HEADER } from '../../shuffle/rows.js';
import type { ShuffleWriter } from '../../shuffle/writer.js';
import { ByteWriter } from '../../values/codec/byte-writer.js';
import { writePrimitive } from '../../values/codec/encoder.js';
import { ARRAY, FALSE, OBJECT, TRUE, UTF8 } from '../../values/codec/tags.js';
import { Unshippable } from '../../values/errors.js';
import { sizeOf, viewOfBytes } from '../trace/slices.js';
import type { Trace } from '../trace/trace.js';
import { isPrimitive, typeOf, Unsupported, type Value } from '../trace/values.js';

/** A row builder has at least this much room, after the header and the largest packed value. */
const ROOM = 3500;

export class RowCode {
  readonly lines = ['const row = builder.out.view;', `let at = ${HEADER};`];
  private readonly sizes: string[] = [];
  private fixedSize = 0;
  private seen = new Set<Value>();

  constructor(
    private readonly trace: Trace,
    private readonly writer: ShuffleWriter,
  ) {}

  /** The condition on which the row fits. */
  get fits(): string {
    return `${['0', ...this.sizes].join(' + ')} < ${ROOM - this.fixedSize}`;
  }

  key(key: Value): void {
    this.write(key, this.writer.grouping);
    this.lines.push('const valueAt = rt.sealKey(row, at);');
  }

  value(value: Value): void {
    this.seen = new Set();
    this.lines.push('at = valueAt;');
    this.write(value, false);
    this.lines.push('row.setInt32(8, (at - valueAt + 3) & ~3, true);');
  }

  private write(value: Value, grouping: boolean): void {
    const { lines } = this;
    this.fixedSize += 9;
    if (value.kind === 'slice') {
      const size = sizeOf(value);
      this.sizes.push(size);
      lines.push(
        `if (${size} < 128) { row.setUint16(at, ${UTF8} | (${size} << 8), true); at += 2; }`,
        `else { row.setInt32(at, ${UTF8} | ((${size} & 127 | 128) << 8) | ((${size} >> 7) << 16), true); at += 3; }`,
        `at = rt.copy(view, ${value.start}, ${value.end}, row, at);`,
      );
    } else if (value.kind === 'constant' && isPrimitive(value)) {
      this.fixed((out) => writePrimitive(grouping && value.sample === 0 ? 0 : value.sample, out));
    } else if (value.kind === 'dynamic' && typeOf(value) === 'number') {
      lines.push(`at = rt.writeNumber(row, at, ${value.code}${grouping ? ' + 0' : ''});`);
    } else if (value.kind === 'dynamic' && typeOf(value) === 'boolean') {
      lines.push(`row.setUint8(at++, ${value.code} ? ${TRUE} : ${FALSE});`);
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

  /** Bytes that are the same in every row. */
  private fixed(write: (out: ByteWriter) => void): void {
    const out = new ByteWriter(16);
    try {
      write(out);
    } catch (error) {
      throw error instanceof Unshippable ? new Unsupported(error.what) : error;
    }
    this.fixedSize += out.length;
    if (out.length <= 2)
      this.lines.push(
        `row.setUint16(at, ${out.bytes[0] | (out.length > 1 ? out.bytes[1] << 8 : 0)}, true); at += ${out.length};`,
      );
    else this.lines.push(`at = rt.copy(${viewOfBytes(this.trace, out.written())}, 0, ${out.length}, row, at);`);
  }
}
