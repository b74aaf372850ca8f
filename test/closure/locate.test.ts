import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { locationOf, mapStack } from '../../engine/closure/locate.js';
import { ship } from './ship.js';

const file = fileURLToPath(import.meta.url);
const lines = readFileSync(file, 'utf8').split('\n');
const placeOf = (ending: string): string => `${file}:${lines.findIndex((line) => line.endsWith(ending)) + 1}`;

interface Erased {
  text: string;
}

class Parser {
  parse({ text }: Erased): unknown {
    return JSON.parse(text); // in a method
  }
}

function stackOf(task: () => unknown): string {
  try {
    return String(task());
  } catch (error) {
    return (error as Error).stack as string;
  }
}

test('a function is located in the file as it was written', () => {
  const located = () => 1; // located
  expect([locationOf(located), locationOf(Number)]).toEqual([placeOf('// located'), undefined]);
});

test("a shipped function's stack has the original lines, and the innermost of the user's is picked", async () => {
  const task = await ship(() => new Parser().parse({ text: '{' })); // in an arrow
  const { stack, userFrame } = mapStack(stackOf(task));
  expect(userFrame).toContain(`${placeOf('// in a method')}:`);
  expect(stack).toContain(`${placeOf('// in an arrow')}:`);
});

test("a stack without code of the user's is left alone", () => {
  const stack = 'Error: no\n    at open (node:fs:1:2)\n    at f (/app/node_modules/some/index.js:3:4)';
  expect(mapStack(stack)).toEqual({ stack, userFrame: undefined });
});
