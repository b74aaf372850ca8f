import { readFileSync } from 'node:fs';
import { vi } from 'vitest';
import type { EngineEvent, SparkContext } from '../../../engine/index.js';

/** The events of `work`, as a user's listener hears them. */
export async function heard<R>(sc: SparkContext, work: () => R) {
  const all: EngineEvent[] = [];
  const remove = sc.addListener((event) => void all.push(event));
  const of = <T extends EngineEvent['type']>(type: T) =>
    all.filter((event): event is Extract<EngineEvent, { type: T }> => event.type === type);
  try {
    return { result: await work(), all, of };
  } finally {
    remove();
  }
}

/** What `work` writes to a stream, which is kept from the real one. */
export async function printed(stream: NodeJS.WriteStream, work: () => unknown): Promise<string> {
  const write = vi.spyOn(stream, 'write').mockReturnValue(true);
  try {
    await work();
    return write.mock.calls.map(([text]) => text).join('');
  } finally {
    write.mockRestore();
  }
}

/** The number of the line of a test file that ends with this comment. */
export function lineOf({ filename }: ImportMeta, comment: string): number {
  const lines = readFileSync(filename, 'utf8').split('\n');
  return lines.findIndex((line) => line.endsWith(`// ${comment}`)) + 1;
}

/** Text with the stages numbered from 0, and without the numbers of lines, which other tests check, or their padding. */
export function normalised(text: string): string {
  const first = Number(/Stage (\d+)/.exec(text)?.[1]);
  return text
    .replace(/(stage )(\d+)/gi, (_, word, id) => `${word}${id - first}`)
    .replace(/( {2,})?test\/addons\/observe\/[\w.]+:\d+/g, (_, padding) => `${padding ? '  ' : ''}HERE`);
}
