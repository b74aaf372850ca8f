import type { Runtime, Session } from 'node:inspector';
import { createRequire } from 'node:module';

/** Values cross between this program and the inspector, which knows them only by id, through this object. */
const hatch: { held: unknown } = { held: undefined };
const GROUP = 'kindling';

let session: Session | undefined;
let hatchId: string | undefined;
let holdsObjects = false;
let debugging = false;
let depth = 0;

/** An in-process session. It opens no port, and answers before `post` returns. */
export function connection(): Session {
  if (session) return session;
  const inspector = createRequire(import.meta.url)('node:inspector') as typeof import('node:inspector');
  session = new inspector.Session();
  session.connect();
  hatchId = evaluateOnHatch('').objectId;
  return session;
}

/** An expression can reach only globals, so the hatch is one for as long as this takes. */
function evaluateOnHatch(suffix: string): Runtime.RemoteObject {
  const key = 'kindling inspector hatch';
  Reflect.set(globalThis, key, hatch);
  try {
    return post<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: `this['${key}']${suffix}` }).result;
  } finally {
    Reflect.deleteProperty(globalThis, key);
  }
}

export function post<Result>(method: string, parameters?: object): Result {
  let outcome: { error: Error | null; result: unknown } | undefined;
  connection().post(method, parameters, (error, result) => {
    outcome = { error, result };
  });
  if (outcome?.error) throw outcome.error;
  return outcome?.result as Result;
}

/** Runs work that may use the inspector, and then lets go of all that the inspector held for it. */
export function inspecting<Result>(work: () => Result): Result {
  depth++;
  try {
    return work();
  } finally {
    if (--depth === 0) {
      hatch.held = undefined;
      if (holdsObjects) post('Runtime.releaseObjectGroup', { objectGroup: GROUP });
      holdsObjects = false;
      stopDebugger();
    }
  }
}

/** The debugger walks the heap when it starts and slows code while it runs, so it is a last resort. */
export function startDebugger(): void {
  if (!debugging) post('Debugger.enable');
  debugging = true;
}

export function stopDebugger(): void {
  if (debugging) post('Debugger.disable');
  debugging = false;
}

function callOnHatch(functionDeclaration: string, values?: Runtime.CallArgument[]): Runtime.RemoteObject {
  connection();
  holdsObjects = true;
  const call = { objectId: hatchId, objectGroup: GROUP, functionDeclaration, arguments: values, silent: true };
  return post<Runtime.CallFunctionOnReturnType>('Runtime.callFunctionOn', call).result;
}

export function idOf(value: object): string {
  hatch.held = value;
  return callOnHatch('function () { return this.held; }').objectId as string;
}

/** Calls a function so that it can be terminated alone. Under `callFunctionOn`, its callers would be ended too. */
export function callApart(fn: () => void): void {
  hatch.held = fn;
  evaluateOnHatch('.held()');
}

export function asArgument({ objectId, unserializableValue, value }: Runtime.RemoteObject): Runtime.CallArgument {
  return objectId ? { objectId } : unserializableValue ? { unserializableValue } : { value };
}

/** The live values that the inspector's descriptions stand for. */
export function valuesOf(remotes: Runtime.RemoteObject[]): unknown[] {
  callOnHatch('function (...values) { this.held = values; }', remotes.map(asArgument));
  return hatch.held as unknown[];
}

export function evaluateInFrame(callFrameId: string, expression: string): Runtime.RemoteObject {
  const request = { callFrameId, expression, objectGroup: GROUP, silent: true };
  return post<Runtime.EvaluateReturnType>('Debugger.evaluateOnCallFrame', request).result;
}
