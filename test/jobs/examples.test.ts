import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { linesFrom } from '../fixtures/example-programs.js';
import { kindling, saved } from './harness.js';

function wordCount(...files: string[]): string {
  const command = ['--import', 'tsx', 'jobs/examples/word-count.ts', ...files];
  return execFileSync(process.execPath, command, { encoding: 'utf8', stdio: 'pipe', timeout: 50_000 });
}

it('counts words across files, whatever their case', () => {
  const files = [saved('To be, or not to be:\n\n'), saved('Être? Be!')];
  expect(wordCount(...files)).toBe('be 3\nto 2\nnot 1\nor 1\nêtre 1\n');
});

it('counts the words of a Windows-1252 file whole', () => {
  expect(wordCount(saved(Buffer.from('tea\ncaf\xe9\n', 'latin1')))).toBe('café 1\ntea 1\n');
});

it('estimates pi', async () => {
  expect(Number((await linesFrom('pi'))[0].replace('Pi is about ', ''))).toBeCloseTo(Math.PI, 2);
});

it('ranks pages as the equations of PageRank do', async () => {
  // From advert = 0.15 / 4, home = advert + 0.85 docs, blog = advert + 0.85 home / 2, and a sum of 1.
  const exact = { docs: 0.3941, home: 0.3725, blog: 0.1958, advert: 0.0375 };
  const ranks = (await linesFrom('page-rank')).map((line) => line.split(' '));
  expect(ranks.map(([page, rank]) => [page, Number(rank)])).toEqual(
    Object.entries(exact).map(([page, rank]) => [page, expect.closeTo(rank, 2)]),
  );
});

it('finds the centres of the clouds', async () => {
  expect(await linesFrom('k-means')).toEqual(['(2.0, 3.0)', '(9.0, 1.0)', '(7.0, 8.0)']);
});

it('closes a graph that has a cycle', async () => {
  expect(await linesFrom('transitive-closure')).toEqual([
    'app: lexer parser router server',
    'lexer: lexer parser',
    'parser: lexer parser',
    'router: lexer parser',
    'server: lexer parser router',
    'tests: lexer parser router',
  ]);
});

/** Few names and small numbers, so that most comparisons go on to a second or third field. */
const TIED: Record<string, (i: number) => string> = {
  traffic: (i) => `${(i * 37) % 61}\tdevice${i % 15}\t${i % 3}\t${i % 2}`,
  'pv-uv': (i) => `10.0.0.${i % 4}\tp\t2019-11-20\t1\t2\t${(i * 3) % 7}.example.com\tView`,
  'secondary-sort': (i) => `${(i % 13) - 2} ${((i * 7) % 4) / 2}`,
  'top-n': (i) => `group${i % 11}\t${((i * 7) % 4) * 40 - 20}`,
};

it.each(Object.keys(TIED))(
  '%s prints what its bundled job does, for the sample and for a file of ties',
  async (job) => {
    const ties = saved(Array.from({ length: 60 }, (_, i) => `${TIED[job](i)}\n`).join(''));
    for (const args of [[], [ties]]) {
      const { stdout } = await kindling(job, ...args, '--strict');
      expect(`${(await linesFrom(job, ...args)).join('\n')}\n`).toBe(stdout);
    }
  },
);
