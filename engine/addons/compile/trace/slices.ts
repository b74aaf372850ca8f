/** Strings that are ranges of the read buffer. */

import type { Trace } from './trace.js';
import { constant, type Dynamic, type Scalar, type Slice, textOf, typeOf, type Value } from './values.js';

export function sizeOf({ start, end }: Slice): string {
  return `(${end} - ${start})`;
}

/** A constant that holds the bytes of a text. */
export function bytesOfText(trace: Trace, text: string): string {
  return trace.shared.nameOf(trace.shared.once(`bytes ${text}`, () => new Uint8Array(Buffer.from(text))));
}

/** The same as a DataView, with room to read whole words. */
export function viewOfBytes(trace: Trace, bytes: Buffer): string {
  const make = (): DataView => new DataView(new Uint8Array([...bytes, 0, 0, 0]).buffer);
  return trace.shared.nameOf(trace.shared.once(`view ${bytes.toString('hex')}`, make));
}

/** Whether, on this path, a character of the slice is a byte. */
export function isAscii(trace: Trace, slice: Slice): boolean {
  const condition = `ascii || rt.isAscii(bytes, ${slice.start}, ${slice.end})`;
  return trace.branch(condition, Buffer.byteLength(slice.sample) === slice.sample.length);
}

export function lengthOf(trace: Trace, slice: Slice): Dynamic {
  return trace.dynamic(
    `ascii ? ${sizeOf(slice)} : rt.lengthOf(bytes, ${slice.start}, ${slice.end})`,
    slice.sample.length,
  );
}

function hasTextAt(trace: Trace, at: string, text: string): string {
  const bytes = Buffer.from(text);
  if (bytes.length > 4) return ` && rt.same(bytes, ${at}, ${bytesOfText(trace, text)}, 0, ${bytes.length})`;
  return [...bytes].map((byte, i) => ` && bytes[${at} + ${i}] === ${byte}`).join('');
}

/** A condition for the equality of a slice and another string, if that can be had from bytes. */
export function equality(trace: Trace, slice: Slice, other: Value): string | undefined {
  const size = sizeOf(slice);
  if (other.kind === 'slice')
    return `${size} === ${sizeOf(other)} && rt.same(bytes, ${slice.start}, bytes, ${other.start}, ${size})`;
  const text = textOf(other);
  return text === undefined
    ? undefined
    : `${size} === ${Buffer.byteLength(text)}${hasTextAt(trace, slice.start, text)}`;
}

/** Takes room after the text in the read buffer, which is free again for the next line. */
function spareRoom(trace: Trace, size: string, sample: string): Slice {
  const [start, end] = [trace.variable(), trace.variable()];
  trace.emit(`const ${start} = spare, ${end} = spare += ${size};`);
  trace.assume(`${end} < bytes.length - 8`);
  return { kind: 'slice', sample, start, end, made: true };
}

/** Joins strings as bytes, so that a key made of several fields needs no string either. */
export function concatenate(trace: Trace, parts: Scalar[]): Value {
  const sample = parts.map((part) => String(part.sample)).join('');
  const texts = parts.map((part) => (part.kind === 'constant' ? constant(String(part.sample)) : part));
  if (texts.every(({ kind }) => kind === 'constant')) return constant(sample);
  // `ascii` speaks for made bytes too, so none that are not ASCII may come from a constant.
  if (!texts.every((part) => part.kind === 'slice' || /^[\0-\x7f]*$/.test(textOf(part) ?? '\x80'))) {
    const whole = trace.dynamic(`'' + ${texts.map((part) => trace.code(part)).join(' + ')}`, sample);
    trace.joined.set(whole.code, texts);
    return whole;
  }
  const ranges = texts
    .filter((part) => textOf(part) !== '')
    .map((part) =>
      part.kind === 'slice'
        ? { view: 'view', start: part.start, end: part.end }
        : {
            view: viewOfBytes(trace, Buffer.from(part.sample as string)),
            start: '0',
            end: String((part.sample as string).length),
          },
    );
  const joined = spareRoom(trace, ranges.map(({ start, end }) => `(${end} - ${start})`).join(' + '), sample);
  const copies = ranges.reduce(
    (to, { view, start, end }) => `rt.copy(${view}, ${start}, ${end}, view, ${to})`,
    joined.start,
  );
  trace.emit(`${copies};`);
  return joined;
}

function trimmed(trace: Trace, slice: Slice, method: 'trim' | 'trimStart' | 'trimEnd'): Slice {
  const unlessVisible = (at: string, otherwise: string, call: string): string =>
    trace.hold(`(bytes[${at}] - 33) >>> 0 < 94 ? ${otherwise} : ${call}`);
  let { start, end } = slice;
  if (method !== 'trimEnd') start = unlessVisible(start, start, `rt.trimStart(bytes, ${start}, ${end})`);
  if (method !== 'trimStart')
    end = unlessVisible(`${end} > 0 ? ${end} - 1 : 0`, end, `rt.trimEnd(bytes, ${start}, ${end})`);
  return { ...slice, sample: slice.sample[method](), start, end };
}

