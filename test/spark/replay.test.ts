import { expect, onTestFinished, test } from 'vitest';
import { SparkContext } from '../../engine/index.js';
import { differences } from './differences.js';
import { ACTIONS } from './generator/actions.js';
import { OPERATORS } from './generator/operators.js';
import { recordedCases } from './recording.js';

const cases = recordedCases();

test('the recorded programs use every operator and every action', () => {
  const used = new Set(cases.flatMap(({ program }) => [...program.steps, program.action].map(({ op }) => op)));
  expect(Object.keys({ ...OPERATORS, ...ACTIONS }).filter((name) => !used.has(name))).toEqual([]);
});

test.each([
  ['with the default memory', {}],
  ['with a memory budget of 16 KB', { 'kindling.memory': '16k' }],
])("random programs give Spark's recorded answers %s", { timeout: 300_000 }, async (_, settings) => {
  const sc = new SparkContext({ master: 'local[2]', ...settings });
  onTestFinished(() => sc.stop());
  expect(await differences(sc, cases)).toEqual([]);
});
