import type { ClassTable } from '../classes.js';
import { setField } from '../copy.js';
import { KindlingError, unlessTooDeep } from '../errors.js';
import { keyMap } from '../key-map.js';
import { bytesOfClass, ERRORS, parseTextual } from './built-ins.js';
import type { ByteReader } from './byte-reader.js';
import { type ObjectReader, objectReader } from './object-readers.js';
import { type Shape, ShapeReader } from './shapes.js';
import * as tag from './tags.js';

/** A shape that has been met this often gets a generated reader. */
const COMMON = 256;
const WIDEST = 100;

function readerFor({ prototype = Object.prototype, names, assignable }: Shape): ObjectReader | undefined {
  return assignable && prototype && names.length <= WIDEST ? objectReader(prototype, names) : undefined;
}

/** Turns an Encoder's bytes back into values. Nothing that it returns shares memory with those bytes. */
export class Decoder {
  private readonly shapes: ShapeReader;
  /** The objects of the current value in the order met, which is how a REFERENCE names one. */
  private readonly seen: object[] = [];
  private seenCount = 0;

  constructor(classes: ClassTable) {
    this.shapes = new ShapeReader(classes);
  }

  decode(input: ByteReader): unknown {
    if (this.seenCount > 1024) this.seen.length = 0;
    this.seenCount = 0;
    try {
      return this.value(input);
    } catch (error) {
      throw unlessTooDeep(error);
    }
  }

  value(input: ByteReader): unknown {
    const kind = input.byte();
    switch (kind) {
      case tag.INT32:
        return input.int32();
      case tag.FLOAT64:
        return input.float64();
      case tag.UTF8:
      case tag.UTF16:
        return input.string(kind);
      case tag.ARRAY: {
        const length = input.count();
        const array = this.remember(new Array<unknown>(length));
        for (let i = 0; i < length; i++) array[i] = this.value(input);
        return array;
      }
      case tag.OBJECT: {
        const shape = this.shapes.read(input);
        if (shape.reader) return shape.reader(this, input);
        if (++shape.uses === COMMON) shape.reader = readerFor(shape);
        return this.fields(
          this.remember(shape.prototype === undefined ? {} : Object.create(shape.prototype)),
          shape,
          input,
        );
      }
      case tag.UNDEFINED:
        return undefined;
      case tag.NULL:
        return null;
      case tag.FALSE:
      case tag.TRUE:
        return kind === tag.TRUE;
      default:
        return this.rareValue(kind, input);
    }
  }

  private rareValue(kind: number, input: ByteReader): unknown {
    switch (kind) {
      case tag.BIGINT:
        return BigInt(input.string());
      case tag.REFERENCE:
        return this.seen[input.natural()];
      case tag.DATE:
        return this.remember(new Date(input.float64()));
      case tag.SPARSE_ARRAY:
        return this.remember(new Array(input.natural()));
      case tag.BOXED:
        return this.remember(Object(this.value(input)));
      case tag.TEXTUAL:
        return this.remember(parseTextual(input.string(), input.string()));
      case tag.MAP:
      case tag.KEY_MAP: {
        const map = this.remember(kind === tag.MAP ? new Map() : keyMap());
        for (let left = input.count(); left > 0; left--)
          Map.prototype.set.call(map, this.value(input), this.value(input));
        return map;
      }
      case tag.SET: {
        const set = this.remember(new Set());
        for (let left = input.count(); left > 0; left--) set.add(this.value(input));
        return set;
      }
      case tag.BYTES: {
        const name = input.string();
        const size = input.count();
        input.position += size;
        const content = new Uint8Array(input.bytes.subarray(input.position - size, input.position));
        return this.remember(bytesOfClass(name, content.buffer));
      }
      case tag.ERROR: {
        const error = this.remember(new ERRORS[input.string()]());
        for (const name of this.shapes.read(input).names) {
          Object.defineProperty(error, name, { value: this.value(input), writable: true, configurable: true });
        }
        return error;
      }
      case tag.EXTENDED: {
        const content = this.value(input) as object;
        const shape = this.shapes.read(input);
        if (shape.prototype !== undefined) Object.setPrototypeOf(content, shape.prototype);
        for (const name of shape.names) setField(content, name, this.value(input));
        return content;
      }
      default:
        throw new KindlingError(`The stored data is damaged: no value starts with the byte ${kind}.`);
    }
  }

  private fields(target: Record<string, unknown>, { names, assignable }: Shape, input: ByteReader): object {
    for (let i = 0; i < names.length; i++) {
      if (assignable) target[names[i]] = this.value(input);
      else setField(target, names[i], this.value(input));
    }
    return target;
  }

  remember<T extends object>(value: T): T {
    this.seen[this.seenCount++] = value;
    return value;
  }
}
