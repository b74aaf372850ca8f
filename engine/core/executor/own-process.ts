/**
 * Gives each task a `process` of its own, on a thread or on the driver alike: the arguments and the environment that
 * the driver had when the action started, and the errors that the task's own promises and callbacks leave uncaught.
 */

import { AsyncLocalStorage } from 'node:async_hooks';
import type { ProcessState } from './work.js';

/** Few tasks look at their environment, so it is made only when one does. */
class Own {
  private made: NodeJS.ProcessEnv | undefined;

  constructor(
    readonly argv: string[],
    private readonly makeEnv: () => NodeJS.ProcessEnv,
    readonly onUncaught: (error: unknown) => void,
  ) {}

  get env(): NodeJS.ProcessEnv {
    this.made ??= this.makeEnv();
    return this.made;
  }

  set env(env: NodeJS.ProcessEnv) {
    this.made = env;
  }
}

const owners = new AsyncLocalStorage<Own>();
/** The thread's environment, which is the driver's under `inline`. */
let realEnv: NodeJS.ProcessEnv | undefined;
/** The variables that it was last given, unless a task has written to it since. */
let adopted: string | undefined;

interface Reactions extends Pick<Own, 'onUncaught'> {
  onZoneSet(): void;
}

export function withOwnProcess<T>(
  { argv, env }: ProcessState,
  { onUncaught, onZoneSet }: Reactions,
  work: () => Promise<T>,
): Promise<T> {
  realEnv ??= install();
  const real = realEnv;
  const replaced = new Map<string, string | undefined>();
  // From Node 24 on, a child process inherits the real environment, so what a task writes is put there for a while.
  const onWrite = (name: string, value: string | undefined): void => {
    if (name === 'TZ') {
      if (value !== real.TZ) onZoneSet();
      return;
    }
    if (!replaced.has(name)) replaced.set(name, real[name]);
    setVariable(real, name, value);
    adopted = undefined;
  };
  const makeEnv = (): NodeJS.ProcessEnv => asEnv(env ? JSON.parse(env.variables) : { ...real }, onWrite);
  return owners.run(new Own([...argv], makeEnv, onUncaught), work).finally(() => {
    for (const [name, value] of replaced) setVariable(real, name, value);
    if (replaced.size > 0) adopted = undefined;
  });
}

/** For a thread whose environment is a copy that only tasks use. */
export function adoptEnvironment({ env }: ProcessState): void {
  if (!env || env.variables === adopted) return;
  const real = realEnv ?? process.env;
  const wanted: NodeJS.ProcessEnv = JSON.parse(env.variables);
  for (const name of Object.keys({ ...real, ...wanted }))
    if (real[name] !== wanted[name]) setVariable(real, name, wanted[name]);
  adopted = env.variables;
}

function setVariable(env: NodeJS.ProcessEnv, name: string, value: string | undefined): void {
  if (value === undefined) delete env[name];
  else env[name] = value;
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

/** Like the real one, it holds only strings, and ignores case on Windows. */
function asEnv(
  variables: NodeJS.ProcessEnv,
  onWrite: (name: string, value: string | undefined) => void,
): NodeJS.ProcessEnv {
  const spelled = (name: string | symbol): string | symbol =>
    process.platform === 'win32' && typeof name === 'string'
      ? (Object.keys(variables).find((known) => known.toUpperCase() === name.toUpperCase()) ?? name)
      : name;
  return new Proxy(variables, {
    get: (_, name) => Reflect.get(variables, spelled(name)),
    set(_, name, value) {
      onWrite(String(name), String(value));
      return Reflect.set(variables, spelled(name), String(value));
    },
    deleteProperty(_, name) {
      onWrite(String(name), undefined);
      return Reflect.deleteProperty(variables, spelled(name));
    },
  });
}
