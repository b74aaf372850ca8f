import type { Layout } from '../format.js';

/**
 * The words without which code cannot get hold of a symbol, a proxy or a property that is not enumerable. A match in
 * a comment or a string costs only speed.
 */
const REFLECTIVE =
  /\b(Symbol|Reflect|Proxy|Function|eval|arguments|globalThis|getBuiltinModule|define(Property|Properties))\b|\bglobal[.[]|\bObject\b(?!\.(keys|values|entries|assign|fromEntries|groupBy|freeze|hasOwn|is|create\(null\)))|\.constructor\b(?!\.name)/;
const PLAIN_GLOBALS = new Set(['Math', 'JSON', 'Number', 'String', 'Boolean', 'parseInt', 'parseFloat', 'console']);

/** Whether this part of a package is, or could make, an object with properties that `Object.keys` does not list. */
export function mayHideFields({ shell, properties }: Layout): boolean {
  switch (shell.kind) {
    case 'symbol':
      return true;
    case 'code':
      return REFLECTIVE.test(shell.code.text);
    case 'reference': {
      const { reference } = shell;
      if (reference.from === 'global') return !PLAIN_GLOBALS.has(reference.path[0]);
      if (reference.from === 'module scope') return reference.what !== 'require';
      return reference.from !== 'provided' && reference.from !== 'name helper';
    }
    case 'class prototype':
    case 'prototype':
      return false;
    default:
      return properties.some(({ key, enumerable }) => !enumerable && key !== 'lastIndex');
  }
}
