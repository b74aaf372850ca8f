import { deepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { driverClasses } from '../../engine/closure/classes.js';
import { TaskNotSerializableError } from '../../engine/index.js';
import { ByteReader } from '../../engine/values/codec/byte-reader.js';
import { ByteWriter } from '../../engine/values/codec/byte-writer.js';
import { Decoder } from '../../engine/values/codec/decoder.js';
import { Encoder } from '../../engine/values/codec/encoder.js';
import { copy } from '../../engine/values/copy.js';
import { anyValue, everyKind, Point } from '../fixtures/values.js';

/** The bytes are wiped afterwards, since the engine uses its buffers again. */
function roundTrip<T>(values: T[]): T[] {
  const [encoder, decoder, out] = [new Encoder(driverClasses), new Decoder(driverClasses), new ByteWriter(8)];
  for (const value of values) encoder.encode(value, out);
  const input = new ByteReader(out.written());
  const decoded = values.map(() => decoder.decode(input) as T);
  expect(input.position).toBe(out.length);
  out.bytes.fill(0);
  return decoded;
}

/** Unlike a deep comparison, this sees the order of fields and takes two invalid dates as the same. */
const shown = (value: unknown): string => inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null });

test.for([
  ['the codec', roundTrip],
  ['the copy of a zero value', copy],
] as const)('%s keeps any value as it is', ([, duplicate]) => {
  fc.assert(
    fc.property(fc.array(anyValue, { maxLength: 4 }), (values) => {
      expect(shown(duplicate(values))).toBe(shown(values));
    }),
    { numRuns: 150 },
  );
  deepStrictEqual(duplicate(everyKind()), everyKind());
});

test('a shape or a length of string that is met often is read as it was the first time', () => {
  const name = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.constantFrom('7', '__proto__', '"]', 'valueOf'),
  );
  const record = fc.tuple(fc.array(fc.tuple(name, anyValue), { maxLength: 4 }), fc.boolean()).map(([fields, plain]) => {
    const object = plain ? {} : new Point(1, 2);
    for (const [key, value] of [...fields, ['self', object]] as [string, unknown][])
      Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    return object;
  });
  fc.assert(
    fc.property(record, (object) => {
      expect(shown(roundTrip(new Array(300).fill(object)).at(-1))).toBe(shown(object));
    }),
    { numRuns: 25 },
  );
  const strings = Array.from({ length: 80 }, (_, n) => n).flatMap((length) => [
    'abcdefghij'.repeat(8).slice(0, length),
    'x'.repeat(length).replace(/x/g, (x, at) => (at === (length * 7) % 11 || at === length - 1 ? 'é' : x)),
  ]);
  const often = Array.from({ length: 40 }, () => strings).flat();
  expect(roundTrip(often).slice(-strings.length)).toEqual(strings);
});

test.for([2, 23, 24, 25, 2000])('shared objects and cycles keep their shape among %i objects', (count) => {
  const nodes = Array.from({ length: count }, () => new Point([], 0));
  for (const node of nodes) (node.x as unknown[]).push(nodes);
  const [[first, second]] = roundTrip([[nodes, [...nodes]]]);
  expect(first.filter((node, i) => node !== second[i] || (node.x as unknown[])[0] !== first)).toEqual([]);
});

test('objects used as dictionaries are not confused, however many shapes they have', () => {
  const dictionaries = Array.from({ length: 5000 }, (_, i) => ({ [`key${i % 2500}`]: i }));
  deepStrictEqual(roundTrip(dictionaries), dictionaries);
});

test('a field is restored without running a setter of the same name', () => {
  class Guarded {
    set level(_: number) {
      throw new Error('the setter ran');
    }
  }
  const guarded = Object.defineProperty(new Guarded(), 'level', { value: 3, enumerable: true });
  expect(roundTrip([guarded])[0].level).toBe(3);
});

test('errors of other built-in classes keep their class and content', () => {
  const [many, abort] = roundTrip<Error>([new AggregateError([1], 'many'), new DOMException('stop', 'AbortError')]);
  expect([many instanceof AggregateError, (many as AggregateError).errors]).toEqual([true, [1]]);
  expect([abort instanceof DOMException, abort.name, abort.message]).toEqual([true, 'AbortError', 'stop']);
});

class Secretive {
  readonly #secret = 1;
  reveal(): number {
    return this.#secret;
  }
}

test.for([
  ['a function', () => 1],
  ['a symbol', Symbol('s')],
  ['a promise', Promise.resolve()],
  ['a WeakMap', new WeakMap()],
  ['a native Blob', new Blob(['x'])],
  ['#private', new Secretive()],
] as const)('a record that holds %s is refused, and not stored empty', ([what, value]) => {
  expect(() => roundTrip([{ value }])).toThrow(TaskNotSerializableError);
  expect(() => roundTrip([{ value }])).toThrow(new RegExp(`because it holds.*${what}`, 'is'));
});
