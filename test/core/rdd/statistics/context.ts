import { afterAll } from 'vitest';
import { SparkContext } from '../../../../engine/index.js';

/** One context for the calling test file, stopped after its last test. */
export function contextForFile(): SparkContext {
  const sc = new SparkContext({ master: 'local[2]' });
  afterAll(() => sc.stop());
  return sc;
}
