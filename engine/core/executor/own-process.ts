/**
 * Gives each task a `process` of its own, on a thread or on the driver alike: the arguments and the environment that
 * the driver had when the action started, and the errors that the task's own promises and callbacks leave uncaught.
 */

import { AsyncLocalStorage } from 'node:async_hooks';
import { isMainThread } from 'node:worker_threads';
import type { ProcessState } from './work.js';

interface Own extends Required<ProcessState> {
  onUncaught(error: unknown): void;
}

const owners = new AsyncLocalStorage<Own>();
/** The environment that all the threads share. */
let realEnv: NodeJS.ProcessEnv | undefined;
/** The value of TZ by which this thread's dates go. */
let zone: { TZ: string | undefined } | undefined;

export function withOwnProcess<T>({ argv, env }: ProcessState, onUncaught: Own['onUncaught'], work: () => T): T {
  realEnv ??= install();
  if (!isMainThread) followZone(realEnv);
  return owners.run({ argv: [...argv], env: asEnv({ ...(env ?? realEnv) }, realEnv), onUncaught }, work);
}

/** A process has one time zone, so a task cannot be given an earlier one. */
export function zoneHasChanged({ env }: ProcessState): boolean {
  return env !== undefined && env.TZ !== (realEnv ?? process.env).TZ;
}

/** Outside a task, `process` acts as before. A listener would not do that: it would keep the driver's errors quiet. */
function install(): NodeJS.ProcessEnv {
  const real = { argv: process.argv, env: process.env };
  for (const name of ['argv', 'env'] as const) {
    Object.defineProperty(process, name, {
      get: () => (owners.getStore() ?? real)[name],
      set: (value) => Reflect.set(owners.getStore() ?? real, name, value),
    });
  }
  const { emit } = process;
  process.emit = function (this: unknown, event: string, ...args: unknown[]): boolean {
    const own = event === 'unhandledRejection' || event === 'uncaughtException' ? owners.getStore() : undefined;
    if (own) owners.exit(() => own.onUncaught(args[0]));
    return own !== undefined || Reflect.apply(emit, this, [event, ...args]);
  } as typeof emit;
  return real.env;
}

/** V8 keeps the zone for each thread, and looks again only when that thread writes TZ. */
function followZone(env: NodeJS.ProcessEnv): void {
  const { TZ } = env;
  if (zone && zone.TZ === TZ) return;
  if (TZ === undefined) delete env.TZ;
  else env.TZ = TZ;
  zone = { TZ };
}

/** Like the real one, it holds only strings, ignores case on Windows, and sets the time zone. */
function asEnv(variables: NodeJS.ProcessEnv, real: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const spelled = (name: string | symbol): string | symbol =>
    process.platform === 'win32' && typeof name === 'string'
      ? (Object.keys(variables).find((known) => known.toUpperCase() === name.toUpperCase()) ?? name)
      : name;
  return new Proxy(variables, {
    get: (_, name) => Reflect.get(variables, spelled(name)),
    set(_, name, value) {
      if (name === 'TZ') real.TZ = value;
      return Reflect.set(variables, spelled(name), String(value));
    },
  });
}
