import type { Specialisation } from '../../../core/executor/task-report.js';
import { decodePair } from '../../../core/shuffle/rows.js';
import type { Stretch } from '../../../core/shuffle/sorter.js';
import { Lines, textOf } from '../../../io/part-file.js';
import type { ByteReader } from '../../../values/codec/byte-reader.js';
import type { Decoder } from '../../../values/codec/decoder.js';
import { settled } from '../../../values/returned.js';
import { TextWriter } from '../generate/text.js';
import { TEXT_BATCH, type WriteLine } from './line-sorter.js';
import { DROPPED, MISFIT, type RowProgram, WRITTEN } from './row-program.js';

/** Takes sorted rows through a RowProgram. As with lines, one that does not fit goes to the original functions. */
export class RowStage {
  rows = 0;
  private misfits = 0;
  private readonly text = new TextWriter();

  constructor(
    private readonly program: RowProgram,
    private readonly decoder: Decoder,
  ) {}

  report(): Specialisation {
    const { program, rows, misfits } = this;
    const share = program.source ? ` (${rows - misfits} of ${rows} rows fitted)` : '';
    return { summary: program.describe() + share, code: program.source };
  }

  /** For a program that ends in records. */
  *records(stretches: Iterable<Stretch>): Generator<unknown> {
    for (const { rows, offsets } of stretches) {
      for (let i = 0; i < offsets.length; i++) {
        const record = this.outcome(rows, offsets[i]);
        if (record !== DROPPED) yield record;
      }
    }
  }

  /** For one that ends in text. */
  *lines(stretches: Iterable<Stretch>): Generator<Lines> {
    const { text } = this;
    let count = 0;
    for (const { rows, offsets } of stretches) {
      for (let i = 0; i < offsets.length; i++) {
        const record = this.outcome(rows, offsets[i]);
        if (record === DROPPED) continue;
        if (record !== WRITTEN) text.utf8(`${textOf(record)}\n`);
        count++;
        if (text.length < TEXT_BATCH) continue;
        yield new Lines(text.written(), count);
        count = text.length = 0;
      }
    }
    yield new Lines(text.written(), count);
  }

  /** No function of the user's is called, and nothing changes but `text`, so the rows may come in any order. */
  readonly writeEarly: WriteLine = (rows, row, text) => {
    const { program } = this;
    let outcome = program.run(rows.bytes, rows.view, row, text, program.shared.constants);
    if (outcome === MISFIT) {
      program.learn(decodePair(rows, row, this.decoder));
      if (!program.hasEffects) outcome = program.run(rows.bytes, rows.view, row, text, program.shared.constants);
    }
    return outcome !== MISFIT;
  };

  private outcome(rows: ByteReader, row: number): unknown {
    const { program } = this;
    this.rows++;
    const outcome = program.run(rows.bytes, rows.view, row, this.text, program.shared.constants);
    return outcome === MISFIT ? this.misfit(rows, row) : outcome;
  }

  private misfit(rows: ByteReader, row: number): unknown {
    const { program } = this;
    const pair = decodePair(rows, row, this.decoder);
    this.misfits++;
    // The 1st, 2nd, 4th and so on are learnt from, unless they are so rare that new code would not repay itself.
    if ((this.misfits & (this.misfits - 1)) === 0 && this.misfits * 200 > this.rows) program.learn(pair);
    let record: unknown = pair;
    for (let i = 0; i < program.reach && i < program.steps.length; i++) {
      const { kind, fn } = program.steps[i];
      const result = settled(fn(record));
      if (kind === 'map') record = result;
      else if (!result) return DROPPED;
    }
    return record;
  }
}
