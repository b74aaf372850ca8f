import type { Program, Step } from '../program.js';
import { ACTIONS } from './actions.js';
import { Dice } from './dice.js';
import { OPERATORS } from './operators.js';
import type { Operator, Shape } from './shape.js';
import { drawSource, FAMILIES } from './sources.js';

const MOST_STEPS = 8;
const MOST_RECORDS = 5000;
const MOST_PARTITIONS = 28;
const LENGTHS = [0, 1, 2, 6, 12, 12, 20, 20, 20, 30, 30, 30, 45, 45, 60, 60, 250];

/** Sorts meet most other operators in ways of their own, so they are drawn more often. */
const STEP_NAMES = [...Object.keys(OPERATORS), 'sortByKey', 'sortByKey', 'sortByKey', 'reduceByKey', 'join', 'union'];
/** These can skip their shuffle, or borrow a partitioner, so a partitioned source often meets one of them first. */
const KEYED_NAMES = Object.keys(OPERATORS).filter((name) => /ByKey$|[jJ]oin|group|distinct|subtract/.test(name));
const ACTION_NAMES = [...Object.keys(ACTIONS), 'take', 'take', 'takeSample', 'takeSample', 'lookup'];

/** With no arguments, the programs whose answers are in recorded/. */
export function generatePrograms(count = 320, seed = 20261221): Program[] {
  const dice = new Dice(seed);
  return Array.from({ length: count }, () => generateProgram(dice));
}

/** The steps so far, and the RDD they make. */
interface Draft {
  steps: Step[];
  shape: Shape;
}

function generateProgram(dice: Dice): Program {
  const family = dice.pick(FAMILIES);
  const source = drawSource(dice, family, dice.pick(LENGTHS));
  const shape: Shape = {
    family,
    layout: 'exact',
    order: source.partitionBy ? 'none' : 'total',
    records: source.records.length,
    partitions: source.partitionBy?.partitions ?? source.partitions,
    cached: false,
  };
  let draft: Draft = { steps: [], shape };
  if (source.partitionBy && dice.chance(0.75)) draft = extend(dice, draft, OPERATORS, KEYED_NAMES, MOST_STEPS);
  const length = dice.between(1, MOST_STEPS);
  while (draft.steps.length < length) draft = extend(dice, draft, OPERATORS, STEP_NAMES, MOST_STEPS);
  const { steps, shape: last } = extend(dice, draft, ACTIONS, ACTION_NAMES, MOST_STEPS + 1);
  const action = steps[steps.length - 1];
  return { source, steps: steps.slice(0, -1), action, defined: { layout: last.layout, order: last.order } };
}

/** Draws operators until one suits the draft and keeps it within the limits. */
function extend(dice: Dice, draft: Draft, table: Record<string, Operator>, names: string[], mostSteps: number): Draft {
  for (;;) {
    const name = dice.pick(names);
    const next = append(dice, draft, name, table[name]);
    if (!next || next.steps.length > mostSteps) continue;
    if (next.shape.records <= MOST_RECORDS && next.shape.partitions <= MOST_PARTITIONS) return next;
  }
}

function append(dice: Dice, draft: Draft, op: string, operator: Operator): Draft | undefined {
  const { steps, shape } = draft;
  const { needs = [] } = operator;
  if (needs.includes('partition count') && shape.layout !== 'exact') return undefined;
  if (needs.includes('layout') && shape.layout === 'loose') return undefined;
  if (needs.includes('sequence') && shape.order !== 'total') {
    const ordered = append(dice, draft, 'mapPartitions', OPERATORS.mapPartitions);
    return ordered && append(dice, ordered, op, operator);
  }
  const drawn = operator.draw(dice, shape);
  return drawn && { steps: [...steps, { op, ...drawn[0] }], shape: { ...shape, ...drawn[1] } };
}
