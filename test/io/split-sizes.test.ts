import { expect, test } from 'vitest';
import { splitFiles } from '../../engine/io/splits.js';

const MB = 2 ** 20;
const count = (size: number, memory: number) => splitFiles([{ path: 'log', size }], 2, 2, memory).length;

test('partitions grow in number with the input, and in size too where memory is ample', () => {
  const sizes = [320 * MB, 3072 * MB, 65_536 * MB];
  expect(sizes.map((size) => count(size, 256 * MB))).toEqual([10, 96, 512]);
  expect(sizes.map((size) => count(size, 4096 * MB))).toEqual([10, 24, 512]);
});
