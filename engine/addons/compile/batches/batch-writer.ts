import type { Block } from '../../../core/shuffle/block.js';
import { FrameWriter } from '../../../core/shuffle/frames.js';
import type { Workspace } from '../../../core/shuffle/workspace.js';
import { ByteWriter } from '../../../values/codec/byte-writer.js';
import { DictionaryWriter } from './dictionary.js';
import { DirectWriter } from './direct-writer.js';
import { Learner, nodesOf, type Shape, widened } from './shape.js';
import { GENERAL, type Write, writerOf } from './write-code.js';

const FRAME = 128 * 1024;
const MOST_DICTIONARY_BYTES = 32 * 2 ** 20;
/** Each of the first records that do not fit is learnt from, and then ever fewer of them. */
const LESSON_SPACING = 1.25;
/** A new shape needs new code, here and in every reader, which a rare kind of record does not repay. */
const WORTH_LEARNING = 1 / 200;
const MOST_SHAPES = 12;
/** After so many misfits in a row, the records have changed for good. */
const LONG_RUN = 64;

/**
 * Stores records in order, as a block of typed frames:
 *
 *     where the records end (4) | records | the shape as JSON, or '' if it is as before | what each dictionary has gained
 *
 * A record is a byte that says whether it fits the shape, and then its bare values, or else what the codec makes of it.
 */
export class BatchWriter {
  /** The writer behind each `add`, so that whoever is to push records there can find `direct`. */
  static readonly behind = new WeakMap<object, BatchWriter>();
  direct: DirectWriter | undefined;
  private readonly out = new ByteWriter();
  private readonly frames: number[] = [];
  private readonly writer: FrameWriter;
  private readonly learner: Learner;
  private readonly unsent = { bytes: 0 };
  private dictionaries: DictionaryWriter[] = [];
  private write: Write | undefined;
  private learnt: Shape | undefined;
  /** The shape that `write` is for, as JSON, and the last that a frame has named. */
  private current = '';
  private named = '';
  private shapes = 0;
  private records = 0;
  private misfits = 0;
  private nextLesson = 0;
  private lastFit = 0;

  constructor(
    private readonly workspace: Workspace,
    room: number,
    /** A smaller block gets no code. The second half of these bytes is learnt from. */
    private readonly sampleBytes: number,
  ) {
    this.writer = new FrameWriter(workspace, room);
    this.learner = new Learner(workspace);
    this.out.int32(0);
    BatchWriter.behind.set(this.add, this);
  }

  readonly add = (record: unknown): void => {
    const start = this.out.length;
    const fits = this.write?.(record) === true;
    this.close(start, fits);
    if (fits) return;
    this.records++;
    this.addMisfit(record);
    this.flushIfFull();
  };

  finish(): Block {
    this.flush();
    return { ...this.writer.finish(), frames: this.frames, records: this.records };
  }

  /** Keeps or takes back the typed record that was begun at `start`. */
  private close(start: number, fits: boolean): void {
    if (fits) {
      this.lastFit = ++this.records;
      this.flushIfFull();
    } else {
      this.out.length = start;
      for (const dictionary of this.dictionaries) dictionary.takeBack(start);
    }
  }

  private flushIfFull(): void {
    if (this.out.length + this.unsent.bytes >= FRAME) this.flush();
  }

  private addMisfit(record: unknown): void {
    this.out.byte(GENERAL);
    this.workspace.encoder.encode(record, this.out);
    const size = this.writer.size + this.out.length;
    if (size < this.sampleBytes / 2) return;
    const sampling = size < this.sampleBytes;
    if (!sampling && ++this.misfits <= this.nextLesson) return;
    if (this.shapes === MOST_SHAPES) return;
    const changed = this.records - this.lastFit > LONG_RUN;
    if (this.write && !changed && this.misfits < this.records * WORTH_LEARNING) return;
    this.nextLesson = this.misfits * LESSON_SPACING;
    const own = this.learner.shapeOf(record);
    if (own) this.learnt = (this.learnt && widened(this.learnt, own)) ?? (changed || !this.learnt ? own : this.learnt);
    if (!sampling && this.learnt && JSON.stringify(this.learnt) !== this.current) this.adopt(this.learnt);
  }

  private adopt(shape: Shape): void {
    // A frame has one shape, but so far this one may have had no use for it.
    if (this.write) this.flush();
    this.shapes++;
    this.current = JSON.stringify(shape);
    const strings = nodesOf(shape).filter(({ kind }) => kind === 'string');
    this.dictionaries = strings.map(() => new DictionaryWriter(this.out, this.unsent));
    this.write = writerOf(shape, this.out, this.dictionaries, this.learner.prototypes);
    const close = (start: number, fits: boolean): void => this.close(start, fits);
    this.direct = new DirectWriter(shape, this.out, this.dictionaries, this.learner.prototypes, close);
  }

  private flush(): void {
    const { out, dictionaries } = this;
    if (out.length === 4) return;
    out.view.setInt32(0, out.length, true);
    out.string(this.current === this.named ? '' : this.current);
    this.named = this.current;
    for (const dictionary of dictionaries) dictionary.send();
    this.writer.write(out.written(), this.frames);
    out.length = 4;
    this.unsent.bytes = 0;

    let room = Math.min(this.workspace.allowance / 4, MOST_DICTIONARY_BYTES);
    for (const dictionary of dictionaries.toSorted((a, b) => a.memory - b.memory)) {
      if (dictionary.memory > room) dictionary.clear();
      room -= dictionary.memory;
    }
  }
}
