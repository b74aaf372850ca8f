import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { expect, test } from 'vitest';

/** Imports of types count too, and so do dynamic ones and declarations that add to another module. */
const IMPORT = /(?:^(?:import|export) [^;]*?from |^import |import\(|^declare module )'(\.[^']+)\.js'/gm;

const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => posix.join(folder, ...name.split(sep)));

const importsOf = (file) =>
  Array.from(readFileSync(file, 'utf8').matchAll(IMPORT), ([, path]) => `${posix.join(posix.dirname(file), path)}.ts`);

/** Such as `core/rdd`, `addons/sql` or `io`. An entry point has none. */
const partOf = (file) => /^engine\/((?:core\/|addons\/)?\w+)\//.exec(file)?.[1];

/** From the top down. Each may import those after it. */
const LAYERS = [
  'core/rdd',
  'core/scheduler',
  'core/executor',
  'core/shuffle',
  'core/lineage',
  'closure',
  'io',
  'values',
];
/** These are bundled apart, and a relative import would give them a second copy of the engine. */
const ON_THE_PUBLIC_API = ['addons/sql', 'addons/logs'];

function mayImport(part, other) {
  if (part === other || part === undefined) return true;
  if (ON_THE_PUBLIC_API.includes(part)) return part === 'addons/sql' && other === 'addons/cluster';
  if (part === 'closure') return other === 'values';
  return LAYERS.indexOf(other) > LAYERS.indexOf(part);
}

const files = sourcesIn('engine');
const edges = files.flatMap((file) => importsOf(file).map((target) => [file, target]));

test('every folder of the engine is a layer or an add-on', () => {
  const parts = new Set(files.map(partOf).filter((part) => part && !part.startsWith('addons/')));
  expect([...parts].sort()).toEqual(LAYERS.toSorted());
  expect(edges.length).toBeGreaterThan(1000);
});

test('imports run down the layers, and only an entry point names an add-on', () => {
  expect(edges.filter(([file, target]) => !mayImport(partOf(file), partOf(target)))).toEqual([]);
});

test('SQL takes only types from the cluster', () => {
  const importers = edges.filter(
    ([file, target]) => partOf(file) === 'addons/sql' && partOf(target) === 'addons/cluster',
  );
  const lines = importers.flatMap(([file]) => readFileSync(file, 'utf8').match(/^(import|export) .*/gm));
  expect(lines.length).toBeGreaterThan(0);
  expect(lines.filter((line) => !/^\w+ type /.test(line))).toEqual([]);
});

/** The files that are left when those that import none of the rest have been taken away, again and again. */
function inCircles(graph) {
  const left = new Map(graph);
  for (let size = 0; size !== left.size; ) {
    size = left.size;
    for (const [file, targets] of left) if (!targets.some((target) => left.has(target))) left.delete(file);
  }
  return [...left.keys()];
}

test('the core has no circle, even through types', () => {
  expect(inCircles(Object.entries({ a: ['b'], b: ['a', 'c'], c: [] }))).toEqual(['a', 'b']);
  expect(inCircles(sourcesIn('engine/core').map((file) => [file, importsOf(file)]))).toEqual([]);
});

test('the jobs reach the engine only by its public names', () => {
  expect(
    sourcesIn('jobs')
      .flatMap(importsOf)
      .filter((target) => target.startsWith('engine/')),
  ).toEqual([]);
});

test('only the command imports the command, and the jobs have no circle', () => {
  const outside = sourcesIn('jobs').filter((file) => !file.startsWith('jobs/cli/'));
  expect(outside.flatMap(importsOf).filter((target) => target.startsWith('jobs/cli/'))).toEqual([]);
  expect(inCircles(sourcesIn('jobs').map((file) => [file, importsOf(file)]))).toEqual([]);
});
