// Counts the characters that code touches through the methods of strings and patterns, so that no test needs a clock.

type Method = (this: never, ...args: never[]) => unknown;
type Cost = (text: string, result: unknown, args: unknown[]) => number;

const whole: Cost = (text) => text.length;
const ofSearch: Cost = (text, found, [, from = 0]) => (found === -1 ? text.length : Number(found)) - Number(from);
const ofBackwardSearch: Cost = (text, found, [, from = text.length]) => Number(from) - Number(found);
const ofPrefix: Cost = (_, __, [prefix]) => String(prefix).length;
const ofResult: Cost = (_, result) => String(result).length;

const COSTS: Record<string, Cost> = {
  ...{ charCodeAt: () => 0, indexOf: ofSearch, lastIndexOf: ofBackwardSearch, slice: ofResult },
  ...{ startsWith: ofPrefix, endsWith: ofPrefix },
  ...{ includes: whole, split: whole, replace: whole, replaceAll: whole, toLowerCase: whole, trim: whole },
};

export interface Work {
  steps: number;
  /** The longest text that any regular expression was run on. */
  longestMatched: number;
}

export function workOf(run: () => unknown): Work {
  const work = { steps: 0, longestMatched: 0 };
  const restorers: (() => void)[] = [];
  const watch = (
    owner: object,
    name: string,
    note: (self: unknown, result: unknown, args: unknown[]) => void,
  ): void => {
    const original = Reflect.get(owner, name) as Method;
    restorers.push(() => Reflect.set(owner, name, original));
    Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
      const result = Reflect.apply(original, this, args);
      note(this, result, args);
      return result;
    });
  };
  for (const [name, cost] of Object.entries(COSTS)) {
    watch(String.prototype, name, (text, result, args) => {
      work.steps += 1 + Math.max(0, cost(text as string, result, args));
    });
  }
  // Every use of a pattern goes through `exec` once that has been replaced.
  watch(RegExp.prototype, 'exec', (_, __, [text]) => {
    work.steps++;
    work.longestMatched = Math.max(work.longestMatched, String(text).length);
  });
  try {
    run();
  } finally {
    for (const restore of restorers) restore();
  }
  return work;
}
