import { AccumulatorV2, type InputPosition } from 'kindling-rdd';

export interface SkippedLine {
  position: InputPosition;
  reason: string;
}

export interface Skipped {
  count: number;
  /** The earliest few, by file name and offset. */
  first: SkippedLine[];
}

const KEPT = 5;

function byPosition({ position: a }: SkippedLine, { position: b }: SkippedLine): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.offset - b.offset;
}

/**
 * Counts malformed lines and keeps the first few. A job may read a partition more than once, as a sort does when it
 * samples. Every reading meets the same malformed line first, so counts are filed under that line's position, where a
 * second reading replaces the first instead of adding to it.
 */
export class SkippedLines extends AccumulatorV2<SkippedLine, Skipped> {
  private counts = new Map<string, number>();
  private first: SkippedLine[] = [];
  private reading: string | undefined;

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

  add(line: SkippedLine): void {
    this.reading ??= `${line.position.file}:${line.position.offset}`;
    this.counts.set(this.reading, (this.counts.get(this.reading) ?? 0) + 1);
    this.keep(line);
  }

  merge(other: SkippedLines): void {
    for (const [reading, count] of other.counts) {
      this.counts.set(reading, Math.max(count, this.counts.get(reading) ?? 0));
    }
    for (const line of other.first) this.keep(line);
  }

  get value(): Skipped {
    return { count: [...this.counts.values()].reduce((sum, count) => sum + count, 0), first: this.first };
  }

  private keep(line: SkippedLine): void {
    if (this.first.length === KEPT && byPosition(line, this.first[KEPT - 1]) > 0) return;
    if (this.first.some((kept) => byPosition(kept, line) === 0)) return;
    this.first = [...this.first, line].sort(byPosition).slice(0, KEPT);
  }
}
