import { types } from 'node:util';
import type { ClassTable } from '../classes.js';
import { describe } from '../describe.js';
import { bytesOf } from '../equality.js';
import { TaskNotSerializableError, Unshippable, unlessTooDeep } from '../errors.js';
import { errorNames, fieldNames, isBareArray } from '../fields.js';
import { pathTo, refuseHiddenFields, refuseProxy, refuseStoredState } from '../hidden-state.js';
import { isKeyMap } from '../key-map.js';
import { bytesClassName, ERRORS, isBuiltInPrototype, textualOf } from './built-ins.js';
import type { ByteWriter } from './byte-writer.js';
import { ShapeWriter } from './shapes.js';
import * as tag from './tags.js';

/** With fewer objects than this in a record, searching a list beats keeping a Map. */
const FEW_OBJECTS = 24;

/**
 * Turns values into bytes. Each value stands alone, needing nothing that was written before it, so its bytes can
 * be moved between blocks without being decoded.
 */
export class Encoder {
  readonly shapes: ShapeWriter;
  /** The objects of the current value in the order met, so that a cycle or a shared object is written once. */
  private readonly seen: unknown[] = [];
  private seenCount = 0;
  private seenMany: Map<unknown, number> | undefined;
  /** The innermost part of a value that is being refused. */
  private culprit: unknown;

  constructor(classes: ClassTable) {
    this.shapes = new ShapeWriter(classes);
  }

  encode(value: unknown, out: ByteWriter): void {
    this.seenCount = 0;
    this.seenMany = undefined;
    try {
      this.value(value, out);
    } catch (error) {
      if (!(error instanceof Unshippable)) throw unlessTooDeep(error);
      const path = pathTo(this.culprit, value);
      this.culprit = undefined;
      throw new TaskNotSerializableError(
        `The record ${describe(value)} cannot be stored or sent, because it holds ${error.what}. ${error.advice}` +
          (path ? `\n  Path: record${path}` : ''),
      );
    }
  }

  private value(value: unknown, out: ByteWriter): void {
    try {
      if (typeof value === 'object' && value !== null) this.object(value, out);
      else writePrimitive(value, out);
    } catch (error) {
      if (error instanceof Unshippable) this.culprit ??= value;
      throw error;
    }
  }

  private object(value: object, out: ByteWriter): void {
    const earlier = this.remember(value);
    if (earlier >= 0) {
      out.byte(tag.REFERENCE);
      out.count(earlier);
      return;
    }
    const prototype: object | null = Object.getPrototypeOf(value);
    if (prototype === Array.prototype && Array.isArray(value) && isBareArray(value)) {
      this.elements(value, out);
      return;
    }
    refuseProxy(value);
    const { ordinary, stores } = this.shapes.kindOf(prototype, value);
    if (stores.length > 0) refuseStoredState(value, stores);
    if (!ordinary) {
      this.builtIn(value, prototype, out);
      return;
    }
    const names = Object.keys(value);
    refuseHiddenFields(value, names);
    out.byte(tag.OBJECT);
    this.fields(value, prototype, names, out);
  }

  private elements(array: unknown[], out: ByteWriter): void {
    out.byte(tag.ARRAY);
    out.count(array.length);
    for (let i = 0; i < array.length; i++) this.value(array[i], out);
  }

  private fields(value: object, prototype: object | null, names: string[], out: ByteWriter): void {
    this.shapes.write(prototype, names, out);
    for (let i = 0; i < names.length; i++) this.value((value as Record<string, unknown>)[names[i]], out);
  }

  /** A subclass, or fields beside the content (a RegExp match has them), wraps the content in EXTENDED. */
  private builtIn(value: object, prototype: object | null, out: ByteWriter): void {
    refuseHiddenFields(value);
    let names = Array.isArray(value) ? Object.keys(value) : fieldNames(value);
    let sparse = false;
    if (Array.isArray(value)) {
      sparse = value.length > 0 && names[value.length - 1] !== String(value.length - 1);
      if (!sparse) names = names.slice(value.length);
    }
    const subclass = !isBuiltInPrototype(prototype);
    const extended = subclass || names.length > 0;
    if (extended) out.byte(tag.EXTENDED);
    if (!Array.isArray(value)) {
      this.content(value, out);
    } else if (sparse) {
      out.byte(tag.SPARSE_ARRAY);
      out.count(value.length);
    } else {
      this.elements(value, out);
    }
    if (extended) this.fields(value, subclass ? prototype : Object.prototype, names, out);
  }

  private content(value: object, out: ByteWriter): void {
    if (types.isDate(value)) {
      out.byte(tag.DATE);
      out.float64(value.getTime());
    } else if (types.isMap(value)) {
      out.byte(isKeyMap(value as Map<unknown, unknown>) ? tag.KEY_MAP : tag.MAP);
      out.count(value.size);
      for (const [key, member] of Map.prototype.entries.call(value)) {
        this.value(key, out);
        this.value(member, out);
      }
    } else if (types.isSet(value)) {
      out.byte(tag.SET);
      out.count(value.size);
      for (const member of Set.prototype.values.call(value)) this.value(member, out);
    } else if (ArrayBuffer.isView(value) || types.isAnyArrayBuffer(value)) {
      out.byte(tag.BYTES);
      out.string(bytesClassName(value));
      out.count(value.byteLength);
      out.raw(bytesOf(value));
    } else if (types.isNativeError(value) && !(value instanceof DOMException)) {
      out.byte(tag.ERROR);
      out.string(Object.hasOwn(ERRORS, value.name) ? value.name : 'Error');
      this.fields(value, Object.prototype, errorNames(value), out);
    } else if (types.isBoxedPrimitive(value)) {
      out.byte(tag.BOXED);
      writePrimitive(value.valueOf(), out);
    } else {
      out.byte(tag.TEXTUAL);
      for (const text of textualOf(value)) out.string(text);
    }
  }

  /** The object's number if it has been met before. Otherwise it gets the next number, and the answer is -1. */
  private remember(value: object): number {
    if (this.seenCount < FEW_OBJECTS) {
      for (let i = 0; i < this.seenCount; i++) if (this.seen[i] === value) return i;
      this.seen[this.seenCount++] = value;
      return -1;
    }
    this.seenMany ??= new Map(this.seen.map((object, i) => [object, i]));
    const earlier = this.seenMany.get(value);
    if (earlier === undefined) this.seenMany.set(value, this.seenCount++);
    return earlier ?? -1;
  }
}

export function writePrimitive(value: unknown, out: ByteWriter): void {
  if (typeof value === 'string') out.string(value);
  else if (typeof value === 'number') writeNumber(value, out);
  else if (typeof value === 'boolean') out.byte(value ? tag.TRUE : tag.FALSE);
  else if (value === undefined || value === null) out.byte(value === null ? tag.NULL : tag.UNDEFINED);
  else if (typeof value === 'bigint') {
    out.byte(tag.BIGINT);
    out.string(value.toString());
  } else {
    throw new Unshippable(`a ${typeof value}`, 'Keep only data in records; a class may hold the methods.');
  }
}

export function writeNumber(value: number, out: ByteWriter): void {
  if ((value | 0) === value && (value !== 0 || 1 / value > 0)) {
    out.byte(tag.INT32);
    out.int32(value);
    return;
  }
  out.byte(tag.FLOAT64);
  if (Number.isNaN(value)) {
    // NaN has many bit patterns, and equal keys need equal bytes.
    out.int32(0);
    out.int32(0x7ff80000);
  } else {
    out.float64(value);
  }
}
