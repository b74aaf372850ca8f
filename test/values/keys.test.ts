import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HashPartitioner } from '../../engine/index.js';
import { copy } from '../../engine/values/copy.js';
import { equals } from '../../engine/values/equality.js';
import { fingerprint, hashCode } from '../../engine/values/hash.js';
import { keyMap } from '../../engine/values/key-map.js';
import { context } from '../fixtures/contexts.js';
import { Badge, KEY_KINDS, keyOf, Ticket } from '../fixtures/keys.js';
import { anyValue, Point } from '../fixtures/values.js';

/** An equal key that differs wherever equality allows it to. */
function disguised(key: unknown): unknown {
  if (key === 0) return -key;
  if (Array.isArray(key)) return Array.from(key, disguised);
  if (key instanceof Uint8Array) return Buffer.from(key);
  if (key instanceof Set) return new Set([...key].reverse().map(disguised));
  if (key instanceof Map) return new Map([...key].reverse().map(([k, v]) => [disguised(k), disguised(v)]));
  if (Object.prototype.toString.call(key) !== '[object Object]') return copy(key);
  const fields = Object.entries(key as object).map(([name, value]) => [name, disguised(value)]);
  return Object.setPrototypeOf(Object.fromEntries(fields.reverse()), key instanceof Point ? Point.prototype : null);
}

const sc = context('inline');

test('equal keys hash alike', () => {
  fc.assert(
    fc.property(anyValue, (key) => {
      const other = disguised(key);
      expect([equals(key, other), equals(other, key)]).toEqual([true, true]);
      expect([hashCode(other), fingerprint(other)]).toEqual([hashCode(key), fingerprint(key)]);
    }),
    { numRuns: 300 },
  );
});

/** Each row is one key, written in different ways. */
const KEYS: unknown[][] = [
  ...[[1], ['1'], [1n], [true], [null], [undefined], [''], [0, -0], [Number.NaN, 0 / 0], [[1]], [['1']], [[]], [{}]],
  ...[[Object(1n), Object(1n)], [Object(2n)], [new Date(1), new Date(1)], [new Date(2)], [Int8Array.of(1)]],
  ...[[Uint8Array.of(1), Buffer.of(1)], [new Badge(1), new Badge(1)], [{ id: 1 }], [new Ticket(2, 0)]],
  ...[[['a', 'bc']], [['ab', 'c']], [{ a: undefined }], ['\ud800'], ['\ufffd'], [/a/, /a/], [/a/g]],
  [new Ticket(1, 5), new Ticket(1, 6)],
  [new Set([1, 2]), new Set([2, 1])],
  [
    [0, Number.NaN],
    [-0, Number.NaN],
  ],
  [
    { a: 1, b: [-0] },
    { b: [0], a: 1 },
  ],
];

test('a shuffle brings together exactly the keys that are equal', async () => {
  const pairs = sc.parallelizePairs(
    KEYS.flatMap((ways, row) => ways.map((key) => [key, [row]] as const)),
    7,
  );
  const expected = KEYS.map((ways, row) => ways.map(() => row));
  const reduced = pairs.reduceByKey((a, b) => [...a, ...b] as never, 3).values();
  const grouped = pairs.groupByKey(3).map(([, rows]) => rows.flat());
  for (const rdd of [reduced, grouped]) expect(await rdd.sortBy((rows) => rows[0]).collect()).toEqual(expected);
});

test('combining and grouping put any key in the partition that its partitioner names', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(anyValue, { minLength: 30, maxLength: 30 }), async (keys) => {
      const pairs = sc.parallelizePairs([...keys, ...keys.map(disguised)].map((key) => [key, 1]));
      const partitioner = new HashPartitioner(5);
      const counts = await pairs
        .reduceByKey((a, b) => a + b, partitioner)
        .glom()
        .collect();
      const wrong = counts.flatMap((records, at) =>
        records.filter(([key, count]) => partitioner.getPartition(key) !== at || count % 2 === 1),
      );
      expect(wrong).toEqual([]);
    }),
    { numRuns: 6 },
  );
});

test("integers and strings have the JVM's hash, and a negative one still names a partition", () => {
  expect([7, -7, 2 ** 32, 'hello', 'polygenelubricants'].map(hashCode)).toEqual([7, -7, 1, 99162322, -(2 ** 31)]);
  expect([-7, 'polygenelubricants'].map((key) => new HashPartitioner(3).getPartition(key))).toEqual([2, 1]);
});

test('the hash of a key is the same in every run', () => {
  expect(KEY_KINDS.map((kind) => hashCode(keyOf(kind, 100)))).toEqual([
    100, 2049934314, -1760378495, 100, 1615119810, 422042699, 25,
  ]);
});

test('a key map behaves as a Map of the numbers that its keys stand for', () => {
  const change = fc.tuple(fc.constantFrom('set', 'set', 'delete', 'has', 'get', 'clear'), fc.nat(8), fc.nat());
  fc.assert(
    fc.property(fc.constantFrom(...KEY_KINDS), fc.array(change, { size: 'medium' }), (kind, changes) => {
      const [map, model] = [keyMap<unknown, number>(), new Map<unknown, number>()];
      for (const [method, id, n] of changes) {
        const [actual, expected] = [map[method](keyOf(kind, id, n), n), model[method](id, n)];
        if (method !== 'set') expect(actual).toBe(expected);
      }
      expect([...map.values()]).toEqual([...model.values()]);
    }),
  );
});
