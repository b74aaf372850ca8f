import { expect, it } from 'vitest';
import { underCaps } from '../../fixtures/damaged-text.js';

it('gives a result or a KindlingError for damaged formats, lines and tables, within caps on time and memory', async () => {
  const { formats, lines, tables } = await underCaps(new URL('damaged.ts', import.meta.url));
  expect(Math.min(formats.read, formats.refused, lines.read, tables.read)).toBeGreaterThan(0);
  expect(lines.refused).toBe(0);
});
