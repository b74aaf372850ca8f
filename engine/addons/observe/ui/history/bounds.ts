import type { Kept } from '../state.js';

/** How much the history keeps. docs/ui.md lists these. */
export const MOST = {
  jobs: 200,
  /** Of all finished jobs together, as JSON. */
  characters: 8_000_000,
  steps: 200,
  stages: 100,
  peaks: 100,
  spans: 600,
  mishaps: 20,
  hints: 20,
  cachedRdds: 50,
  warnings: 50,
  nameLength: 300,
  messageLength: 4000,
};

export function emptyList<T>(): Kept<T> {
  return { items: [], dropped: 0 };
}

/** Adds an item, at the cost of the oldest if the list is full. */
export function keep<T>(list: Kept<T>, item: T, most: number): void {
  if (list.items.push(item) <= most) return;
  list.items.shift();
  list.dropped++;
}

export function clip<Text extends string | undefined>(text: Text, most: number): Text {
  return text === undefined || text.length <= most ? text : (`${text.slice(0, most)}…` as Text);
}
