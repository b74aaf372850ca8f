import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findSpark, installSpark } from '../../bench/peers/spark-home.js';
import { comparable } from './comparable.js';
import type { Answer, Program } from './program.js';
import type { Case } from './recording.js';

const SOURCES = fileURLToPath(new URL('java', import.meta.url));

/** Compiles the Java interpreter, and runs all the programs in one JVM. */
export function askSpark(programs: Program[]): { version: string; cases: Case[] } {
  const { jars, javaOptions, env } = findSpark() ?? installSpark();
  const scratch = mkdtempSync(join(tmpdir(), 'kindling-oracle-'));
  const run = (command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd: scratch, env: { ...process.env, ...env }, stdio: ['ignore', 2, 2] });
  try {
    const classPath = [scratch, join(jars, '*')].join(delimiter);
    const sources = readdirSync(SOURCES).map((name) => join(SOURCES, name));
    writeFileSync(join(scratch, 'programs.json'), JSON.stringify(programs));
    run('javac', '-proc:none', '-encoding', 'UTF-8', '-cp', classPath, '-d', scratch, ...sources);
    run('java', ...javaOptions, '-XX:TieredStopAtLevel=1', '-cp', classPath, 'Oracle', 'programs.json', 'answers.json');
    const output: { version: string; answers: Answer[] } = JSON.parse(
      readFileSync(join(scratch, 'answers.json'), 'utf8'),
    );
    const cases = programs.map((program, i) => ({ program, expected: comparable(output.answers[i], program.defined) }));
    return { version: output.version, cases };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
