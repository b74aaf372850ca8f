import { inspect } from 'node:util';

/** Turns the records of one part file into bytes. */
export interface PartFormat {
  add(record: unknown): void;
  finish(): void;
}

/** In place of some records, their lines as `textFormat` would write them. No other records may come with these. */
export class Lines {
  constructor(
    readonly bytes: Uint8Array,
    readonly count: number,
  ) {}
}

const BATCH = 256 * 1024;

export function partName(partition: number, extension = ''): string {
  return `part-${String(partition).padStart(5, '0')}${extension}`;
}

/** `write` is called at least once, and its bytes are good only during the call. */
export function textFormat(write: (bytes: Uint8Array) => void): PartFormat {
  let batch = '';
  const flush = (): void => {
    write(Buffer.from(batch));
    batch = '';
  };
  return {
    add(record) {
      if (typeof record === 'string') batch += `${record}\n`;
      else if (record instanceof Lines) write(record.bytes);
      else batch += `${textOf(record)}\n`;
      if (batch.length >= BATCH) flush();
    },
    finish: flush,
  };
}

/** A record as a line. Tuples look as they do in Spark, and no object becomes "[object Object]". */
export function textOf(record: unknown): string {
  if (typeof record !== 'object' || record === null) return String(record);
  if (Array.isArray(record)) return `(${Array.from(record, textOf).join(',')})`;
  if (record instanceof Date) return record.toJSON() ?? String(record);
  if (typeof record.toString === 'function' && record.toString !== Object.prototype.toString) return String(record);
  try {
    return JSON.stringify(record, (_, value: unknown) => {
      if (value instanceof Map || value instanceof Set) return [...value];
      return typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))
        ? String(value)
        : value;
    });
  } catch {
    // JSON has no way to write a cycle.
    return inspect(record, { depth: null, breakLength: Number.POSITIVE_INFINITY, compact: true });
  }
}
