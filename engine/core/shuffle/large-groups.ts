import type { Decoder } from '../../values/codec/decoder.js';
import { describe, describeBytes } from '../../values/describe.js';
import { equals } from '../../values/equality.js';
import { KindlingError } from '../../values/errors.js';
import type { Block } from './block.js';
import { readFrames } from './frames.js';
import { decodeAt, HEADER, rowEnd, valueStart } from './rows.js';
import type { Workspace } from './workspace.js';

/** A key, and its values on each side. Each side can be read any number of times. */
export type Group = [key: unknown, sides: Iterable<unknown>[]];

/** However small the budget is, a group may take this much. */
const ALWAYS_ALLOWED = 16 * 1024 * 1024;

/** The groups of rows that all have one hash, and so cannot be split further. Nearly always there is one key. */
export function* largeGroups(sides: Block[], { decoder, allowance }: Workspace, streams: boolean): Generator<Group> {
  const limit = Math.max(allowance, ALWAYS_ALLOWED);
  const found: { key: unknown; size: number }[] = [];
  for (const { input, start, end } of readFrames(sides)) {
    for (let row = start; row < end; row = rowEnd(input.view, row)) {
      const key = decodeAt(input, row + HEADER, decoder);
      const size = HEADER + rowEnd(input.view, row) - valueStart(input.view, row);
      const group = found.find((other) => equals(other.key, key));
      if (group) group.size += size;
      else found.push({ key, size });
    }
  }
  for (const { key, size } of found) {
    if (size > limit && !streams) throw tooLarge(key, size, limit);
    const wanted = found.length === 1 ? undefined : (other: unknown) => equals(key, other);
    const read = (side: Block): Iterable<unknown> => ({ [Symbol.iterator]: () => valuesIn(side, decoder, wanted) });
    yield [key, sides.map((side) => (size > limit ? read(side) : [...read(side)]))];
  }
}

function* valuesIn(block: Block, decoder: Decoder, wanted?: (key: unknown) => boolean): Generator<unknown> {
  for (const { input, start, end } of readFrames([block])) {
    for (let row = start; row < end; row = rowEnd(input.view, row)) {
      if (wanted && !wanted(decodeAt(input, row + HEADER, decoder))) continue;
      yield decodeAt(input, valueStart(input.view, row), decoder);
    }
  }
}

function tooLarge(key: unknown, size: number, limit: number): KindlingError {
  return new KindlingError(
    `The values of the key ${describe(key)} take ${describeBytes(size)}, but one group must fit in a task's memory ` +
      `(${describeBytes(limit)}). Use reduceByKey, aggregateByKey or topByKey, which hold no whole group, ` +
      'or raise kindling.memory.',
  );
}
