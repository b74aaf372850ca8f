import { expect, test } from 'vitest';
import * as kindling from '../../engine/index.js';
import { context } from '../fixtures/contexts.js';
import { checkExample, examples, sourceOf } from '../fixtures/examples.js';

const sc = context('local[2]');

test.for(examples.map((example) => [example]))('the example holds: %s', ([example]) => checkExample(example, sc));

function methodsOf(prototype: object): string[] {
  if (prototype === Object.prototype) return [];
  return [...Object.getOwnPropertyNames(prototype), ...methodsOf(Object.getPrototypeOf(prototype))];
}

test.for([
  ['RDD', kindling.RDD, ['core/rdd/rdd.ts', 'core/rdd/methods/*.ts', 'addons/observe/methods.ts']],
  [
    'SparkContext',
    kindling.SparkContext,
    ['core/rdd/spark-context.ts', 'core/rdd/context/{control,text-input}.ts', 'addons/observe/methods.ts'],
  ],
  ['SparkConf', kindling.SparkConf, ['core/rdd/conf.ts']],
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
