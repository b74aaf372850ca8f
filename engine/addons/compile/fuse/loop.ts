/** The code of a stage's loop, which calls the functions of its steps in turn and ends in its sink. */

import type { LiveStep } from '../../../core/executor/step.js';
import { keptCode, textOf } from './kept-code.js';

export type Visit = (record: unknown) => void;

/** Where a loop's records end. */
export type Sink =
  { kind: 'visit'; fn: Visit } | { kind: 'fold'; fn: (total: unknown, record: unknown) => unknown; total: unknown };

export interface Loop {
  one: Visit;
  all(records: Iterator<unknown>): void;
}

const checked = (name: string): string =>
  `if (typeof ${name} === 'object' && ${name} instanceof Promise) settled(${name});`;

/** Takes `r0` through the steps. `end` gives the lines for what is left of it. */
function stepsCode(steps: LiveStep[], end: (record: string) => string, i = 0, record = 'r0'): string {
  if (i === steps.length) return end(record);
  const result = `r${i + 1}`;
  const call = `const ${result} = f${i}(${record});\n${checked(result)}\n`;
  const rest = (next: string): string => stepsCode(steps, end, i + 1, next);
  if (steps[i].kind === 'map') return call + rest(result);
  if (steps[i].kind === 'filter') return `${call}if (${result}) {\n${rest(record)}\n}`;
  return `${call}for (const item${i} of iterableFrom(${result}, steps[${i}].label)) {\n${rest(`item${i}`)}\n}`;
}

function sinkCode({ kind }: Sink, record: string): string {
  return kind === 'visit'
    ? `end(${record});`
    : `const sum = end(sink.total, ${record});\n${checked('sum')}\nsink.total = sum;`;
}

export function loopOf(steps: LiveStep[], sink: Sink): Loop {
  const key = [...steps, sink].map(({ kind, fn }) => `${kind} ${textOf(fn)}`).join('\0');
  const source = (): string => {
    const body = stepsCode(steps, (record) => sinkCode(sink, record));
    return `function stage(steps, sink) {
      const ${[...steps.map((_, i) => `f${i} = steps[${i}].fn`), 'end = sink.fn'].join(', ')};
      return {
        one(r0) {\n${body}\n},
        all(records) {
          for (let next = records.next(); !next.done; next = records.next()) {\nconst r0 = next.value;\n${body}\n}
        },
      };
    }`;
  };
  return keptCode<(steps: LiveStep[], sink: Sink) => Loop>(key, source)(steps, sink);
}
