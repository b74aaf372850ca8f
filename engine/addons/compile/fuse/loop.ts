/** The code of a stage's loop, which takes a record, calls the functions of the steps in turn, and ends in the sink. */

import type { LiveStep } from '../../../core/executor/step.js';
import type { DictionaryReader } from '../batches/dictionary.js';
import { ReadCode } from '../batches/read-code.js';
import type { Shape } from '../batches/shape.js';
import { TYPED } from '../batches/write-code.js';
import { type Call, callsOf } from './calls.js';
import { keptCode, textOf } from './kept-code.js';
import { combineCode, type KnownKeys } from './known-keys.js';

export type Visit = (record: unknown) => void;
export type Add = (total: unknown, record: unknown) => unknown;

/** Where a loop's records end. */
export type Sink =
  | { kind: 'visit'; fn: Visit }
  | { kind: 'fold'; fn: Add; total: unknown }
  | { kind: 'combine'; fn: Add; known: KnownKeys };

export interface TypedFrame {
  view: DataView;
  at: number;
  stop: number;
  dictionaries: DictionaryReader[];
  blankOf(token: string): unknown;
}

export interface Loop {
  one: Visit;
  all(records: Iterator<unknown>): void;
  /** Takes the typed records that start from `at` and before `stop`, and moves `at` to the first that it left. */
  typed: (frame: TypedFrame) => void;
}

/** The loop has `typed` only if it is told what it will read. */
export function loopOf(live: LiveStep[], sink: Sink, reads?: { shape: Shape; wanted: boolean[] }): Loop {
  const steps = callsOf(live);
  const key = [JSON.stringify(reads), ...[...steps, sink].map(({ kind, fn }) => `${kind} ${textOf(fn)}`)].join('\0');
  const source = (): string => {
    const body = stepsCode(steps, (record) => sinkCode(sink, record, []));
    return `function stage(steps, sink) {
      const ${[...steps.map((_, i) => `f${i} = steps[${i}].fn`), 'end = sink.fn', 'known = sink.known'].join(', ')};
      return {
        one(r0) {\n${body}\n},
        all(records) {
          for (let next = records.next(); !next.done; next = records.next()) {\nconst r0 = next.value;\n${body}\n}
        },
        ${reads ? typedCode(steps, sink, new ReadCode(reads.shape, reads.wanted)) : ''}
      };
    }`;
  };
  return keptCode<(steps: Call[], sink: Sink) => Loop>(key, source)(steps, sink);
}

/** The record is made where it is used, so that V8 need not make it at all once it has inlined the functions. */
function typedCode(steps: Call[], sink: Sink, { constants, lines, strings, size }: ReadCode): string {
  const notes = strings.map(({ dictionary: i }) => `const notes${i} = frame.dictionaries[${i}].notes;`);
  const ahead = sink.kind === 'combine' && size > 0 ? strings : [];
  const prefetches = ahead.map(
    ({ dictionary, offset }) => `known.prefetch(${dictionary}, view, at + ${offset}, ${size}, stop);`,
  );
  return `typed(frame) {
    const { view, stop } = frame;
    let { at } = frame;
    ${constants.join('\n')}
    ${sink.kind === 'combine' ? ['known.dictionaries = frame.dictionaries;', ...notes].join('\n') : ''}
    ${prefetches.join('\n')}
    while (at < stop && view.getUint8(at) === ${TYPED}) {
      at++;
      ${lines.join('\n')}
      ${stepsCode(steps, (record) => sinkCode(sink, record, strings))}
    }
    frame.at = at;
  },`;
}

function checked(name: string): string {
  return `if (typeof ${name} === 'object' && ${name} instanceof Promise) settled(${name});`;
}

function pairCheck(name: string): string {
  return `if (!Array.isArray(${name}) || ${name}.length !== 2) asPair(${name});`;
}

/** Takes `r0` through the steps. `end` gives the lines for what is left of it. */
function stepsCode(steps: Call[], end: (record: string) => string, i = 0, record = 'r0'): string {
  if (i === steps.length) return end(record);
  const result = `r${i + 1}`;
  const { kind } = steps[i];
  const call = `const ${result} = f${i}(${record}${kind === 'mapValues' ? '[1]' : ''});\n${checked(result)}\n`;
  const rest = (next: string): string => stepsCode(steps, end, i + 1, next);
  if (kind === 'map') return call + rest(result);
  if (kind === 'filter') return `${call}if (${result}) {\n${rest(record)}\n}`;
  if (kind === 'keyBy') return `${call}const pair${i} = [${result}, ${record}];\n${rest(`pair${i}`)}`;
  if (kind === 'mapValues') {
    const key = `${pairCheck(record)}\nconst key${i} = ${record}[0];\n`;
    return `${key}${call}const pair${i} = [key${i}, ${result}];\n${rest(`pair${i}`)}`;
  }
  return `${call}for (const item${i} of iterableFrom(${result}, steps[${i}].label)) {\n${rest(`item${i}`)}\n}`;
}

function sinkCode({ kind }: Sink, record: string, strings: ReadCode['strings']): string {
  if (kind === 'visit') return `end(${record});`;
  if (kind === 'combine') return `${pairCheck(record)}\n${combineCode(record, strings)}`;
  return `const sum = end(sink.total, ${record});\n${checked('sum')}\nsink.total = sum;`;
}
