import { type RDD, type SparkContext, TaskContext } from 'kindling-rdd';
import { underlyingCause } from './reasons.js';
import { type Skipped, SkippedLines } from './skipped-lines.js';

/** Reports a malformed line. A parser returns what this returns. */
export type Skip = (line: string, reason: string) => undefined;

export type Parser<T> = (line: string, skip: Skip) => T | undefined;

/** A job's files, read as records. It remembers the lines that were not records. */
export class Input {
  private readonly lines: RDD<string>;
  private readonly skippedLines = new SkippedLines();

  constructor(
    readonly sc: SparkContext,
    readonly paths: string[],
    partitions?: number,
  ) {
    this.lines = sc.textFile(paths, partitions);
    sc.register(this.skippedLines);
  }

  /** `causeOf` finds a reason that explains more than the parser's. The default is for fields between tabs or spaces. */
  records<T>(parse: Parser<T>, causeOf = underlyingCause): RDD<T> {
    const { skippedLines } = this;
    const skip: Skip = (line, reason) => {
      // A blank line holds no data, so leaving it out loses none.
      if (line.trim() === '') return;
      skippedLines.add({
        position: (TaskContext.get() as TaskContext).inputPosition(),
        reason: causeOf(line) ?? reason,
      });
    };
    return this.lines.map((line) => parse(line, skip)).filter((record): record is T => record !== undefined);
  }

  /** Complete once an action has read every record. */
  get skipped(): Skipped {
    return this.skippedLines.value;
  }
}
