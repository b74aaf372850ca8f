import { expect, onTestFinished, test } from 'vitest';
import { SparkContext } from '../../engine/index.js';
import { differences } from './differences.js';
import { recordedCases } from './recording.js';

test("random programs give Spark's recorded answers in 16 KB of memory", { timeout: 300_000 }, async () => {
  const sc = new SparkContext({ master: 'local[2]', 'kindling.memory': '16k' });
  onTestFinished(() => sc.stop());
  expect(await differences(sc, recordedCases())).toEqual([]);
});
