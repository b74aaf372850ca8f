import { asPair } from '../../../values/pair.js';
import { iterableFrom, settled } from '../../../values/returned.js';

const MOST_KEPT = 256;
const kept = new Map<string, unknown>();
let made = 0;

/**
 * The function that `source` spells. V8 inlines a call only while it has seen it go to one function, and tasks get
 * their functions anew from the same text. So code is kept under `key` for as long as the same texts meet in it.
 */
export function keptCode<F>(key: string, source: () => string): F {
  let code = kept.get(key);
  if (code === undefined) {
    if (kept.size === MOST_KEPT) kept.delete(kept.keys().next().value as string);
    // V8 would share one compilation, with all that it has learnt, between equal sources.
    const text = `'use strict';\nreturn ${source()}\n//# sourceURL=kindling-loop-${made++}`;
    code = new Function('settled', 'iterableFrom', 'asPair', text)(settled, iterableFrom, asPair);
  }
  kept.delete(key);
  kept.set(key, code);
  return code as F;
}

export function textOf(fn: unknown): string {
  return Function.prototype.toString.call(fn);
}
