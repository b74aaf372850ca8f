/**
 * A shape is an object's class and the names of its fields. It is written in full before every object's values,
 * and both sides keep the shapes they have met, so that the usual cost is one short copy or comparison.
 */

import { types } from 'node:util';
import { crc32 } from 'node:zlib';
import type { ClassTable, Store } from '../classes.js';
import { isBuiltInPrototype, TEXTUALS } from './built-ins.js';
import type { ByteReader } from './byte-reader.js';
import { ByteWriter } from './byte-writer.js';
import type { ObjectReader } from './object-readers.js';
import { NO_PROTOTYPE_TOKEN, PLAIN_TOKEN } from './tags.js';

/** Objects used as dictionaries have ever new shapes, which must not pile up. */
const MOST_SHAPES = 16;
const MOST_SHAPES_READ = 1024;

interface WrittenClass {
  token: string;
  shapes: { names: string[]; encoded: ByteWriter }[];
}

interface Kind {
  /** Whether the objects have no content beside their fields. */
  ordinary: boolean;
  stores: Store[];
}

const PLAIN: Kind = { ordinary: true, stores: [] };

export class ShapeWriter {
  private readonly written = new Map<object | null, WrittenClass>();
  private readonly kinds = new WeakMap<object, Kind>();
  /** The tokens of the classes written so far. */
  readonly tokens = new Set<string>();

  constructor(private readonly classes: ClassTable) {}

  /** What holds for all objects with this prototype, such as `example`. */
  kindOf(prototype: object | null, example: object): Kind {
    if (prototype === Object.prototype || prototype === null) return PLAIN;
    let kind = this.kinds.get(prototype);
    if (kind === undefined) {
      const isBuiltIn = isBuiltInPrototype(prototype);
      // A class that is refused whole says why before it is searched.
      if (!isBuiltIn) this.classes.tokenOf(prototype);
      kind = { ordinary: !hasContent(example), stores: isBuiltIn ? [] : this.classes.storesOf(prototype) };
      this.kinds.set(prototype, kind);
    }
    return kind;
  }

  write(prototype: object | null, names: string[], out: ByteWriter): void {
    const { token, shapes } = this.written.get(prototype) ?? this.meet(prototype);
    let shape = shapes.find((known) => sameNames(known.names, names));
    if (!shape) {
      shape = { names, encoded: encodeShape(token, names) };
      shapes[Math.min(shapes.length, MOST_SHAPES - 1)] = shape;
    }
    out.range(shape.encoded.view, 0, shape.encoded.length);
  }

  private meet(prototype: object | null): WrittenClass {
    let token = prototype === null ? NO_PROTOTYPE_TOKEN : PLAIN_TOKEN;
    if (prototype !== null && prototype !== Object.prototype) {
      token = this.classes.tokenOf(prototype);
      this.tokens.add(token);
    }
    // A class declared inside a function is a new class for each record.
    if (this.written.size === MOST_SHAPES_READ) this.written.clear();
    const met = { token, shapes: [] };
    this.written.set(prototype, met);
    return met;
  }
}

function hasContent(value: object): boolean {
  const { isDate, isMap, isSet, isAnyArrayBuffer, isNativeError, isBoxedPrimitive, isRegExp } = types;
  const tests = [Array.isArray, ArrayBuffer.isView, isDate, isMap, isSet, isAnyArrayBuffer, isNativeError, isRegExp];
  return tests.some((test) => test(value)) || isBoxedPrimitive(value) || TEXTUALS.some((kind) => value instanceof kind);
}

function sameNames(a: string[], b: string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function encodeShape(token: string, names: string[]): ByteWriter {
  const out = new ByteWriter(48);
  out.length = 2;
  out.string(token);
  out.count(names.length);
  for (const name of names) out.string(name);
  out.view.setUint16(0, crc32(out.written().subarray(2)), true);
  return out;
}

export interface Shape {
  /** Undefined for a plain object. */
  prototype: object | null | undefined;
  names: string[];
  /** Whether plain assignment gives the object each field, with no setter or `__proto__` in the way. */
  assignable: boolean;
  encoded: DataView;
  /** How many objects have been read with it, until it gets a reader of its own. */
  uses: number;
  reader: ObjectReader | undefined;
}

export class ShapeReader {
  private readonly known = new Map<number, Shape>();

  constructor(private readonly classes: ClassTable) {}

  read(input: ByteReader): Shape {
    const start = input.position;
    const hint = input.view.getUint16(start, true);
    const known = this.known.get(hint);
    if (known && input.skipIfNext(known.encoded)) return known;

    input.position += 2;
    const token = input.string();
    const names = Array.from({ length: input.count() }, () => input.string());
    const prototype =
      token === PLAIN_TOKEN ? undefined : token === NO_PROTOTYPE_TOKEN ? null : this.classes.prototypeOf(token);
    const assignable = prototype === null || !names.some((name) => name in (prototype ?? Object.prototype));
    const shape = {
      prototype,
      names,
      assignable,
      encoded: new DataView(new Uint8Array(input.bytes.subarray(start, input.position)).buffer),
      uses: 0,
      reader: undefined,
    };
    if (this.known.size === MOST_SHAPES_READ) this.known.clear();
    this.known.set(hint, shape);
    return shape;
  }
}
