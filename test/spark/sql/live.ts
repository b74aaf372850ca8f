import { SparkSession } from 'kindling-rdd/sql';
import { differences } from './differences.js';
import { askSpark } from './oracle.js';
import { questions } from './questions.js';
import { record } from './recording.js';

/** Puts every query to real Spark and to Kindling, and gives whether they all agree. */
export async function compareQueries(records: boolean): Promise<boolean> {
  const { version, answers } = askSpark(questions);
  if (records) record(questions, answers);
  const spark = SparkSession.builder().master('local[2]').getOrCreate();
  const found = await differences(
    spark,
    questions.map((question, i) => [question, answers[i]]),
  );
  await spark.stop();
  for (const difference of found) console.log(difference);
  console.log(`${questions.length} queries on Spark ${version} and on Kindling: ${found.length} differ.`);
  return found.length === 0;
}
