import * as rt from '../bytes.js';
import type { Shared } from '../trace/trace.js';
import { indented } from './tree.js';

/** A module's namespace has getters, which V8 does not see through as it does a plain object. */
const RUNTIME = { ...rt };

const MOST_KEPT = 32;
/** Each task generates its code anew. When it is the same code, V8's optimised version of it is used again. */
const compiled = new Map<string, unknown>();

export function compile<F>(source: string): F {
  if (!compiled.has(source)) {
    if (compiled.size === MOST_KEPT) compiled.clear();
    compiled.set(source, new Function('rt', `'use strict';\nreturn ${source}`)(RUNTIME));
  }
  return compiled.get(source) as F;
}

function declareConstants({ constants }: Shared, body: string[]): string[] {
  const used = new Set(body.join('\n').match(/\bk\d+\b/g));
  return constants.flatMap((_, i) => (used.has(`k${i}`) ? [`const k${i} = constants[${i}];`] : []));
}

/**
 * Finds the end of the line, and the separators on the way, four bytes at a time. The test for a zero byte may also
 * flag bytes after a true one, so each is looked at.
 */
function scan(separator: number | undefined): string[] {
  const zeroIn = (name: string): string => `((${name} - 0x01010101) & ~${name})`;
  const fields = separator !== undefined;
  return [
    ...(fields ? ['let fieldCount = 1;', 'cuts[0] = start - 1;'] : []),
    'scan: for (let at = start; ; at += 4) {',
    '  const word = view.getInt32(at, true);',
    `  const ends = word ^ 0x0a0a0a0a${fields ? `, separators = word ^ ${Math.imul(separator, 0x01010101)}` : ''};`,
    `  for (let hits = (${zeroIn('ends')}${fields ? ` | ${zeroIn('separators')}` : ''}) & 0x80808080; hits !== 0; hits &= hits - 1) {`,
    '    const shift = 24 - Math.clz32(hits & (~hits + 1));',
    '    const byte = (word >> shift) & 255;',
    '    if (byte === 10) { next = at + (shift >> 3) + 1; break scan; }',
    ...(fields
      ? [`    if (byte === ${separator}) cuts[fieldCount++ & ${rt.MOST_FIELDS - 1}] = at + (shift >> 3);`]
      : []),
    '  }',
    '}',
    'const end = next - 1 > start && bytes[next - 2] === 13 ? next - 2 : next - 1;',
    ...(fields ? [`cuts[fieldCount & ${rt.MOST_FIELDS - 1}] = end;`] : []),
  ];
}

export const GIVE_UP = 'return state.misfit(item, done);';

/**
 * The loop over the lines of a chunk. It returns where the next line starts, at the chunk's end or when it has records
 * to hand over, and -1 at a line that fits no path. Nothing follows the loop: V8 optimises it while it first runs, and
 * would fall back at the end of every chunk on meeting code that had not run by then.
 */
export function lineLoop(shared: Shared, paths: string[], writes: boolean): string {
  const body = [
    'const { reader, bytes, view, ascii, cuts, edges, out, spareStart } = state;',
    ...(writes ? ['const { builder, combiner } = state.writer, table = combiner?.table;'] : []),
    ...shared.rareBytes.map((_, i) => `const lacks${i} = state.lacks[${i}] === 1;`),
    ...declareConstants(shared, paths),
    'const chunkEnd = reader.end;',
    'let next = state.next, item = 0, done = 0;',
    'for (; next < chunkEnd && out.length === 0; state.fitted++) {',
    '  const start = reader.lineStart = next;',
    '  let spare = spareStart;',
    '  item = done = 0;',
    ...indented(scan(shared.separator)),
    ...indented(paths),
    '}',
    'return next;',
  ];
  return ['function lines(state, constants) {', ...indented(body), '}'].join('\n');
}

/** The loop over the rows of a shuffle's frame that start before `end`. It returns at the first that it cannot merge. */
export function rowLoop(shared: Shared, merge: string[], form: number): string {
  const body = [
    'const { table } = combiner, { view } = input;',
    ...declareConstants(shared, merge),
    'let row = first;',
    'for (let next; row < end; row = next) {',
    '  const info = view.getInt32(row + 8, true);',
    `  if ((info & 3) !== ${form}) return row;`,
    '  const valueAt = 12 + view.getInt32(row + 4, true);',
    '  next = row + valueAt + (info & ~3);',
    '  const found = table.find(input, row);',
    ...indented(merge),
    '  return row;',
    '}',
    'return row;',
  ];
  return ['function rows(combiner, input, first, end, constants) {', ...indented(body), '}'].join('\n');
}
