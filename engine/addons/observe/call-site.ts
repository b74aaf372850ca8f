import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { RecentMap } from '../../closure/caches.js';
import { type Owner, ownerOf } from '../../closure/inspect/ownership.js';
import { pathOf, textOnDisk } from '../../closure/inspect/scripts.js';
import { mapStack } from '../../closure/locate.js';
import type { Call } from './call.js';
import type { CallSite } from './job-plan.js';

/** More than the engine's own frames between a public method and here. */
const DEPTH = 16;

type Frame = NonNullable<Call['frame']>;

const owners = new RecentMap<string, Owner>(256);
const sites = new RecentMap<string, CallSite>(4096);

/** The call that is under way. It keeps no frames, since those would keep their receivers, and so old RDDs, alive. */
export function currentCall(): Call {
  let call: Call = {};
  for (const frame of currentFrames()) {
    const script = frame.getScriptNameOrSourceURL();
    if (!script) continue;
    const owner = owners.get(script) ?? owners.set(script, ownerOf(urlOf(script)));
    // A library's line will do if none of the user's is near.
    if (owner === 'engine' || owner === 'node' || (owner === 'package' && call.frame)) continue;
    call = { frame: { script, line: frame.getLineNumber() ?? 1, column: frame.getColumnNumber() ?? 1 } };
    if (owner === 'user') break;
  }
  return call;
}

/** Where a call stands in the user's source. The first time for each script, this may be slow. */
export function siteOf(call: Call | undefined): CallSite | undefined {
  if (!call?.frame) return undefined;
  const { script, line, column } = call.frame;
  const place = `${script}:${line}:${column}`;
  return { ...(sites.get(place) ?? sites.set(place, original(call.frame))) };
}

function original({ script, line, column }: Frame): CallSite {
  const url = urlOf(script);
  const mapped = runsAsWritten(script) ? undefined : mapStack(`    at ${url}:${line}:${column}`).userFrame;
  const [, file, row, offset] = /^(.*):(\d+):(\d+)$/.exec(mapped ?? '') ?? [];
  return file ? { file, line: Number(row), column: Number(offset) } : { file: pathOf(url), line, column };
}

/** Looking for a source map starts the debugger, which a plain JavaScript module under plain Node can be spared. */
function runsAsWritten(script: string): boolean {
  if (process.sourceMapsEnabled || !/^file:.*\.m?js$/.test(script)) return false;
  return textOnDisk(script)?.includes('sourceMappingURL=') === false;
}

function urlOf(script: string): string {
  return isAbsolute(script) ? pathToFileURL(script).href : script;
}

const asFrames = (_: Error, frames: NodeJS.CallSite[]): NodeJS.CallSite[] => frames;

function currentFrames(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: unknown } = {};
  // Unlike an assignment, this does not throw where the built-ins are frozen.
  Reflect.set(Error, 'prepareStackTrace', asFrames);
  Reflect.set(Error, 'stackTraceLimit', DEPTH);
  try {
    Error.captureStackTrace(holder, currentCall);
    return Array.isArray(holder.stack) ? holder.stack : [];
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}
