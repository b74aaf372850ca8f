/** test/package runs the whole shell, on a terminal and on a pipe. */
import { SparkContext } from 'kindling-rdd';
import { afterAll, describe, expect, test } from 'vitest';
import { complete } from '../../../jobs/cli/shell/completion.js';
import { compileEntry, type Entry } from '../../../jobs/cli/shell/entry.js';
import { Scope } from '../../../jobs/cli/shell/scope.js';

const sc = new SparkContext({ master: 'inline', 'spark.log.level': 'OFF' });
afterAll(() => sc.stop());

function prompt(): (...entries: string[]) => Promise<unknown> {
  const scope = new Scope();
  scope.define('numbers', sc.parallelize([1, 2], 1));
  return async (...entries) => {
    let value: unknown;
    for (const entry of entries) value = await scope.run((await compileEntry(entry)) as Entry);
    return value;
  };
}

describe('an entry', () => {
  test.each<[string, string[], unknown]>([
    ['declares a constant again', ['const a = 1', 'const a = a + 1', 'a'], 2],
    ['empties a variable that it declares with no value', ['let a = 1', 'let a', '[a]'], [undefined]],
    [
      'keeps what it declares beside an await',
      ['const [a, { b }] = await [1, { b: 2 }]; class C {}', 'a + b + C.name'],
      '3C',
    ],
    [
      'keeps a var of a loop, and not a let',
      ['for (var i = 0; i < 2; i++) { let j }', '[i, typeof j]'],
      [2, 'undefined'],
    ],
    [
      'hoists functions and imports',
      ["const a = f()\nfunction f() { return sep }\nimport { sep } from 'path/posix'", 'a'],
      '/',
    ],
    [
      'calls the newest function of a name',
      ['function f() { return g() } function g() {}', 'const g = () => 2', 'f()'],
      2,
    ],
    [
      'keeps async functions and generators',
      ['async function*f() { yield 1 }', '(await f().next()).value + f.name'],
      '1f',
    ],
    ['keeps statements apart around a function', ['let a = 1\nfunction f() {}\n[a] = [2]', 'a'], 2],
    ['reads braces as an object', ['{ a: 1 } // one'], { a: 1 }],
    ['reads other braces as a block', ['{ var a = 1; a++ }', 'a'], 2],
    ['gives a string that could be a directive', ["'use strict'"], 'use strict'],
    ['drops export', ['export const a = 1', 'a'], 1],
    ['leaves a method called import alone', ['({ import(n) { return n } }).import(1)'], 1],
    ['reads a type argument as one', ['Array.of<number>(1)'], [1]],
    [
      'compiles an enum and a parameter property',
      ['enum E { A = 3 }', 'class C { constructor(readonly e: E) {} }', 'new C(E.A).e'],
      3,
    ],
  ])('%s', async (_, entries, value) => {
    expect(await prompt()(...entries)).toEqual(value);
  });

  test.each([
    'f(1,',
    'class A {',
    'const a = `x',
    '/* note',
    'a.',
    'const a: number[] = [',
    'f<T>(`x',
    '{ a: 1, b: 2,',
  ])('%s waits for more', async (text) => expect(await compileEntry(text)).toBeUndefined());

  test.each(['f(1 2', "const a = 'x", 'const a: = [', '}', 'export default 1'])('%s is an error at once', (text) =>
    expect(compileEntry(text)).rejects.toThrow(SyntaxError),
  );

  test('that fails keeps what it had assigned, and no other name', async () => {
    const type = prompt();
    await expect(type('const a = 1, b = missing')).rejects.toThrow('missing is not defined');
    expect(await type('a')).toBe(1);
    await expect(type('b')).rejects.toThrow('b is not defined');
  });
});

describe('a function from the prompt', () => {
  test("ships a variable that hides one of Node's globals, which stays as it was", async () => {
    const entries = [
      'const performance = 10',
      'class Event { n = performance }',
      'numbers.map((n) => n + new Event().n)',
    ];
    expect(await prompt()(...entries.slice(0, 2), `${entries[2]}.collect()`)).toEqual([11, 12]);
    expect(new Event('made by Node').type).toBe('made by Node');
  });

  test('ships a helper that was missing when it last ran', async () => {
    const type = prompt();
    await expect(type('const f = (n) => g(n)', 'numbers.map(f).collect()')).rejects.toThrow('g is not defined');
    expect(await type('const g = (n) => -n', 'numbers.map(f).collect()')).toEqual([-1, -2]);
  });

  test('shares a variable with a function of another entry', async () => {
    const entries = ['let count = 0', 'const add = (n) => { count += n }', 'const read = () => count'];
    expect(await prompt()(...entries, 'numbers.map((n) => (add(n), read())).collect()')).toEqual([1, 3]);
  });

  test('is reported at the line that was typed, in TypeScript too', async () => {
    const entry = 'numbers\n  .map((n: number) => n)\n  .map((n) => n.a.b)\n  .count()';
    await expect(prompt()(entry)).rejects.toThrow(/thrown at REPL\d+:3:/);
  });
});

test('completion lists members without calling a getter', () => {
  const variables = {
    sc,
    get trap(): never {
      throw new Error('called');
    },
  };
  expect(complete(variables, 'await sc.parallelizeP')).toEqual([['parallelizePairs'], 'parallelizeP']);
  expect(complete(variables, 'trap.a')).toEqual([[], 'a']);
});
