import type { Defined, Step } from '../program.js';
import type { Dice } from './dice.js';
import type { Family } from './sources.js';

/** What the generator knows of an RDD without running it. The two counts are upper bounds. */
export interface Shape extends Defined {
  family: Family;
  records: number;
  partitions: number;
  /** Once an RDD is cached, Spark's coalesce groups partitions by where their blocks are. */
  cached: boolean;
}

/** What an operator's answer depends on. It is drawn only where Spark defines that much of its input. */
export type Need = 'sequence' | 'layout' | 'partition count';

export interface Operator {
  needs?: Need[];
  /** The step's arguments and what it changes, or nothing if the operator does not suit this input. */
  draw(dice: Dice, input: Shape): [Omit<Step, 'op'>, Partial<Shape>] | undefined;
}

/** For an operator whose answer depends on each record's place in its partition. */
export const POSITION: Need[] = ['sequence', 'layout'];
