/** Proves that a comparator goes through some terms in turn, and lets the first that differs decide. */

import { compare } from '../../../values/order.js';
import type { Trace } from '../trace/trace.js';
import { constant, Unsupported, type Value } from '../trace/values.js';
import { Comparison, type Relation } from './comparison.js';
import { OrderInterpreter } from './interpreter.js';

const MOST_PATHS = 256;

export interface Criterion {
  /** A variable of the key's trace. */
  term: string;
  isString: boolean;
  /** 1 if the lesser comes first, or else -1. */
  direction: number;
}

interface Outcome {
  relations: Map<string, Relation>;
  sign: number;
}

/**
 * The criteria hold for any two keys that meet the assumptions of `trace`, since those take one of the paths that were
 * followed. Terms are taken to vary freely, which only adds paths that no keys take.
 */
export function criteriaOf(comparator: unknown, key: Value, trace: Trace): Criterion[] {
  const samples = new Map<string, unknown>();
  const criteria: Criterion[] = [];
  // The paths on which all the criteria so far are equal.
  let tied = outcomesOf(comparator ?? compare, key, trace, samples);
  while (tied.some(({ sign }) => sign !== 0)) {
    const next = [...tied[0].relations.keys()]
      .filter((term) => !criteria.some((earlier) => earlier.term === term))
      .flatMap((term) => [1, -1].map((direction) => ({ term, direction })))
      .find((candidate) => tied.every((outcome) => decides(candidate, outcome)));
    if (!next) throw new Unsupported('a rule other than that the first difference decides, and that none is a tie');
    criteria.push({ ...next, isString: typeof samples.get(next.term) === 'string' });
    tied = tied.filter(({ relations }) => relations.get(next.term) === 0);
  }
  return criteria;
}

function decides({ term, direction }: Omit<Criterion, 'isString'>, { relations, sign }: Outcome): boolean {
  const relation = relations.get(term);
  return relation !== undefined && (relation === 0 || sign === relation * direction);
}

/** Every path through the comparator. */
function outcomesOf(comparator: unknown, key: Value, trace: Trace, samples: Map<string, unknown>): Outcome[] {
  const scripts: number[][] = [[]];
  const outcomes: Outcome[] = [];
  for (const script of scripts) {
    if (scripts.length > MOST_PATHS) throw new Unsupported('too many branches');
    const comparison = new Comparison(trace, samples, script);
    const interpreter = new OrderInterpreter(comparison);
    const sign = comparison.run(key, (keys) => interpreter.call(constant(comparator), undefined, keys));
    outcomes.push({ relations: comparison.relations, sign });
    const taken = comparison.choices.map((choice) => choice.taken);
    for (let i = script.length; i < taken.length; i++)
      for (let other = 1; other < comparison.choices[i].of; other++) scripts.push([...taken.slice(0, i), other]);
  }
  return outcomes;
}
