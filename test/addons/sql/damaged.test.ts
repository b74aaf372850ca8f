import { expect, it } from 'vitest';
import { underCaps } from '../../fixtures/damaged-text.js';

it('gives a result or a KindlingError for damaged SQL, within caps on time and memory', async () => {
  const { queries, cluster, schemas } = await underCaps(new URL('damaged.ts', import.meta.url));
  for (const { read, refused } of [queries, cluster, schemas]) expect(Math.min(read, refused)).toBeGreaterThan(0);
});
