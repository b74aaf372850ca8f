// SQL for a chain of any length. DuckDB's time grows with the cube of an expression's depth, and with the square of
// the terms of one AND or OR, so a long chain is given to it in another shape.
import { bound, fieldOf, OURS, type Sql, structFrom, typed, when } from '../duckdb/text.js';
import { type DataType, sameType } from '../types/data-type.js';
import { Value } from './value.js';

/** A chain of up to so many is written as it is. */
const SHORT = 32;
/** Stands for the name of all that is on the left. */
const SO_FAR = '…';

/** DuckDB computes both sides, but in Spark the left one may be there to keep the right one from failing. */
const needsGuard = (sql: string): boolean => sql.includes(OURS) && !sql.includes('(SELECT ');

/** The casts keep DuckDB from making one list of the groups again. */
function grouped(operator: string, terms: string[]): string {
  if (terms.length <= SHORT) return `(${terms.join(` ${operator} `)})`;
  const groups = Array.from({ length: Math.ceil(terms.length / SHORT) }, (_, i) =>
    grouped(operator, terms.slice(i * SHORT, (i + 1) * SHORT)),
  );
  return grouped(
    operator,
    groups.map((group) => `CAST(CAST(${group} AS TINYINT) AS BOOLEAN)`),
  );
}

/** Conditions joined by AND, or by OR. */
export function connected(operator: string, terms: string[]): string {
  const decisive = String(operator === 'OR');
  if (!terms.slice(1).some(needsGuard)) return grouped(operator, terms);
  if (terms.length > SHORT) {
    const tests = terms.map((term) => `WHEN (${term}) = ${decisive} THEN ${decisive}`);
    return `(CASE ${tests.join(' ')} ELSE ${grouped(operator, terms)} END)`;
  }
  return terms.reduce((left, right) =>
    needsGuard(right)
      ? bound(left, (first) => when(`${first} = ${decisive}`, decisive, `${first} ${operator} ${right}`))
      : grouped(operator, [left, right]),
  );
}

export interface Step {
  /** Steps with the same operator do the same to operands of the same types. */
  operator: string;
  operand: Value;
  apply(left: Value, right: Value): Value;
}

const standIn = (type: DataType, sql: Sql = 'NULL'): Value => new Value(String(sql), type, SO_FAR);
const sortOf = ({ operator, operand }: Step): string => `${operator} ${operand.type}`;

/**
 * Steps that keep the type, as a loop over a list of their operands. They stay in order, since order decides rounding
 * and overflow. DuckDB wants one type for the result and the items, so each has the fields of all: which sort of step
 * it is, the result so far, and an operand for each sort.
 */
function looped(first: Value, steps: Step[]): Value {
  const { type } = first;
  if (steps.length <= SHORT) return steps.reduce((left, step) => step.apply(left, step.operand), first);
  const examples = [...new Map(steps.map((step) => [sortOf(step), step])).values()];
  const sorts = examples.map(sortOf);
  const blanks = examples.map(({ operand }) => typed('NULL', operand.type));
  const result = (sql: Sql) => structFrom(['-1', typed(sql, type), ...blanks]);
  const items = steps.map((step) => {
    const sort = sorts.indexOf(sortOf(step));
    return structFrom([String(sort), typed('NULL', type), ...blanks.with(sort, step.operand.sql)]);
  });
  const cases = examples.flatMap(({ apply, operand }, sort) => [
    `${fieldOf('step', 0)} = ${sort}`,
    apply(standIn(type, fieldOf('total', 1)), standIn(operand.type, fieldOf('step', sort + 2))),
  ]);
  const loop = `list_reduce([${result(first)}, ${items.join(', ')}], lambda total, step: ${result(when(...cases))})`;
  return standIn(type, fieldOf(loop, 1));
}

/** `first`, with each step applied to what the steps before it gave. */
export function chained(first: Value, steps: Step[]): Value {
  if (steps.length <= SHORT) return looped(first, steps);
  let [value, run, name] = [first, [] as Step[], first.name];
  for (const step of steps) {
    const { type } = value;
    const alone = step.apply(standIn(type), step.operand);
    const at = alone.name.indexOf(SO_FAR);
    name = alone.name.slice(0, at) + name + alone.name.slice(at + SO_FAR.length);
    // A literal may have a narrower type than its stand-in.
    if (sameType(alone.type, type) && sameType(step.apply(standIn(type), standIn(step.operand.type)).type, type)) {
      run.push(step);
    } else {
      value = step.apply(looped(value, run), step.operand).named(SO_FAR);
      run = [];
    }
  }
  return looped(value, run).named(name);
}
