import { Unshippable } from '../../values/errors.js';
import { RecentMap } from '../caches.js';
import type { Code } from '../format.js';
import type { Internals } from '../inspect/internals.js';
import { compiledTextOf, textOnDisk } from '../inspect/scripts.js';
import { type Callable, sourceOf } from '../reflect.js';
import type { Analysis } from '../source/analyse.js';
import { isStrictWithin } from '../source/strictness.js';
import { scopeOf } from './captures.js';

export type Placement = Pick<Code, 'url' | 'line' | 'column' | 'strict'>;

const modes = new RecentMap<string, boolean>(2000);

/** Where a function's text starts, and in which mode it was compiled. */
export function placementOf(internals: Internals, analysis: Analysis, url: string): Placement {
  const location = internals.location();
  if (!location) throw new Unshippable('a function without source', 'Call it from an arrow function.');
  const { scriptId, lineNumber, columnNumber = 0 } = location;
  const linesBefore = analysis.text.slice(0, analysis.anchor).split('\n').length - 1;
  const key = `${scriptId}:${lineNumber}:${columnNumber}`;
  return {
    url,
    line: lineNumber - linesBefore,
    column: linesBefore === 0 ? columnNumber - analysis.anchor : 0,
    strict: modes.get(key) ?? modes.set(key, isStrict(internals, analysis, url, scriptId)),
  };
}

function isStrict(internals: Internals, { form, mode }: Analysis, url: string, scriptId: string): boolean {
  const source = sourceOf(internals.fn);
  // Only a sloppy function has a `caller`, but no arrow, method, generator or async function has one at all.
  if (Object.hasOwn(internals.fn, 'caller')) return false;
  if (mode !== 'as its script') return mode !== 'sloppy';
  if (form === 'function' && /^function\b\s*[^\s*]/.test(source)) return true;
  if (/^node:|\.(mjs|[cm]?tsx?)(\?|$)/.test(url)) return true;
  if (internals.scopes().some(({ description }) => description === 'Module')) return true;
  return isStrictWithin(textOnDisk(url) ?? compiledTextOf(scriptId), source);
}

/**
 * After `fib = memoize(fib)`, a declaration's own name means the wrapper, while in a named function expression it
 * still means the function. The two show the same source, so the text before the function decides.
 */
export function isOwnNameRebound(internals: Internals, name: string): boolean {
  const scope = scopeOf(internals, name);
  const location = internals.location();
  if (!scope || !location || scope.object[name] === internals.fn) return false;
  const script = compiledTextOf(location.scriptId);
  const before = script.slice(0, script.indexOf(sourceOf(internals.fn as Callable))).trimEnd();
  return !/([(=,:?[&|>]|\breturn)$/.test(before.slice(-8));
}
