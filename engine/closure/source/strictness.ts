import type { AnyNode } from 'acorn';
import { RecentMap } from '../caches.js';
import { Tree, tryParse } from './syntax.js';

const STRICT_PROLOGUE = /^(?:\s|#!.*\n|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*['"]use strict['"]/;
const strictRanges = new RecentMap<string, { start: number; end: number }[]>(16);

/** Whether a function is in strict mode, given the text of the script that it comes from. */
export function isStrictWithin(script: string, source: string): boolean {
  const at = script.indexOf(source);
  // If the text differs, a compiler stands between the file and the function, and compilers emit strict code.
  if (at < 0 || STRICT_PROLOGUE.test(script)) return true;
  const ranges = strictRanges.get(script) ?? strictRanges.set(script, strictRangesOf(script));
  return ranges.some(({ start, end }) => start <= at && at < end);
}

function strictRangesOf(script: string): { start: number; end: number }[] {
  const program = tryParse(script, 'script');
  if (!program || program.body.some(({ type }) => /^(Import|Export)/.test(type))) {
    return [{ start: 0, end: script.length }];
  }
  return new Tree(program).nodes.filter(startsStrictMode).map(({ start, end }) => ({ start, end }));
}

function startsStrictMode(node: AnyNode): boolean {
  if (node.type === 'ClassBody') return true;
  if (node.type !== 'BlockStatement') return false;
  return node.body.some(
    (statement) => statement.type === 'ExpressionStatement' && statement.directive === 'use strict',
  );
}
