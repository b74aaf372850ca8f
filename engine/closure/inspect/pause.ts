import type { Debugger, InspectorNotification } from 'node:inspector';
import { Unshippable } from '../../values/errors.js';
import type { Callable } from '../reflect.js';
import { callApart, connection, evaluateInFrame, idOf, post, startDebugger, valuesOf } from './session.js';

const ARGUMENT_COUNT = 16;

/** Satisfies any destructuring pattern, and keeps default values from being computed. */
const anything: unknown = new Proxy(
  {},
  { get: (_, key) => (key === Symbol.iterator ? () => Array(ARGUMENT_COUNT).fill(anything).values() : anything) },
);

/** Calls a function, stops it before its first statement, looks at its frame, and abandons the call. */
function atEntry<Result>(fn: Callable, look: (frame: Debugger.CallFrame) => Result): Result | undefined {
  let result: Result | undefined;
  const onPause = ({ params }: InspectorNotification<Debugger.PausedEventDataType>): void => {
    try {
      result = look(params.callFrames[0]);
    } finally {
      post('Debugger.resume', { terminateOnResume: true });
    }
  };
  startDebugger();
  const breakpoint = post<object>('Debugger.setBreakpointOnFunctionCall', { objectId: idOf(fn) });
  connection().once('Debugger.paused', onPause);
  try {
    callApart(() => Reflect.apply(fn, anything, Array(ARGUMENT_COUNT).fill(anything)));
  } catch {
    // The inspector reports the abandoned call as an error.
  } finally {
    connection().off('Debugger.paused', onPause);
    post('Debugger.removeBreakpoint', breakpoint);
  }
  return result;
}

const receivers = new WeakMap<Callable, unknown[]>();

/** An arrow's `this` is not among its scopes. Only a frame of the arrow shows it. */
export function thisOf(arrow: Callable): unknown {
  const found =
    receivers.get(arrow) ?? atEntry(arrow, ({ callFrameId }) => valuesOf([evaluateInFrame(callFrameId, 'this')]));
  if (!found) {
    throw new Unshippable('a `this` that cannot be read', 'Copy the fields you need to locals, and use those.');
  }
  receivers.set(arrow, found);
  return found[0];
}

/** Runs `look` while a variable that `fn` captured holds `marker`, which shows who else has that very variable. */
export function whileMarked<Result>(
  fn: Callable,
  name: string,
  marker: string,
  look: () => Result,
): Result | undefined {
  return atEntry(fn, ({ callFrameId }) => {
    const swap = evaluateInFrame(callFrameId, `(value) => [${name}, ${name} = value][0]`);
    const exchange = valuesOf([swap])[0] as (value: unknown) => unknown;
    const value = exchange(marker);
    try {
      return look();
    } finally {
      exchange(value);
    }
  });
}
