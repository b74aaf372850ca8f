import { AccumulatorV2, type InputPosition, type RDD, TaskContext } from 'kindling-rdd';

export { excerpt } from './excerpt.js';

export interface SkippedLine {
  file: string;
  /** Counts from 1. */
  line: number;
  reason: string;
}

/** The lines that gave no record although they held something. */
export interface Skipped {
  count: number;
  /** The earliest five, by file name and line. */
  first: SkippedLine[];
}

/** What a reader makes of some files. */
export interface Reading<T> {
  records: RDD<T>;
  /** Complete once an action has read every record. */
  skipped(): Skipped;
}

interface Entry {
  position: InputPosition;
  reason: string;
}

const KEPT = 5;

/** Where the line that this task is working on starts. */
export function currentPosition(): InputPosition {
  return (TaskContext.get() as TaskContext).inputPosition();
}

function byPosition({ position: a }: Entry, { position: b }: Entry): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.offset - b.offset;
}

/**
 * Counts malformed lines and keeps the first few. A job may read a partition more than once, as a sort does when it
 * samples. Every reading meets the same malformed line first, so counts are filed under that line's position, where a
 * second reading replaces the first instead of adding to it.
 */
export class SkippedLines extends AccumulatorV2<Entry, Entry[]> {
  private counts = new Map<string, number>();
  private first: Entry[] = [];
  private reading: string | undefined;

  /** In a task: notes the line that is being read. A parser returns what this returns. */
  skip(reason: string): undefined {
    this.add({ position: currentPosition(), reason });
  }

  /** On the driver. Only now are lines numbered, since that means reading the file up to them. */
  report(): Skipped {
    return {
      count: [...this.counts.values()].reduce((sum, count) => sum + count, 0),
      first: this.first.map(({ position, reason }) => ({ file: position.file, line: position.lineNumber(), reason })),
    };
  }

  isZero(): boolean {
    return this.counts.size === 0;
  }

  copy(): SkippedLines {
    const copy = new SkippedLines();
    copy.merge(this);
    return copy;
  }

  reset(): void {
    this.counts = new Map();
    this.first = [];
    this.reading = undefined;
  }

  add(entry: Entry): void {
    this.reading ??= `${entry.position.file}:${entry.position.offset}`;
    this.counts.set(this.reading, (this.counts.get(this.reading) ?? 0) + 1);
    this.keep(entry);
  }

  merge(other: SkippedLines): void {
    for (const [reading, count] of other.counts) {
      this.counts.set(reading, Math.max(count, this.counts.get(reading) ?? 0));
    }
    for (const entry of other.first) this.keep(entry);
  }

  get value(): Entry[] {
    return this.first;
  }

  private keep(entry: Entry): void {
    if (this.first.length === KEPT && byPosition(entry, this.first[KEPT - 1]) > 0) return;
    if (this.first.some((kept) => byPosition(kept, entry) === 0)) return;
    this.first = [...this.first, entry].sort(byPosition).slice(0, KEPT);
  }
}
