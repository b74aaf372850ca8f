import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type ContextOptions, SparkContext } from 'kindling-rdd';
import { type DataFrame, SparkSession } from 'kindling-rdd/sql';
import { afterFile } from '../../fixtures/after-file.js';

export const folder = mkdtempSync(join(tmpdir(), 'kindling-sql-test-'));

/** A session that stops when the file's tests are done. */
export function session(options: ContextOptions = {}): SparkSession {
  const spark = new SparkSession(
    new SparkContext({ master: 'inline', 'spark.sql.session.timeZone': 'UTC', ...options }),
  );
  afterFile(() => spark.stop());
  return spark;
}

export function saved(name: string, content: string | Buffer): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export const valuesOf = async (frame: DataFrame): Promise<unknown[][]> =>
  (await frame.collect()).map((row) => row.toArray());
