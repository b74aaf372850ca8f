import type { Unshippable } from '../../values/errors.js';
import { locationOf } from '../locate.js';
import { type Callable, nameOf } from '../reflect.js';
import type { Usage } from '../source/usage.js';

/** How one value leads to another: as a root, a variable, a property, or one of a collection's contents. */
export type Edge = { root: string } | { variable: string } | PropertyKey | undefined;

/** A value that is needed, how much of it, and the way that it was reached. */
export interface Step {
  value: object | symbol;
  node: number;
  usage: Usage;
  from: Step | undefined;
  edge: Edge;
  /** Set once the value has turned out to be a function of the user's. */
  isUserCode: boolean;
}

const LONGEST_PATH = 24;

export function stepsTo(last: Step): Step[] {
  const steps: Step[] = [];
  for (let step: Step | undefined = last; step; step = step.from) steps.push(step);
  return steps.reverse();
}

function memberText({ edge, from }: Step): string {
  if (typeof edge === 'symbol') return `[${edge.description}]`;
  if (typeof edge === 'string')
    return /^[\p{ID_Start}$_#][\p{ID_Continue}$]*$/u.test(edge) ? `.${edge}` : `['${edge}']`;
  if (typeof edge !== 'number') return '';
  if (!(from?.value instanceof Map)) return `[${edge}]`;
  const key: unknown = [...Map.prototype.keys.call(from.value)][edge >> 1];
  if (edge % 2 === 0) return `.keys()[${edge >> 1}]`;
  return `.get(${typeof key === 'string' ? `'${key}'` : typeof key === 'number' ? key : '...'})`;
}

/** As in `fn -> config -> db.socket`: an arrow leads to each variable, and from it to the members. */
function pathText([first, ...rest]: Step[], start: string): string {
  const hops = [typeof first.value === 'function' ? nameOf(first.value) || 'fn' : start];
  let inMembers = false;
  const half = LONGEST_PATH / 2;
  for (const [i, step] of rest.entries()) {
    if (i >= half && i < rest.length - half) {
      if (i === half) hops.push('...');
      inMembers = false;
    } else if (typeof step.edge === 'object' && 'variable' in step.edge) {
      hops.push(step.edge.variable);
      inMembers = false;
    } else if (step.edge !== undefined) {
      hops.push(inMembers ? hops.pop() + memberText(step) : memberText(step).replace(/^\./, ''));
      inMembers = true;
    }
  }
  return hops.join(' -> ');
}

/** "the function given to map (job.ts:12)", or without a function of the user's, "the value given to fold". */
function subjectOf(steps: Step[], user: Step | undefined, locate: boolean): string {
  const { root } = steps[0].edge as { root: string };
  const location = user && locate ? locationOf(user.value as Callable) : undefined;
  return `the ${user ? 'function' : 'value'} given to ${root}${location ? ` (${location})` : ''}`;
}

/** Finding the location is slow, so it is left out of messages that will probably never be shown. */
export function refusalMessage(last: Step, { what, advice }: Unshippable, locate: boolean): string {
  const steps = stepsTo(last);
  // The engine wraps the user's functions and values in functions of its own, which are no part of the story.
  let start = 0;
  const isWrapper = (step: Step): boolean => typeof step.value === 'function' && !step.isUserCode;
  const firstUser = steps.findIndex((step) => step.isUserCode);
  if (isWrapper(steps[0]) && firstUser >= 0) start = firstUser;
  else while (start < steps.length - 1 && isWrapper(steps[start]) && typeof steps[start + 1].edge === 'object') start++;
  const subject = subjectOf(steps, steps[firstUser], locate);
  const path = pathText(steps.slice(start), 'value');
  return `Task not serializable: ${subject} needs ${what}, which cannot be copied to another thread.\n  Path: ${path}\n  ${advice}`;
}

export function lostUpdateMessage(step: Step, verb: string, name: string): string {
  const steps = stepsTo(step);
  const isDirect = steps.find(({ isUserCode }) => isUserCode) === step;
  const { root } = steps[0].edge as { root: string };
  const location = locationOf(step.value as Callable);
  const subject = isDirect
    ? `The function given to ${root}`
    : `${nameOf(step.value as Callable) || 'A function'}, used by ${root},`;
  return (
    `${subject}${location ? ` (${location})` : ''} ${verb} the captured variable '${name}'. Each task works on its own ` +
    'copy, so the driver will not see the change. Use an accumulator, or return the values and collect or reduce them.'
  );
}
