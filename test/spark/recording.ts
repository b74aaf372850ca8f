import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { generatePrograms } from './generator/generate.js';
import type { Answer, Program } from './program.js';

/** A header, then one comparable answer on each line. The programs are not stored: their seed gives them again. */
const FILE = new URL('recorded/answers.jsonl', import.meta.url);

export interface Case {
  program: Program;
  /** Spark's answer, to which that of `runProgram` should be deeply equal. */
  expected: Answer;
}

export function recordedCases(): Case[] {
  const programs = generatePrograms();
  const [header, ...answers] = readFileSync(FILE, 'utf8').trimEnd().split('\n');
  if (JSON.parse(header).programs !== digest(programs)) {
    throw new Error('The programs have changed since Spark answered them. Run: npm run test:spark -- --record');
  }
  return programs.map((program, i) => ({ program, expected: JSON.parse(answers[i]) }));
}

export function record(sparkVersion: string, cases: Case[]): void {
  const header = { spark: sparkVersion, programs: digest(cases.map(({ program }) => program)) };
  const lines = [header, ...cases.map(({ expected }) => expected)];
  writeFileSync(FILE, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
}

function digest(programs: Program[]): string {
  return createHash('sha256').update(JSON.stringify(programs)).digest('hex');
}
