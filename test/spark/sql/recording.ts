import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { Answer, Question } from './questions.js';

const FILE = new URL('answers.jsonl', import.meta.url);

export const keyOf = (question: Question): string => JSON.stringify(question);

/** Spark's answers, by the key of their question. */
export function recorded(): Map<string, Answer> {
  const lines = existsSync(FILE) ? readFileSync(FILE, 'utf8').trimEnd().split('\n') : [];
  return new Map(
    lines.map((line): [Question, Answer] => JSON.parse(line)).map(([question, answer]) => [keyOf(question), answer]),
  );
}

export function record(questions: Question[], answers: Answer[]): void {
  writeFileSync(FILE, questions.map((question, i) => `${JSON.stringify([question, answers[i]])}\n`).join(''));
}
