import { SparkContext } from 'kindling-rdd';
import { SparkSession } from 'kindling-rdd/sql';
import { checkIsQuery, mentionsIn } from '../../../engine/addons/sql/cluster/statement.js';
import { tryDamaged } from '../../fixtures/damaged-text.js';
import { questions } from '../../spark/sql/questions.js';
import { views } from '../../spark/sql/views.js';

const spark = new SparkSession(new SparkContext({ master: 'inline', 'spark.sql.session.timeZone': 'UTC' }));
for (const [name, sql] of views) spark.sql(sql).createOrReplaceTempView(name);

const valid = questions.filter(({ file }) => !file).map(({ sql }) => sql);
const pieces = [
  ...'()[]<>,.\'"`\\-+*?:09',
  ...[
    'not ',
    ' or true',
    '+ 1',
    'case ',
    '(select ',
    'array(',
    'array<',
    ' null ',
    ' escape ',
    'interval ',
    '/*',
    '::',
    '->',
  ],
];

await tryDamaged({
  // A schema takes parsing and translating. Running is left out, since a damaged range may rightly take hours.
  queries: { valid, pieces, runs: 600, parse: (text) => spark.sql(text).schema() },
  cluster: { valid, pieces, runs: 100, parse: (text) => [checkIsQuery(text), mentionsIn(text, new Map())] },
  schemas: {
    valid: ['a int, b map<string, array<decimal(9, 2)>>', 'struct<`a b`: struct<c: date not null>, d: double>'],
    pieces: [...pieces, 'struct<a:'],
    runs: 200,
    parse: (text) => spark.createDataFrame([], text),
  },
});
await spark.stop();
