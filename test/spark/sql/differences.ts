import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KindlingError } from 'kindling-rdd';
import type { DataType, Row, SparkSession } from 'kindling-rdd/sql';
import { type Answer, pathFor, type Question } from './questions.js';
import { views } from './views.js';

/** A value in the form in which the Java program prints Spark's. */
function plain(value: unknown, type: DataType): unknown {
  if (value === null) return null;
  if (type.kind === 'array') return (value as unknown[]).map((item) => plain(item, type.elementType));
  if (type.kind === 'struct') return type.fields.map(({ dataType }, i) => plain((value as Row).get(i), dataType));
  if (value instanceof Map && type.kind === 'map') {
    return [...value].map(([key, item]) => [plain(key, type.keyType), plain(item, type.valueType)]);
  }
  if (value instanceof Date) return type.kind === 'date' ? value.toISOString().slice(0, 10) : value.getTime();
  return typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)) ? String(value) : value;
}

async function answerTo(
  { sql, zone, file, saveAs, show }: Question,
  spark: SparkSession,
  path: string,
): Promise<Answer> {
  try {
    spark.conf.set('spark.sql.session.timeZone', zone);
    if (file) {
      const reader = spark.read.format(file.format).options(file.options);
      (file.schema ? reader.schema(file.schema) : reader).load(path).createOrReplaceTempView('file');
    }
    if (show !== undefined) return { columns: [], types: [], rows: [[await spark.sql(sql).showString(3, show)]] };
    if (saveAs) await spark.sql(sql).write.format(saveAs.format).options(saveAs.options).save(path);
    const result = saveAs ? spark.read.text(path) : spark.sql(sql);
    const schema = await result.schema();
    const rows = (await result.collect()).map((row) => plain(row, schema) as unknown[]);
    return { columns: schema.fieldNames(), types: schema.fields.map(({ dataType }) => String(dataType)), rows };
  } catch (error) {
    // Only our own diagnosis counts as failing like Spark. SQL that DuckDB cannot make sense of is a defect.
    if (!(error instanceof KindlingError) || error.message.includes('DuckDB says')) throw error;
    return { error: error.message };
  }
}

/** The last digits of a fraction depend on the order of a sum, and on the maths library. */
const text = (value: unknown): string =>
  JSON.stringify(value, (_, part) =>
    typeof part === 'number' && !Number.isSafeInteger(part) ? Number(part.toPrecision(14)) : part,
  );

function differenceOf({ sql }: Question, expected: Answer, actual: Answer): string | undefined {
  if ('error' in expected)
    return 'error' in actual ? undefined : `Spark fails with ${expected.error}, and Kindling answers.`;
  if ('error' in actual) return `Spark answers, and Kindling fails: ${actual.error}`;
  const isOrdered = /order by(?:[^()]|\((?:[^()]|\([^()]*\))*\))*$/.test(sql);
  const lines = ({ columns, types, rows }: typeof expected) => [
    ...columns.map((name, i) => `${name}: ${types[i]}`),
    ...(isOrdered ? rows.map(text) : rows.map(text).sort()),
  ];
  const [spark, kindling] = [lines(expected), lines(actual)];
  if (spark.join('\n') === kindling.join('\n')) return undefined;
  const only = (own: string[], other: string[]) => {
    const missing = own.filter((line) => !other.includes(line));
    return (missing.length > 0 ? missing : own).slice(0, 6).join('\n            ');
  };
  return `Spark:    ${only(spark, kindling)}\n  Kindling: ${only(kindling, spark)}`;
}

/** A description of each question that Kindling answers otherwise than Spark did. */
export async function differences(spark: SparkSession, cases: [Question, Answer][]): Promise<string[]> {
  for (const [name, sql] of views) spark.sql(sql).createOrReplaceTempView(name);
  const directory = mkdtempSync(join(tmpdir(), 'kindling-sql-'));
  const found: string[] = [];
  try {
    for (const [i, [question, expected]] of cases.entries()) {
      const path = pathFor(question, directory, i);
      const difference = await answerTo(question, spark, path).then(
        (actual) => differenceOf(question, expected, actual),
        String,
      );
      if (difference)
        found.push(`${question.file ? text(question.file).slice(0, 300) : question.sql}\n  ${difference}`);
    }
    return found;
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
