import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { globSync } from 'tinyglobby';
import { afterAll, expect, test } from 'vitest';
import { SparkContext } from '../../engine/index.js';
import { recordedMethods } from '../spark/methods.js';

const sc = new SparkContext({ master: 'inline' });
afterAll(() => sc.stop());

const page = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8');
const rows = Array.from(page.matchAll(/^\| (`\w+\.\w+`.*?) +\| (\w+) +\|(.*)\|$/gm)).flatMap(
  ([, names, status, note]) =>
    names.split(', ').map((name) => ({ name: name.replaceAll('`', ''), status, note: note.trim() })),
);
const documented = (...statuses: string[]) =>
  rows
    .filter(({ status }) => statuses.includes(status))
    .map(({ name }) => name)
    .sort();

/** Members marked @internal exist at run time, but are left out of the published types. */
function internalNames(): string[] {
  const cwd = fileURLToPath(new URL('../../engine/core/rdd', import.meta.url));
  const sources = globSync('**/*.ts', { cwd, absolute: true }).map((path) => readFileSync(path, 'utf8'));
  return Array.from(sources.join('').matchAll(/@internal.*?\*\/\s*(?:[a-z]+ )*(\w+|\[)/gs), ([, name]) => name);
}

function membersOf(object: object): string[] {
  if (object === Object.prototype) return [];
  return [...Object.getOwnPropertyNames(object), ...membersOf(Object.getPrototypeOf(object))];
}

function publicMembers(): string[] {
  const hidden = ['constructor', ...internalNames()];
  const statics = Object.getOwnPropertyNames(SparkContext).filter((name) => !(name in Object));
  const owners = { rdd: membersOf(sc.emptyRDD()), sc: membersOf(sc), SparkContext: statics };
  return qualified(owners).filter((name) => !hidden.includes(name.split('.')[1]));
}

function qualified(owners: Record<string, string[]>): string[] {
  return Object.entries(owners)
    .flatMap(([owner, names]) => [...new Set(names)].map((name) => `${owner}.${name}`))
    .sort();
}

test('the methods that the table calls present are exactly the public ones', () => {
  expect(documented('same', 'differs', 'added')).toEqual(publicMembers());
});

test("each method of Spark's Java API is in the table once, and only the others are called added", () => {
  expect(documented('same', 'differs', 'absent')).toEqual(qualified({ ...recordedMethods() }));
});

test('no method is in the table twice', () => {
  expect(rows.filter(({ name }, i) => rows.findIndex((row) => row.name === name) !== i)).toEqual([]);
});

test('a method that differs says how, and one is absent only for an accepted reason', () => {
  const accepted = /^(Hadoop formats|Time-bounded approximations|JVM plumbing)/;
  expect(rows.filter(({ status, note }) => status === 'differs' && note === '')).toEqual([]);
  expect(rows.filter(({ status, note }) => status === 'absent' && !accepted.test(note))).toEqual([]);
});
