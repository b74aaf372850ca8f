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

export function declareConstants({ constants }: Shared, body: string[]): string[] {
  const used = new Set(body.join('\n').match(/\bk\d+\b/g));
  return constants.flatMap((_, i) => (used.has(`k${i}`) ? [`const k${i} = constants[${i}];`] : []));
}

/** The line's marks are made to run from just before its start to its end, so that each field lies between two. */
const NEXT_LINE = [
  'const first = lineEnds[state.line], last = lineEnds[++state.line], fieldCount = last - first;',
  'const start = reader.lineStart = next;',
  'next = marks[last] + 1;',
  'const end = marks[last] = next - 1 > start && bytes[next - 2] === 13 ? next - 2 : next - 1;',
  'marks[first] = start - 1;',
];

export const GIVE_UP = 'return state.misfit(item, done);';

/**
 * The loop over the lines of a chunk. It returns where the next line starts, at the chunk's end or when it has records
 * to hand over, and -1 at a line that fits no path. Nothing follows the loop: V8 optimises it while it first runs, and
 * would fall back at the end of every chunk on meeting code that had not run by then.
 */
export function lineLoop(shared: Shared, paths: string[], writes: boolean): string {
  const body = [
    'const { reader, bytes, view, ascii, edges, out, spareStart } = state, { places: marks, lineEnds } = state.marks;',
    ...(writes ? ['const { builder, combiner } = state.writer, table = combiner?.table;'] : []),
    ...shared.rareBytes.map((_, i) => `const lacks${i} = state.lacks[${i}] === 1;`),
    ...declareConstants(shared, paths),
    'const chunkEnd = reader.end;',
    'let next = state.next, item = 0, done = 0;',
    'for (; next < chunkEnd && out.length === 0; state.fitted++) {',
    ...indented(NEXT_LINE),
    '  let spare = spareStart;',
    '  item = done = 0;',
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
