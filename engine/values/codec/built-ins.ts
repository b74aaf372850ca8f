/** The built-in classes that the codec knows by name. */

type BytesClass = new (buffer: ArrayBuffer) => ArrayBufferView;

const VIEWS: Record<string, BytesClass> = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
  DataView,
};

export const ERRORS: Record<string, ErrorConstructor> = {
  Error,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
};

export function bytesClassName(value: ArrayBufferView | ArrayBufferLike): string {
  if (Buffer.isBuffer(value)) return 'Buffer';
  return ArrayBuffer.isView(value) ? (value as Uint8Array)[Symbol.toStringTag] : 'ArrayBuffer';
}

export function bytesOfClass(name: string, buffer: ArrayBuffer): object {
  if (name === 'Buffer') return Buffer.from(buffer);
  return name === 'ArrayBuffer' ? buffer : new VIEWS[name](buffer);
}

/** The class name and the text of an object that its text describes in full. */
export function textualOf(value: object): [name: string, text: string] {
  if (value instanceof DOMException) return ['DOMException', JSON.stringify([value.name, value.message])];
  if (value instanceof URL) return ['URL', String(value)];
  return [value instanceof URLSearchParams ? 'URLSearchParams' : 'RegExp', String(value)];
}

/** The reverse of `textualOf`. */
export function parseTextual(name: string, text: string): object {
  if (name === 'URL') return new URL(text);
  if (name === 'URLSearchParams') return new URLSearchParams(text);
  if (name === 'DOMException') {
    const [kind, message] = JSON.parse(text) as string[];
    return new DOMException(message, kind);
  }
  const end = text.lastIndexOf('/');
  return new RegExp(text.slice(1, end), text.slice(end + 1));
}

export const TEXTUALS = [RegExp, URL, URLSearchParams, DOMException];
const OTHERS = [Array, Date, Map, Set, ArrayBuffer, SharedArrayBuffer, Buffer, ...TEXTUALS];
const BOXES = [Number, String, Boolean, BigInt];
const prototypes = new Set<unknown>(
  [...Object.values(VIEWS), ...Object.values(ERRORS), ...OTHERS, ...BOXES].map((kind) => kind.prototype),
);

export function isBuiltInPrototype(prototype: unknown): boolean {
  return prototypes.has(prototype);
}
