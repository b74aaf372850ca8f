// What a query may not exceed. docs/sql.md states each of these.
import { SqlError } from './errors.js';

/** Our parser and translator recurse on what is nested, and this much takes under half of Node's stack. */
export const DEEPEST = 256;
/** DuckDB's time grows with the cube of the depth of a struct. */
export const DEEPEST_TYPE = 128;
/** DuckDB takes twice as long for each lambda that is inside another. */
export const DEEPEST_LAMBDA = 20;
/** And so it does for each subquery inside another, other than those after FROM and IN. */
export const DEEPEST_SUBQUERY = 16;
/** Of parentheses in a translation. DuckDB's time grows faster than the square of this, and it recurses too. */
export const DEEPEST_TRANSLATION = 1500;
/** What is used twice is translated twice, so thirty short steps can come to a billion parts. */
export const MOST_REPEATED = 1_000_000;
const LONGEST_TRANSLATION = 2 ** 25;

export function tooDeep(what: string, limit = DEEPEST, wayOut = 'Make it flatter.'): SqlError {
  return new SqlError(`${what} is nested more than ${limit} levels deep, which is the limit. ${wayOut}`);
}

export const IN_STAGES = 'Write a part of it to a file, and go on from there.';

export function checkLength(text: string): void {
  if (text.length <= LONGEST_TRANSLATION) return;
  throw new SqlError(
    `The query comes to more than ${LONGEST_TRANSLATION} characters once all that it uses is written out, which is the limit. ${IN_STAGES}`,
  );
}

export function checkPatternLength(what: string, pattern: string, limit: number): void {
  if (pattern.length > limit) throw new SqlError(`${what} has more than ${limit} characters, which is the limit.`);
}

/** Refuses SQL of ours on which DuckDB would run out of stack, or out of time before it can be interrupted. */
export function checkTranslation(sql: string): void {
  // For each open parenthesis, how many lambdas are around this place.
  const lambdas = [0];
  const marks = /['()]|lambda /g;
  for (let mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    const last = lambdas.length - 1;
    if (mark[0] === "'") marks.lastIndex = sql.indexOf("'", marks.lastIndex) + 1 || sql.length;
    else if (mark[0] === ')') lambdas.pop();
    else if (mark[0] === '(') lambdas.push(lambdas[last]);
    else if (++lambdas[last] > DEEPEST_LAMBDA)
      throw tooDeep('A lambda, or work on each part of an array, map or struct,', DEEPEST_LAMBDA);
    if (last > DEEPEST_TRANSLATION) throw tooDeep('The query, with all its steps,', DEEPEST_TRANSLATION, IN_STAGES);
  }
}
