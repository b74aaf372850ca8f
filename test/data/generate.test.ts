import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { type Dataset, defaultPath, generate } from '../../data/generator/dataset.js';
import type { Kind } from '../../data/generator/layouts.js';

const folder = mkdtempSync(join(tmpdir(), 'kindling-generate-'));
afterAll(() => rmSync(folder, { recursive: true }));

function textOf(dataset: Dataset): string {
  generate(dataset, join(folder, 'lines'));
  return readFileSync(join(folder, 'lines'), 'utf8');
}

const linesOf = (dataset: Dataset): string[] => textOf(dataset).split('\n').slice(0, -1);

/** The first group of each pattern is the line's key. */
const shapes: [Kind, RegExp][] = [
  ['traffic', /^\d{13}\t([\da-f]{32})\t\d{1,5}\t\d{1,5}$/],
  ['phone-traffic', /^\d{13}\t(\d{11})\t\d{1,5}\t\d{1,5}$/],
  ['visits', /^((?:\d+\.){3}\d+)\t\p{Script=Han}+\t2019-11-2\d\t\d{13}\t\d{19}\t\w+\.example\.com\t\w+$/u],
  ['scores', /^(class\d+)\t\d+$/],
  ['pairs', /^(\d+) \d+$/],
  ['words', /^([a-z]+)(?: [a-z]+){3,11}$/],
  ['weblog', /^([\da-f.:]+) - - \[\d\d\/Mar\/2024:[\d:]{8} \+0100\] "\w+ \S+ HTTP\/1.1" \d{3} [\d-]+ "\S+" "[^"]+"$/],
  ['devices', /^([\da-f]{32})\tregion\d\d$/],
  ['clicks', /^\d{13}\t(u[\da-f]{8})\t\/[a-z]+\/\d{1,3}\t\d{1,5}$/],
  ['users', /^(u[\da-f]{8})\t[a-z]+\t[A-Z]{2}\t\d\d\t(?:free|pro|team)$/],
  ['links', /^(p\d+)\tp\d+$/],
];

describe('the generator', () => {
  it.each(shapes)('writes %s with exactly the rows and keys asked for', (kind, shape) => {
    const size = fc.integer({ min: 1, max: 400 });
    fc.assert(
      fc.property(size, size, size, (rows, keys, seed) => {
        const lines = linesOf({ kind, rows, keys, seed });
        expect(lines).toHaveLength(rows);
        expect(lines.filter((line) => !shape.test(line))).toEqual([]);
        expect(new Set(lines.map((line) => shape.exec(line)?.[1])).size).toBe(Math.min(rows, keys));
      }),
      { numRuns: 15 },
    );
  });

  it('loses nothing between buffers', () => {
    const lines = linesOf({ kind: 'traffic', rows: 50_000 });
    expect(lines.filter((line) => shapes[0][1].test(line))).toHaveLength(50_000);
  });

  it.each<[string, Dataset]>([
    ['app-traffic.log', { kind: 'traffic', rows: 1000, keys: 100 }],
    ['site-visits.log', { kind: 'visits', rows: 1000, keys: 300 }],
    ['access.log', { kind: 'weblog', rows: 1000, keys: 150 }],
  ])('makes the sample %s again, byte for byte', (name, dataset) => {
    expect(textOf(dataset)).toBe(readFileSync(join('data/samples', name), 'utf8'));
  });

  it('gives other lines, and another file name, for another seed', () => {
    const [one, two] = [1, 2].map((seed): Dataset => ({ kind: 'traffic', rows: 10, seed }));
    expect(textOf(one)).not.toBe(textOf(two));
    expect(defaultPath(one)).not.toBe(defaultPath(two));
  });

  it.each<[Kind, Kind]>([
    ['traffic', 'devices'],
    ['clicks', 'users'],
  ])('names the same keys in %s and in %s', (log, list) => {
    const logged = linesOf({ kind: log, rows: 200, keys: 20, seed: 3 }).map((line) => line.split('\t')[1]);
    const listed = linesOf({ kind: list, rows: 20 }).map((line) => line.split('\t')[0]);
    expect(new Set(logged)).toEqual(new Set(listed));
  });

  it('writes where the user typed the command', () => {
    const args = ['scores', '--rows', '2k', '--keys', '7', '--commas', '--output', 'new/scores.csv'];
    const env = { ...process.env, INIT_CWD: folder };
    const { status } = spawnSync(process.execPath, ['--import', 'tsx', 'data/generate.ts', ...args], { env });
    expect(status).toBe(0);
    expect(readdirSync(join(folder, 'new'))).toEqual(['scores.csv']);
    expect(readFileSync(join(folder, 'new/scores.csv'), 'utf8')).toBe(
      textOf({ kind: 'scores', rows: 2000, keys: 7 }).replaceAll('\t', ','),
    );
  });
});