/** An argument as a place in an ASCII slice, clamped as the string methods do. */
function place(trace: Trace, slice: Slice, index: Value | undefined, absent: string, fromEnd: boolean): string {
  if (index === undefined) return absent;
  const code = trace.code(index as Scalar);
  if (index.kind !== 'constant') trace.assume(`(${code} | 0) === ${code}`);
  const before = fromEnd ? `Math.max(${slice.start}, ${slice.end} + ${code})` : slice.start;
  return trace.hold(`(${code} < 0 ? ${before} : Math.min(${slice.end}, ${slice.start} + ${code})) | 0`);
}

function isIndex(value: Value): value is Scalar {
  return typeOf(value) === 'number' && (value as Scalar).sample === (((value as Scalar).sample as number) | 0);
}

function part(trace: Trace, slice: Slice, method: 'slice' | 'substring' | 'substr', args: Scalar[]): Slice {
  const sample = slice.sample[method](...(args.map((arg) => arg.sample) as [number]));
  const from = place(trace, slice, args[0], slice.start, method !== 'substring');
  if (method === 'substr')
    return { ...slice, sample, start: from, end: place(trace, { ...slice, start: from }, args[1], slice.end, false) };
  const to = place(trace, slice, args[1], slice.end, method === 'slice');
  const start = method === 'slice' ? from : trace.hold(`Math.min(${from}, ${to})`);
  return { ...slice, sample, start, end: trace.hold(`Math.max(${from}, ${to})`) };
}

function search(trace: Trace, slice: Slice, method: string, text: string, from: Value | undefined): Value | undefined {
  const { start, end, sample } = slice;
  const size = Buffer.byteLength(text);
  if (method === 'startsWith' || method === 'endsWith') {
    const at = method === 'startsWith' ? start : `${end} - ${size}`;
    return from
      ? undefined
      : trace.dynamic(`${sizeOf(slice)} >= ${size}${hasTextAt(trace, at, text)}`, sample[method](text));
  }
  const range = (first: string): string => `(bytes, ${first}, ${end}, ${bytesOfText(trace, text)})`;
  if (method === 'includes') {
    const possible = size === 1 && !slice.made ? `!${trace.shared.lacks([text.charCodeAt(0)])} && ` : '';
    return from ? undefined : trace.dynamic(`${possible}rt.find${range(start)} >= 0`, sample.includes(text));
  }
  if ((from && (method === 'lastIndexOf' || !isIndex(from))) || !isAscii(trace, slice)) return undefined;
  const first = method === 'indexOf';
  const at = trace.hold(
    first ? `rt.find${range(place(trace, slice, from, start, false))}` : `rt.findLast${range(start)}`,
  );
  const index = first ? sample.indexOf(text, (from as Scalar | undefined)?.sample as number) : sample.lastIndexOf(text);
  return trace.dynamic(`${at} < 0 ? -1 : ${at} - ${start}`, index);
}

/** The character at an index, which for this path is inside the slice. */
export function characterAt(trace: Trace, slice: Slice, index: Value): Slice | undefined {
  if (!isIndex(index) || !isAscii(trace, slice)) return undefined;
  const code = trace.code(index);
  const sample = slice.sample[index.sample as number];
  if (!trace.branch(`${code} >>> 0 === ${code} && ${code} < ${sizeOf(slice)}`, sample !== undefined)) return undefined;
  return {
    ...slice,
    sample: sample ?? ' ',
    start: trace.hold(`${slice.start} + ${code}`),
    end: trace.hold(`${slice.start} + ${code} + 1`),
  };
}

/** A string method done on bytes, or undefined if it needs a real string. */
export function sliceMethod(trace: Trace, slice: Slice, method: string, args: Value[]): Value | undefined {
  switch (method) {
    case 'toString':
      return slice;
    case 'trim':
    case 'trimStart':
    case 'trimEnd':
      return trimmed(trace, slice, method);
    case 'startsWith':
    case 'endsWith':
    case 'includes':
    case 'indexOf':
    case 'lastIndexOf': {
      const text = textOf(args[0]);
      return text ? search(trace, slice, method, text, args[1]) : undefined;
    }
    case 'slice':
    case 'substring':
    case 'substr':
      return args.every(isIndex) && isAscii(trace, slice) ? part(trace, slice, method, args) : undefined;
    case 'charAt':
    case 'charCodeAt': {
      const character = characterAt(trace, slice, args[0] ?? constant(0));
      if (!character || method === 'charAt') return character;
      return trace.dynamic(`bytes[${character.start}]`, character.sample.charCodeAt(0));
    }
    case 'toLowerCase':
    case 'toUpperCase': {
      if (!isAscii(trace, slice)) return undefined;
      const changed = spareRoom(trace, sizeOf(slice), slice.sample[method]());
      trace.emit(
        `rt.changeCase(bytes, ${slice.start}, ${slice.end}, ${changed.start}, ${method === 'toLowerCase' ? 65 : 97});`,
      );
      return changed;
    }
    default:
      return undefined;
  }
}
