import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findSpark, installSpark } from '../../../bench/peers/spark-home.js';
import { type Answer, pathFor, type Question } from './questions.js';
import { views } from './views.js';

const SOURCE = fileURLToPath(new URL('java/SqlOracle.java', import.meta.url));

/** Puts all the questions to one JVM. */
export function askSpark(questions: Question[]): { version: string; answers: Answer[] } {
  const { jars, javaOptions, env } = findSpark() ?? installSpark();
  const scratch = mkdtempSync(join(tmpdir(), 'kindling-sql-oracle-'));
  try {
    const stored = questions.map((question, i) => ({
      ...question,
      path: pathFor(question, scratch, i),
    }));
    writeFileSync(join(scratch, 'questions.json'), JSON.stringify({ views, questions: stored }));
    const options = [...javaOptions, '-XX:TieredStopAtLevel=1', '-Duser.timezone=UTC', '-cp', join(jars, '*')];
    execFileSync('java', [...options, SOURCE, 'questions.json', 'answers.json'], {
      cwd: scratch,
      env: { ...process.env, ...env },
      stdio: ['ignore', 2, 2],
    });
    return JSON.parse(readFileSync(join(scratch, 'answers.json'), 'utf8'));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
