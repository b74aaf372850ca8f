import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import type { CacheRequest } from '../../../engine/core/lineage/rdd-node.js';
import type { SparkContext } from '../../../engine/index.js';
import { context, filesBelow, localDirectory, watch } from '../../fixtures/contexts.js';
import { harm } from '../../fixtures/sabotage.js';

const RUNS = Number(process.env.RUNS ?? 12);

/** About `kilobytes` of shuffle output, from two tasks. */
const moved = (sc: SparkContext, kilobytes: number) =>
  sc
    .range(0, kilobytes, 1, 2)
    .mapToPair((n) => [n, `${n}`.padEnd(1000, '.')])
    .partitionBy(2)
    .map(([, text]) => Number.parseInt(text, 10));

test('a shuffle that fits in memory writes no file, and one that does not keeps none of it there', async () => {
  const sc = context('inline', { 'kindling.memory': '10m' });
  expect(await moved(sc, 3000).sum()).toBe(4_498_500);
  expect(filesBelow(localDirectory(sc))).toHaveLength(2);
  expect(await moved(sc, 800).sum()).toBe(319_600);
  expect(filesBelow(localDirectory(sc))).toHaveLength(2);
});

test('shuffles together keep to their share of memory', async () => {
  const sc = context('inline', { 'kindling.memory': '10m' });
  const shuffles = [moved(sc, 400), moved(sc, 400), moved(sc, 400)];
  const files: number[] = [];
  for (const rdd of shuffles) files.push((await rdd.count()) && filesBelow(localDirectory(sc)).length);
  expect(files).toEqual([0, 0, 2]);
});

test('shuffle output makes way for a cache, and is then read from a file that is checked', async () => {
  const sc = context('inline', { 'kindling.memory': '10m' });
  const rdd = moved(sc, 800);
  const first = await rdd.collect();
  const cached = sc
    .range(0, 4, 1, 4)
    .map(() => new Uint8Array(1_000_000))
    .cache();
  await cached.count();
  expect(sc.engine.backend.blocks.cache(cached.node.cache as CacheRequest).partitions.size).toBe(4);
  const files = filesBelow(localDirectory(sc));
  expect(files).toHaveLength(2);
  expect(await watch(sc, () => rdd.collect())).toMatchObject({ result: first, tasks: 2, retries: [] });
  harm(files[0], 'flip', 100);
  expect(await watch(sc, () => rdd.collect())).toMatchObject({ result: first, tasks: 3 });
});

const contexts = ['300k', '2m', '64m'].map((memory) => context('inline', { 'kindling.memory': memory }));

test(
  'records, their order and the metrics are the same however much of a shuffle stays in memory',
  async () => {
    const shapes = fc.record({
      sc: fc.nat(contexts.length - 1),
      records: fc.nat(1500),
      maps: fc.integer({ min: 1, max: 4 }),
      reducers: fc.constantFrom(1, 2, 7, 70),
      keys: fc.constantFrom(1, 3, 1000),
      longest: fc.constantFrom(1, 200, 3000),
      huge: fc.boolean(),
      room: fc.oneof(fc.nat(1_000_000), fc.constant(2 ** 30)),
    });
    const property = fc.asyncProperty(shapes, async ({ records, maps, reducers, keys, longest, huge, ...where }) => {
      const sc = contexts[where.sc];
      const pairOf = (n: number): [number, string] => [
        (n * 7) % keys,
        `${n}\ud800`.padEnd(huge && n % 500 === 250 ? 150_000 : (n * 31) % longest, '.'),
      ];
      const run = async (room: number) => {
        vi.spyOn(sc.engine.backend.blocks, 'roomForShuffle').mockReturnValue(room);
        const metrics: unknown[] = [];
        const stop = sc.addListener((event) => void (event.type === 'taskEnd' && metrics.push(event.metrics)));
        const rdd = sc.range(0, records, 1, maps).mapToPair(pairOf).partitionBy(reducers);
        const { result, retries } = await watch(sc, () => rdd.glom().collect());
        stop();
        return { result, retries, metrics };
      };
      const all = Array.from({ length: records }, (_, n) => pairOf(n));
      const result = Array.from({ length: reducers }, (_, bucket) => all.filter(([key]) => key % reducers === bucket));
      expect(await run(where.room)).toEqual({ ...(await run(0)), result, retries: [] });
    });
    await fc.assert(property, { numRuns: RUNS });
  },
  60_000 + RUNS * 1000,
);
