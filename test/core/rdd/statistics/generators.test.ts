import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JavaRandom } from '../../../../engine/core/rdd/statistics/java-random.js';
import { XorShiftRandom } from '../../../../engine/values/random.js';

test.each([
  [0, [2, 5, 437779267, 0.10698297690858893]],
  [42, [6, 5, 235525395, 0.0878356757203187]],
  [-1, [2, 7, 424204388, 0.40047900307389594]],
])("XorShiftRandom makes Spark's draws from the seed %d", (seed, draws) => {
  const random = new XorShiftRandom(seed);
  expect([random.nextInt(7), random.nextInt(8), random.nextInt(1.5e9), random.nextDouble()]).toEqual(draws);
});

test('skipping longs is the same as drawing them', () => {
  fc.assert(
    fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.nat(300), (seed, count) => {
      const drawn = new JavaRandom(seed);
      for (let i = 0; i < count; i++) drawn.nextLong();
      expect(new JavaRandom(seed).skipLongs(count).nextLong()).toBe(drawn.nextLong());
    }),
  );
});
