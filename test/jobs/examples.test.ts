import { execFileSync } from 'node:child_process';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { saved } from './harness.js';

function linesFrom(example: string, ...args: string[]): string[] {
  const command = ['--import', 'tsx', `jobs/examples/${example}.ts`, ...args];
  const env = { ...process.env, KINDLING_MASTER: 'local[2]' };
  return execFileSync(process.execPath, command, { env, encoding: 'utf8', stdio: 'pipe', timeout: 50_000 })
    .trimEnd()
    .split('\n');
}

it('counts words across files, whatever their case', () => {
  const files = [saved('To be, or not to be:\n\n'), saved('Être? Be!')];
  expect(linesFrom('word-count', ...files)).toEqual(['be 3', 'to 2', 'not 1', 'or 1', 'être 1']);
});

it('counts no words in a file that is not UTF-8, and names the line', () => {
  const file = saved(Buffer.from('tea\ncaf\xe9\n', 'latin1'));
  expect(() => linesFrom('word-count', file)).toThrow(new RegExp(`not UTF-8[^]*${basename(file)}:2`));
});

it('estimates pi', () => {
  expect(Number(linesFrom('pi')[0].replace('Pi is about ', ''))).toBeCloseTo(Math.PI, 2);
});

it('ranks pages as the equations of PageRank do', () => {
  // From advert = 0.15 / 4, home = advert + 0.85 docs, blog = advert + 0.85 home / 2, and a sum of 1.
  const exact = { docs: 0.3941, home: 0.3725, blog: 0.1958, advert: 0.0375 };
  const ranks = linesFrom('page-rank').map((line) => line.split(' '));
  expect(ranks.map(([page, rank]) => [page, Number(rank)])).toEqual(
    Object.entries(exact).map(([page, rank]) => [page, expect.closeTo(rank, 2)]),
  );
});

it('finds the centres of the clouds', () => {
  expect(linesFrom('k-means')).toEqual(['(2.0, 3.0)', '(9.0, 1.0)', '(7.0, 8.0)']);
});

it('closes a graph that has a cycle', () => {
  expect(linesFrom('transitive-closure')).toEqual([
    'app: lexer parser router server',
    'lexer: lexer parser',
    'parser: lexer parser',
    'router: lexer parser',
    'server: lexer parser router',
    'tests: lexer parser router',
  ]);
});
