import { SqlError } from '../errors.js';
import type { SortKey, WindowSpec } from '../syntax/tree.js';
import { isNumeric } from '../types/data-type.js';
import { orderable } from './casts.js';
import { namesOf, type Value } from './value.js';

type WindowFrame = NonNullable<WindowSpec['frame']>;

const ALL = Number.POSITIVE_INFINITY;

export const directionOf = ({ descending, nullsFirst }: SortKey): string =>
  `${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;

function boundary(offset: number): string {
  if (offset === 0) return 'CURRENT ROW';
  return `${Number.isFinite(offset) ? Math.abs(offset) : 'UNBOUNDED'} ${offset < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
}

const frameText = ({ unit, start, end }: WindowFrame): string =>
  `${unit} BETWEEN ${boundary(start)} AND ${boundary(end)}`;

/** `ownFrame` is how Spark prints the frame of a function that takes none, such as rank. */
export function windowOf(spec: WindowSpec, partitions: Value[], keys: Value[], ownFrame?: string) {
  const fallback: WindowFrame =
    keys.length > 0 ? { unit: 'RANGE', start: -ALL, end: 0 } : { unit: 'ROWS', start: -ALL, end: ALL };
  const frame = spec.frame ?? fallback;
  if (ownFrame && spec.frame && frameText(frame) !== ownFrame)
    throw new SqlError('This window function takes no frame.');
  if (frame.start === ALL || frame.end === -ALL || frame.start > frame.end) {
    throw new SqlError(`The window frame ${frameText(frame)} ends before it starts.`);
  }
  const hasDistance = [frame.start, frame.end].some((offset) => offset !== 0 && Number.isFinite(offset));
  if (frame.unit === 'RANGE' && (keys.length === 0 || (hasDistance && (keys.length > 1 || !isNumeric(keys[0].type))))) {
    throw new SqlError(`${frameText(frame)} needs an ORDER BY${hasDistance ? ' of one number' : ''}.`);
  }
  const clauses = (partition: string, texts: string[], last: string) =>
    [
      partition && `PARTITION BY ${partition}`,
      texts.length > 0 && `ORDER BY ${texts.map((text, i) => `${text} ${directionOf(spec.orderBy[i])}`).join(', ')}`,
      last,
    ]
      .filter(Boolean)
      .join(' ');
  return {
    sql: clauses(
      partitions.join(', '),
      keys.map((key) => orderable(key, key.type)),
      ownFrame ? '' : frameText(frame),
    ),
    name: clauses(
      namesOf(partitions),
      keys.map(({ name }) => name),
      ownFrame ?? frameText(frame),
    ),
  };
}
