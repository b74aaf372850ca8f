import { parseArgs } from 'node:util';
import { SparkContext } from '../../engine/index.js';
import { testOnCluster } from '../addons/cluster/live/run.js';
import { differences } from './differences.js';
import { generatePrograms } from './generator/generate.js';
import { recordMethods } from './methods.js';
import { askSpark } from './oracle.js';
import { record } from './recording.js';
import { compareQueries } from './sql/live.js';

// npm run test:spark                          the recorded programs and queries on Spark and on Kindling, then the
//                                             tests of Kindling on a Spark cluster
// npm run test:spark -- --record              the same, and rewrites recorded/ with Spark's answers
// npm run test:spark -- --seed 7 --count 900  other programs
// npm run test:spark -- --only sql            one part: rdd, sql or cluster
// npm run test:spark -- --with COMMAND        also runs a shell command with the cluster as its master

const { values: options } = parseArgs({
  options: {
    record: { type: 'boolean' },
    seed: { type: 'string' },
    count: { type: 'string' },
    only: { type: 'string' },
    with: { type: 'string' },
  },
});
const [count, seed] = [options.count, options.seed].map((value) => (value === undefined ? undefined : Number(value)));
if ([count, seed].some((value) => value !== undefined && (options.record || !Number.isInteger(value) || value < 1))) {
  console.error('--seed and --count take a whole number of at least 1, and cannot be combined with --record.');
  process.exit(2);
}

const only = options.only ?? (count || seed ? 'rdd' : undefined);
if (only !== undefined && !['rdd', 'sql', 'cluster'].includes(only)) {
  console.error('--only takes rdd, sql or cluster.');
  process.exit(2);
}

async function comparePrograms(): Promise<boolean> {
  const { version, cases } = askSpark(generatePrograms(count, seed));
  if (options.record) {
    record(version, cases);
    recordMethods();
  }

  const sc = new SparkContext({ master: 'local[2]' });
  const found = await differences(sc, cases);
  await sc.stop();

  for (const difference of found) console.log(difference);
  console.log(`${cases.length} programs on Spark ${version} and on Kindling: ${found.length} differ.`);
  return found.length === 0;
}

const parts = {
  rdd: comparePrograms,
  sql: () => compareQueries(options.record ?? false),
  cluster: () => testOnCluster(options.with),
};
for (const [name, part] of Object.entries(parts)) {
  const wanted = only === undefined ? !(options.record && name === 'cluster') : only === name;
  if (wanted && !(await part())) process.exitCode = 1;
}
