import { readFileSync } from 'node:fs';
import type { Debugger, InspectorNotification, Profiler } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { RecentMap } from '../caches.js';
import { connection, post, startDebugger, stopDebugger } from './session.js';

const urls = new RecentMap<string, string>(20_000);

function remember(scriptId: string, name: string): string {
  return urls.set(scriptId, isAbsolute(name) ? pathToFileURL(name).href : name);
}

/** The URL of a script that has run lately. Coverage lists those in a tenth of the time that the debugger takes. */
export function urlIfActive(scriptId: string): string | undefined {
  if (urls.get(scriptId) === undefined) {
    const { result } = post<Profiler.GetBestEffortCoverageReturnType>('Profiler.getBestEffortCoverage');
    for (const script of result) remember(script.scriptId, script.url);
  }
  return urls.get(scriptId);
}

/** Empty for code that `eval` or `new Function` made. */
export function urlOf(scriptId: string): string {
  const known = urls.get(scriptId) ?? urlIfActive(scriptId);
  return known ?? remember(scriptId, allScripts().find((script) => script.scriptId === scriptId)?.url ?? '');
}

/** Every live script, oldest first. Slow. */
export function allScripts(): Debugger.ScriptParsedEventDataType[] {
  const scripts: Debugger.ScriptParsedEventDataType[] = [];
  const collect = ({ params }: InspectorNotification<Debugger.ScriptParsedEventDataType>): void => {
    scripts.push({ ...params, url: remember(params.scriptId, params.url) });
  };
  // The debugger lists the scripts only as it starts.
  stopDebugger();
  connection().on('Debugger.scriptParsed', collect);
  startDebugger();
  connection().off('Debugger.scriptParsed', collect);
  return scripts.sort((a, b) => Number(a.scriptId) - Number(b.scriptId));
}

/** The text that V8 compiled. Slow. */
export function compiledTextOf(scriptId: string): string {
  startDebugger();
  return post<Debugger.GetScriptSourceReturnType>('Debugger.getScriptSource', { scriptId }).scriptSource;
}

export function pathOf(url: string): string {
  return url.startsWith('file:') ? fileURLToPath(url) : url;
}

export function textOnDisk(url: string): string | undefined {
  try {
    return readFileSync(new URL(url), 'utf8');
  } catch {
    return undefined;
  }
}
