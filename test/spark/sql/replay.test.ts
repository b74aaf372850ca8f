import { SparkSession } from 'kindling-rdd/sql';
import { afterAll, expect, it } from 'vitest';
import { functions } from '../../../engine/addons/sql/functions/catalog.js';
import { generators } from '../../../engine/addons/sql/functions/generators.js';
import { differences } from './differences.js';
import { type Answer, type Question, questions } from './questions.js';
import { keyOf, recorded } from './recording.js';

const answers = recorded();
const cases = questions.map((question): [Question, Answer] => [question, answers.get(keyOf(question)) as Answer]);
const spark = SparkSession.builder().master('inline').getOrCreate();
afterAll(() => spark.stop());

it('has an answer of Spark for every query; npm run test:spark -- --only sql --record gets them', () => {
  expect(questions.filter((question) => !answers.has(keyOf(question)))).toEqual([]);
});

it("gives Spark's column names, types and rows, and fails where Spark fails", async () => {
  expect(await differences(spark, cases)).toEqual([]);
});

it('offers no function that Spark has not answered a query with', () => {
  const answered = cases.flatMap(([{ sql }, answer]) => ('rows' in answer ? sql.toLowerCase() : [])).join('\n');
  const isUsed = (name: string) => new RegExp(`\\b${name}\\(${/like$/.test(name) ? `| ${name} ` : ''}`).test(answered);
  expect([...functions.keys(), ...generators.keys()].filter((name) => !isUsed(name))).toEqual([]);
});
