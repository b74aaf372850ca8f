import fc from 'fast-check';
import { expect, test } from 'vitest';
import { radixSort, SCRATCH } from '../../../engine/core/shuffle/radix-sort.js';

/** Words of every size, of which many are alike. None is 0, which ends a key, so that no key starts another. */
const word = fc.oneof(
  fc.constantFrom(1, 2, 0x7fffffff, 0x80000000, 0xffffffff),
  fc.integer({ min: 1, max: 5000 }),
  fc.integer({ min: 1, max: 0xffffffff }),
);
/** Keys in which only some places vary, and which end at different ones. */
const keys = fc
  .array(fc.oneof(word.map(fc.constant), fc.constantFrom(word, fc.constantFrom(1, 2))), { maxLength: 7 })
  .chain((places) => {
    const key = fc.tuple(fc.tuple(...places), fc.nat(20)).map(([words, length]) => [...words.slice(0, length), 0]);
    return fc.array(key, { maxLength: 400, size: 'max' });
  });

test('the radix sort orders keys as their bytes do, and keeps ties as they came', () => {
  fc.assert(
    fc.property(keys, (all) => {
      const bytes = Buffer.alloc(40 * all.length);
      for (const [i, key] of all.entries()) {
        bytes.writeInt32LE(4 * key.length, 40 * i);
        // What follows a key must not count.
        bytes.fill(255 - (i % 256), 40 * i + 4, 40 * i + 40);
        for (const [at, value] of key.entries()) bytes.writeUInt32BE(value, 40 * i + 4 + 4 * at);
      }
      const keyAt = (entry) => bytes.subarray(entry + 4, entry + 4 + bytes.readInt32LE(entry));
      const order = Int32Array.from(all, (_, i) => 40 * i);
      const expected = [...order].sort((a, b) => Buffer.compare(keyAt(a), keyAt(b)));
      radixSort(
        new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
        order,
        new Int32Array(SCRATCH * all.length),
      );
      expect([...order]).toEqual(expected);
    }),
    { numRuns: Number(process.env.RUNS ?? 60) },
  );
});
