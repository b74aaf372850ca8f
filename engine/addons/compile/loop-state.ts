import type { Reservoir } from '../../core/lineage/ranges.js';
import type { ShuffleWriter } from '../../core/shuffle/writer.js';
import { LF, SPARE } from '../../io/chunks.js';
import type { TextReader } from '../../io/text-reader.js';
import { utf8At } from '../../values/codec/strings.js';
import type { BatchWriter } from './batches/batch-writer.js';
import { MOST_FIELDS, MOST_SPLITS } from './bytes.js';
import { Marks } from './marks/marks.js';
import { rangeBuckets } from './order/ranges.js';
import type { Shared } from './trace/trace.js';

/** What a generated loop works on, and where it leaves its results. */
export class LoopState {
  bytes: Buffer;
  view: DataView;
  ascii = true;
  /** For each of the program's sets of rare bytes, whether this chunk has none of them. */
  lacks = new Uint8Array(0);
  /** Where in `bytes` the loop may make new text. */
  spareStart = 0;
  readonly marks = new Marks();
  readonly edges = new Int32Array(2 * MOST_FIELDS * MOST_SPLITS);
  /** Records that are handed over, each followed by the number of steps that it has been through. */
  readonly out: unknown[] = [];
  /** The start of the next line, and its number among the lines that are marked. */
  next = 0;
  line = 0;
  /** How many lines have fitted. */
  fitted = 0;
  /** For a line that did not fit: where its flatMap's loop stood, how many records that had given, and its step. */
  item = 0;
  done = 0;
  loopStep = 0;
  /** How many records the flatMap had given before the first that is in `out`. */
  doneBeforeOut = 0;
  /** These take what is in the writer's row builder: a whole row, or a key that goes with this value. */
  addRow: (() => void) | undefined;
  addValue: ((value: unknown) => void) | undefined;
  /** Gives what takes a record from this step on, if records may go that way and not through `out`. */
  pushFrom: ((step: number) => (record: unknown) => void) | undefined;
  cache: BatchWriter | undefined;
  private chunkText: string | undefined;

  constructor(
    public reader: TextReader,
    readonly writer: ShuffleWriter | undefined,
    readonly reservoir?: Reservoir<unknown>,
  ) {
    this.bytes = reader.bytes;
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    if (!writer) return;
    const { builder, buckets, combiner } = writer;
    this.addRow = combiner ? () => combiner.addRow(builder.rows, 0) : () => buckets.add(builder.rows, 0);
    const bucketOf = combiner ? undefined : rangeBuckets(writer);
    if (bucketOf) this.addRow = () => buckets.addTo(bucketOf(builder.rows, 0), builder.rows, 0);
    this.addValue = (value) => combiner?.addValue(value);
  }

  /** A reader's chunk is valid UTF-8, so its bytes are those of its strings. */
  startChunk(reader: TextReader): void {
    this.reader = reader;
    if (this.bytes !== reader.bytes) {
      this.bytes = reader.bytes;
      this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    }
    this.spareStart = this.bytes.length - SPARE + 16;
    this.next = reader.start;
    this.chunkText = undefined;
    this.ascii = reader.ascii;
  }

  /** What the line has put in `out` is taken back, so that no later step sees it before the line is run again. */
  misfit(item: number, done: number): -1 {
    this.item = item;
    this.done = this.out.length > 0 ? this.doneBeforeOut : done;
    this.out.length = 0;
    return -1;
  }

  /** Finds out what the program needs to know of the rest of the chunk. */
  survey({ rareBytes, separator = LF }: Shared): void {
    this.marks.find(this.bytes, this.next, this.reader.end, separator);
    this.line = 0;
    const chunk = this.bytes.subarray(this.reader.start, this.reader.end);
    if (this.lacks.length < rareBytes.length) this.lacks = new Uint8Array(rareBytes.length);
    for (const [i, bytes] of rareBytes.entries()) this.lacks[i] = Number(bytes.every((byte) => !chunk.includes(byte)));
  }

  text(start: number, end: number): string {
    if (!this.ascii || end > this.reader.end) return utf8At(this.bytes, start, end);
    this.chunkText ??= this.bytes.toString('latin1', 0, this.reader.end);
    return this.chunkText.slice(start, end);
  }
}
