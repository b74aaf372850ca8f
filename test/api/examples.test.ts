import { deepStrictEqual } from 'node:assert';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import { parse } from 'acorn';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import * as kindling from '../../engine/index.js';
import { context, scratch } from '../fixtures/contexts.js';

const cwd = fileURLToPath(new URL('../../engine/api', import.meta.url));
const sourceOf = (patterns: string[]): string =>
  globSync(patterns, { cwd, absolute: true })
    .sort()
    .map((path) => readFileSync(path, 'utf8'))
    .join('');

const examples = Array.from(sourceOf(['**/*.ts']).matchAll(/@example (.*?)(?: \*\/)?$/gm), ([, text]) => text);
const sc = context('local[2]');

/** The value of the code's last statement. */
async function evaluate(code: string, dir: string): Promise<unknown> {
  const scope = { ...kindling, sc, dir, writeFileSync };
  const last = parse(code, { ecmaVersion: 'latest', sourceType: 'module' }).body.at(-1)?.start;
  const body = `return (async () => { ${code.slice(0, last)} return ${code.slice(last)} })()`;
  return compileFunction(body, Object.keys(scope))(...Object.values(scope));
}

test.for(examples.map((example) => [example]))('the example holds: %s', async ([example]) => {
  const [code, expected, ...rest] = example.split(' // ');
  expect([typeof expected, rest]).toEqual(['string', []]);
  sc.clearJobGroup();
  sc.clearJobTags();
  const dir = scratch();
  deepStrictEqual(await evaluate(code, dir), await evaluate(`(${expected})`, dir));
});

function methodsOf(prototype: object): string[] {
  if (prototype === Object.prototype) return [];
  return [...Object.getOwnPropertyNames(prototype), ...methodsOf(Object.getPrototypeOf(prototype))];
}

test.for([
  ['RDD', kindling.RDD, ['rdd.ts', 'rdd/*.ts']],
  ['SparkContext', kindling.SparkContext, ['context.ts', 'context/control.ts']],
  ['SparkConf', kindling.SparkConf, ['conf.ts']],
] as const)('every public method of %s has an example', ([, kind, files]) => {
  const comments = sourceOf([...files]).matchAll(/\/\*\*((?:(?!\*\/).)*)\*\/\s*(?:[a-z]+ )*(\w+)[<(]/gs);
  const covered = Array.from(comments).flatMap(([, comment, method]) =>
    /@example|@internal/.test(comment) ? method : [],
  );
  const statics = Object.getOwnPropertyNames(kind).filter((method) => !(method in Object));
  const methods = [...statics, ...methodsOf(kind.prototype)].filter((method) => method !== 'constructor');
  expect(methods.length).toBeGreaterThan(5);
  expect(methods.filter((method) => !covered.includes(method))).toEqual([]);
});
