/** Code that writes a traced record as the line that `textOf` makes of it, with no string made on the way. */

import { ByteWriter, copyRange } from '../../../values/codec/byte-writer.js';
import { type Caller, readMember } from '../trace/members.js';
import { viewOfBytes } from '../trace/slices.js';
import { constant, isPrimitive, textOf, typeOf, Unsupported, type Value } from '../trace/values.js';
import type { EncodedCode } from './encoded.js';

/** What that code writes to, under the name `text`. */
export class TextWriter extends ByteWriter {
  /** `range`, for a piece that is seldom long. */
  piece(source: DataView, start: number, size: number): void {
    this.reserve(size);
    copyRange(source, start, start + size, this.view, this.length);
    this.length += size;
  }

  number(value: number): void {
    if (value >>> 0 !== value || value > 0x7fffffff) {
      this.utf8(`${value}`);
      return;
    }
    this.reserve(10);
    const { bytes } = this;
    let end = this.length + 1;
    for (let limit = 10; limit <= value; limit *= 10) end++;
    for (let rest = value | 0, at = end; at > this.length; rest = (rest / 10) | 0) bytes[--at] = 48 + (rest % 10);
    this.length = end;
  }

  utf8(text: string): void {
    this.reserve(3 * text.length);
    const { bytes, length } = this;
    let i = 0;
    if (text.length <= 32)
      for (; i < text.length && text.charCodeAt(i) < 128; i++) bytes[length + i] = text.charCodeAt(i);
    this.length += i === text.length ? i : bytes.write(text, length);
  }
}

/** The statements change `text`, so they come after the trace's last assumption. */
export function lineCode(caller: Caller, record: Value, { ranges }: EncodedCode): string[] {
  const { trace } = caller;
  const fixed = (text: string): string => {
    const bytes = Buffer.from(text);
    if (bytes.length === 1) return `text.byte(${bytes[0]});`;
    return `text.piece(${viewOfBytes(trace, bytes)}, 0, ${bytes.length});`;
  };
  const write = (value: Value, depth: number): string[] => {
    if (depth > 32) throw new Unsupported('a record that holds itself');
    if (value.kind === 'tuple') {
      const items = [...value.items].flatMap((item, i) => [...(i > 0 ? [fixed(',')] : []), ...write(item, depth + 1)]);
      return [fixed('('), ...items, fixed(')')];
    }
    if (value.kind === 'struct') return write(ownText(caller, value), depth + 1);
    if (!isPrimitive(value) || value.kind === 'slice') throw new Unsupported('a record that is not simple as text');
    if (value.kind === 'constant') {
      const text = textOf(constant(String(value.sample)));
      if (text === undefined) throw new Unsupported('half of a surrogate pair');
      return text === '' ? [] : [fixed(text)];
    }
    const { code } = value;
    if (typeOf(value) !== 'string')
      return [`text.${typeOf(value) === 'number' ? `number(${code})` : `utf8('' + ${code})`};`];
    const parts = trace.joined.get(code);
    if (parts) return parts.flatMap((part) => write(part, depth + 1));
    const range = ranges.get(code);
    if (range) return [`text.piece(view, ${range.start}, ${range.size});`];
    // Two halves of a surrogate pair, in neighbouring parts, would make one character.
    trace.assume(`${code}.isWellFormed()`);
    return [`text.utf8(${code});`];
  };
  return [...write(record, 0), fixed('\n')];
}

/** What a class's own `toString` says. */
function ownText(caller: Caller, instance: Value & { kind: 'struct' }): Value {
  const { prototype } = instance;
  const method = readMember(caller, instance, constant('toString'));
  const isOwn = method.kind === 'constant' && method.sample !== Object.prototype.toString;
  const text =
    isOwn && !(Symbol.toPrimitive in prototype || prototype instanceof Date) && caller.call(method, instance, []);
  if (!text || typeOf(text) !== 'string') throw new Unsupported('an object that is written as JSON');
  return text;
}
